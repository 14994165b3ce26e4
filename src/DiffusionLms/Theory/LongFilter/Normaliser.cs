using DiffusionLms.Theory.Errors;

namespace DiffusionLms.Theory.LongFilter;

/// <summary>
/// What it changes that a normaliser n moves slowly. Noise enters the weights most while n is small, and the regressors
/// that soon meet those weights are then small too. Independent regressors would be of any size.
/// </summary>
internal static class Normaliser
{
    /// <summary>
    /// For each mode, λE[u²/n²] − E[u²/n]²: the error that unit noise in one update makes on an independent regressor,
    /// less that on one of the same size. It is zero with no normaliser.
    /// </summary>
    public static double[] Surplus(double delta, double[] eigenvalues, int[] sizes)
    {
        var modes = new ShapedModes(LinearResponse.Of(slope: 1, noise: 1), delta, sizes);
        modes.SetEigenvalues(eigenvalues);
        modes.SetErrors(new double[sizes.Length], default);
        return
        [
            .. eigenvalues.Select((value, m) => Math.Max(0, (value * modes.Noise[m]) - Math.Pow(modes.Gains[m], 2))),
        ];
    }
}
