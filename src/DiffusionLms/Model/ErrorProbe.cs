namespace DiffusionLms.Model;

/// <summary>What trying an error function at many errors shows.</summary>
internal static class ErrorProbe
{
    /// <summary>An overflow beyond this error is growth, as that of sinh is, and no fault.</summary>
    private const double LargestFinite = 1;

    // A breakpoint is a pole if f, this near to it, is so many times what it is a tenth of the way off.
    private const double NearPole = 1e-6;
    private const double PoleFactor = 100;

    // Growth is measured between errors of these sizes.
    private const double Far = 1e6;
    private const double Farther = 1e12;

    // The slope at zero is measured between errors of these sizes, and is finite if it grows by less than this factor.
    private const double Near = 1e-6;
    private const double Nearer = 1e-12;
    private const double SlopeFactor = 1.1;

    /// <summary>
    /// Refuses a function that is undefined where errors go, which would otherwise pass for divergence.
    /// </summary>
    public static ErrorFunction Checked(ErrorFunction f)
    {
        IEnumerable<double> sizes = Enumerable
            .Range(-36, 61)
            .Select(quarter => Math.Pow(10, quarter / 4.0))
            .OrderBy(size => Math.Abs(Math.Log(size)));
        bool IsUndefined(double e) =>
            double.IsNaN(f.Evaluate(e)) || (double.IsInfinity(f.Evaluate(e)) && Math.Abs(e) <= LargestFinite);
        IEnumerable<double> undefined = sizes.SelectMany(size => new[] { size, -size }).Prepend(0).Where(IsUndefined);
        double fault = undefined.Concat(Poles(f)).FirstOrDefault(double.NaN);
        return double.IsNaN(fault)
            ? f
            : throw Refusal.Of(
                Invariant(
                    $"The error function is not finite at e = {fault:G3}. It must be finite for every error: "
                        + $"use sign(e) for e / abs(e), abs(e) under a root or power, and tanh for a ratio of "
                        + $"exponentials."
                )
            );
    }

    /// <summary>p, where |f| grows as |e|^p for large errors. It is negative if f dies away.</summary>
    public static double Growth(ErrorFunction f)
    {
        double far = Largest(f, Far);
        double farther = Largest(f, Farther);
        if (!double.IsFinite(far + farther))
        {
            return double.PositiveInfinity;
        }

        return farther == 0 ? double.NegativeInfinity : Math.Log(farther / far) / Math.Log(Farther / Far);
    }

    /// <summary>Whether f(e)/e stays bounded as e shrinks, which that of sign(e) does not.</summary>
    public static bool HasFiniteSlope(ErrorFunction f) =>
        Largest(f, Nearer) / Nearer <= SlopeFactor * Largest(f, Near) / Near;

    /// <summary>Whether every large error is pushed back, whatever its sign.</summary>
    public static bool Restores(ErrorFunction f) =>
        Around(Far).Concat(Around(Farther)).All(e => f.Evaluate(e) > f.Evaluate(-e));

    private static IEnumerable<double> Around(double size) =>
        Enumerable.Range(0, 16).Select(j => size * (1 + (j / 16.0)));

    private static double Largest(ErrorFunction f, double size) =>
        Around(size).Max(e => Math.Abs(f.Evaluate(e)) + Math.Abs(f.Evaluate(-e)));

    private static IEnumerable<double> Poles(ErrorFunction f)
    {
        double Beside(double point, double share) =>
            Math.Max(Math.Abs(f.Evaluate(point * (1 + share))), Math.Abs(f.Evaluate(point * (1 - share))));
        foreach (double point in f.Breakpoints.Where(point => point != 0))
        {
            if (
                Beside(point, NearPole) > PoleFactor * Beside(point, 0.1)
                && Beside(point, NearPole) > 2 * Beside(point, 1e-3)
            )
            {
                yield return point;
            }
        }
    }
}
