using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using DiffusionLms.Numerics;

namespace DiffusionLms;

/// <summary>ψ = uᵀe with Gaussian regressors: A = R, and Q − AWAᵀ = RWR + R(tr RW + σ²_v).</summary>
internal sealed class LmsMoments(double[] noise) : IGradientMoments
{
    public void Gains(ModeErrors errors, Span<double> gains) => errors.Eigenvalues.CopyTo(gains);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spreads(ModeErrors errors, Span<double> spreads)
    {
        (int[] sizes, double[] eigenvalues, _) = errors;
        double[] misses = errors.Misses;
        double[] variances = errors.Variances;
        int nodes = noise.Length;
        for (int k = 0; k < nodes; k++)
        {
            double trace = errors.Residuals[k];
            for (int mode = 0, i = k; mode < sizes.Length; mode++, i += nodes)
            {
                double meanSquare = variances[i] + (misses[i] * misses[i]);
                spreads[i] = eigenvalues[i] * meanSquare;
                trace += sizes[mode] * spreads[i];
            }

            for (int i = k; i < spreads.Length; i += nodes)
            {
                spreads[i] = eigenvalues[i] * (spreads[i] + trace + noise[k]);
            }
        }
    }

    public void Gain(BlockErrors errors, Span<double> gain) => errors.Input.CopyTo(gain);

    public void Spread(BlockErrors errors, Span<double> spread, Span<double> scratch)
    {
        int taps = errors.Miss.Length;
        errors.WriteMeanSquare(spread);
        double errorPower = TensorPrimitives.Dot(errors.Input, spread) + errors.Residual + noise[errors.Node];
        Dense.Multiply(errors.Input, spread, scratch, taps);
        TensorPrimitives.Multiply(errors.Input, errorPower, spread);
        Dense.MultiplyAdd(scratch, errors.Input, spread, taps);
    }
}
