using DiffusionLms.Numerics;
using DiffusionLms.Theory.Errors;

namespace DiffusionLms.Theory.Bounds;

/// <summary>
/// A node on its own, whose error function has constant α and κ. With r = a + γ, the diagonal of W follows W ← W − 2μrW
/// + μ²(r²W + S(W)), where S is the gradient's spread with no noise. A limit that does not exist is infinite.
/// </summary>
internal sealed class LinearNode
{
    private const double Tolerance = 1e-11;

    private readonly ShapedModes modes;
    private readonly double[] rates;

    /// <summary>Takes the eigenvalues of R, largest first, the response to a small error, δ and γ.</summary>
    public LinearNode(double[] eigenvalues, Response response, double? delta, double leakage)
    {
        bool isWhite = eigenvalues[0] == eigenvalues[^1];
        int[] sizes = isWhite ? [eigenvalues.Length] : [.. eigenvalues.Select(_ => 1)];
        modes = new ShapedModes(new LinearResponse(response with { Beta = 0 }), delta, sizes);
        modes.SetEigenvalues(eigenvalues.AsSpan(0, sizes.Length));
        modes.SetErrors(new double[sizes.Length], default);
        rates = [.. modes.Gains.Select(gain => gain + leakage)];
    }

    /// <summary>The step below which the mean converges.</summary>
    public double MeanLimit => 2 / rates.Max();

    /// <summary>A node whose gradient is linear.</summary>
    public static LinearNode Of(double[] eigenvalues, GradientTraits gradient, double leakage) =>
        new(eigenvalues, LinearResponse.Of(gradient.Slope, 0).At(0), gradient.Normalization, leakage);

    /// <summary>The step below which the MSD stays finite; NaN if the iteration fails.</summary>
    public double MeanSquareLimit()
    {
        double[] ones = [.. rates.Select(_ => 1.0)];
        return 1 / Arnoldi.RightmostEigenvalue(Growth, ones, Tolerance) ?? double.NaN;
    }

    /// <summary>
    /// The step below which every error is shortened in mean square, which no averaging and no choice among such steps
    /// can undo.
    /// </summary>
    public double ContractionLimit() => 1 / Growth([.. rates.Select(_ => 1.0)]).Max();

    /// <summary>r of a mode, counted from the fastest.</summary>
    public double Rate(int mode) => rates[Math.Min(mode, rates.Length - 1)];

    /// <summary>(r²W + S(W)) / 2r.</summary>
    private double[] Growth(double[] w)
    {
        modes.SetErrors(w, default);
        double Of(int m) => (((rates[m] * rates[m]) + modes.Cross(m, m)) * w[m]) + modes.Noise[m];
        return [.. rates.Select((rate, m) => rate > 0 ? Of(m) / (2 * rate) : 0)];
    }
}
