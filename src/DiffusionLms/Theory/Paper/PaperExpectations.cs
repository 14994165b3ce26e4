using MathNet.Numerics;

namespace DiffusionLms.Theory.Paper;

/// <summary>E[g], E[wg] and E[g²] of one Gaussian weight, by (32), (33) and Approximation 2. LZA is ε = 0.</summary>
internal readonly record struct PaperExpectations(double Pull, double WeightTimesPull, double PullSquared)
{
    private const double Rounding = 1e-12;

    /// <summary>ε, if g(w) = sign(w)/(1 + ε|w|), however it was spelled; null for any other attractor.</summary>
    public static double? EpsilonOf(Algorithm algorithm)
    {
        if (algorithm.ActiveAttractor is not { } g)
        {
            return 0;
        }

        double epsilon = (1 / g.Evaluate(1)) - 1;
        bool Fits(double w) =>
            Math.Abs((g.Evaluate(w) * (1 + (epsilon * Math.Abs(w)))) - Math.Sign(w)) < Rounding * (1 + Math.Abs(w));
        IEnumerable<double> sizes = Enumerable.Range(-36, 49).Select(quarter => Math.Pow(10, quarter / 4.0));
        return epsilon >= 0 && sizes.All(w => Fits(w) && Fits(-w)) && g.Breakpoints is [0] ? epsilon : null;
    }

    public static PaperExpectations Of(double mean, double variance, double epsilon)
    {
        if (!(variance > 0))
        {
            double g = (mean == 0 ? 0 : double.CopySign(1, mean)) / (1 + (epsilon * Math.Abs(mean)));
            return new(g, mean * g, g * g);
        }

        double sign = SpecialFunctions.Erf(mean / Math.Sqrt(2 * variance)); // (32)
        // (33)
        double size = (mean * sign) + (Math.Sqrt(2 * variance / Math.PI) * Math.Exp(-mean * mean / (2 * variance)));
        double reweighting = 1 + (epsilon * size);
        return new(
            sign / reweighting,
            size / reweighting,
            1 / (1 + (2 * epsilon * size) + (epsilon * epsilon * (variance + (mean * mean))))
        );
    }
}
