namespace DiffusionLms.Model;

/// <summary>
/// What an error function or an attractor does, as trying it on many values shows. So it does not depend on how the
/// function was spelled, and it is evidence and no proof.
/// </summary>
/// <param name="Growth">p, where |f(x)| grows as |x|^p for large x. It is negative if f dies away.</param>
/// <param name="Restores">Whether it pushes every large value back, whatever its sign.</param>
/// <param name="SecantSlope">|f(x)/x| near a given size of x, at its largest.</param>
internal sealed record FunctionTraits(double Growth, bool Restores, Func<double, double> SecantSlope)
{
    /// <summary>Growths that differ by less than this count as equal.</summary>
    public const double GrowthSlack = 0.05;

    // Growth is measured between values of these sizes.
    private const double Far = 1e6;
    private const double Farther = 1e12;

    /// <summary>Slopes that agree to so many digits are equal.</summary>
    private const double Rounding = 1e-14;

    /// <summary>The share by which a bounded term may still move the slope of the farthest values.</summary>
    private const double FarRounding = 1e-6;

    public static FunctionTraits Identity { get; } = new(1, Restores: true, _ => 1) { FarSlope = 1, IsLinear = true };

    public static FunctionTraits Zero { get; } = new(double.NegativeInfinity, Restores: false, _ => 0) { FarSlope = 0 };

    /// <summary>The limit of f(x)/x for large x of either sign; null if it has none.</summary>
    public double? FarSlope { get; private init; }

    /// <summary>Whether f(x) is its <see cref="FarSlope"/> times x everywhere.</summary>
    public bool IsLinear { get; private init; }

    public bool IsSublinear => Growth < 1 - GrowthSlack;

    public bool IsSuperlinear => Growth > 1 + GrowthSlack;

    /// <summary>Takes the function, and a search for its jumps and kinks, which runs only if it seems linear.</summary>
    public static FunctionTraits Of(Func<double, double> f, Func<IReadOnlyList<double>> breakpoints)
    {
        double Largest(double size) => Around(size).Max(x => Math.Abs(f(x)) + Math.Abs(f(-x))) / 2;
        var traits = new FunctionTraits(
            GrowthBetween(Largest(Far), Largest(Farther)),
            Restores: Around(Far).Concat(Around(Farther)).All(x => f(x) > f(-x)),
            size => Largest(size) / size
        );
        if (traits.IsSublinear)
        {
            return traits with { FarSlope = 0 };
        }

        double slope = f(Farther) / Farther;
        bool HasSlope(double x, double tolerance) =>
            Math.Abs(f(x) - (slope * x)) + Math.Abs(f(-x) + (slope * x)) <= tolerance * Math.Abs(slope * x);
        if (!double.IsFinite(slope) || !Around(Farther).All(x => HasSlope(x, FarRounding)))
        {
            return traits;
        }

        IEnumerable<double> everySize = Enumerable.Range(-12, 24).SelectMany(power => Around(Math.Pow(10, power)));
        return traits with
        {
            FarSlope = Math.Abs(slope - 1) < Rounding ? 1 : slope,
            IsLinear = everySize.All(x => HasSlope(x, Rounding)) && breakpoints() is [0],
        };
    }

    /// <summary>Whether this grows faster than the other does, and than any bounded function.</summary>
    public bool Outgrows(FunctionTraits other) => Growth > Math.Max(0, other.Growth) + GrowthSlack;

    private static IEnumerable<double> Around(double size) =>
        Enumerable.Range(0, 16).Select(j => size * (1 + (j / 16.0)));

    private static double GrowthBetween(double far, double farther)
    {
        if (!double.IsFinite(far + farther))
        {
            return double.PositiveInfinity;
        }

        return farther == 0 ? double.NegativeInfinity : Math.Log(farther / far) / Math.Log(Farther / Far);
    }
}
