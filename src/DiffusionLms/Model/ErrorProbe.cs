namespace DiffusionLms.Model;

/// <summary>Looks for errors at which an error function is undefined.</summary>
internal static class ErrorProbe
{
    /// <summary>An overflow beyond this error is growth, as that of sinh is, and no fault.</summary>
    private const double LargestFinite = 1;

    // A breakpoint is a pole if f, this near to it, is so many times what it is a tenth of the way off.
    private const double NearPole = 1e-6;
    private const double PoleFactor = 100;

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
