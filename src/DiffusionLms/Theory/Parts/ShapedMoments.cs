using System.Runtime.CompilerServices;
using DiffusionLms.Numerics;
using DiffusionLms.Theory.Errors;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace DiffusionLms;

/// <summary>
/// ψ = f(e)·Guᵀ/n with Gaussian regressors, and G held at its value for E|w|. With u′ = u√G and w̃′ = w̃/√G it has no
/// G, and in the eigenvectors of R′ it is <see cref="ShapedModes"/>.
/// </summary>
internal sealed class ShapedMoments(IResponse[] responses, double? delta, Proportion? proportion) : IGradientMoments
{
    /// <summary>At a = 1 a zero weight has no gain, and w̃/√G needs one.</summary>
    private const double LeastGain = 1e-20;

    private readonly ModalNode?[] modal = new ModalNode?[responses.Length];
    private readonly BlockNode?[] blocks = new BlockNode?[responses.Length];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gains(ModeErrors errors, Span<double> gains)
    {
        int modes = errors.Sizes.Length;
        int nodes = responses.Length;
        for (int k = 0; k < nodes; k++)
        {
            bool isNew = modal[k] is null;
            ModalNode node = modal[k] ??= new ModalNode(new ShapedModes(responses[k], delta, errors.Sizes), modes);
            if (isNew || proportion is not null)
            {
                SetGains(node, errors, k);
            }

            for (int mode = 0, i = k; mode < modes; mode++, i += nodes)
            {
                node.Values[mode] = (errors.Variances[i] + (errors.Misses[i] * errors.Misses[i])) / node.G[mode];
            }

            node.Modes.SetErrors(node.Values, errors.Excess(k));
            for (int mode = 0, i = k; mode < modes; mode++, i += nodes)
            {
                gains[i] = node.Modes.Gains[mode];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spreads(ModeErrors errors, Span<double> spreads)
    {
        for (int k = 0; k < responses.Length; k++)
        {
            ModalNode node = modal[k]!;
            node.Modes.WriteOwnCross(node.Cross);
            for (int mode = 0, i = k; mode < node.G.Length; mode++, i += responses.Length)
            {
                spreads[i] = node.G[mode] * (node.Modes.Noise[mode] + (node.Cross[mode] * node.Values[mode]));
            }
        }
    }

    public void Gain(BlockErrors errors, Span<double> gain)
    {
        int taps = errors.Miss.Length;
        bool isNew = blocks[errors.Node] is null;
        BlockNode node = blocks[errors.Node] ??= new BlockNode(
            new ShapedModes(responses[errors.Node], delta, [.. Enumerable.Repeat(1, taps)]),
            taps
        );
        if (isNew || proportion is not null)
        {
            Decompose(node, errors);
        }

        // X = Into · W · Intoᵀ, and A = Out · diag(a) · Into.
        errors.WriteMeanSquare(node.MeanSquare);
        Dense.Sandwich(node.Into, node.MeanSquare, gain, taps);
        double[] diagonal = [.. Enumerable.Range(0, taps).Select(m => node.MeanSquare[m * (taps + 1)])];
        node.Modes.SetErrors(
            diagonal,
            responses[errors.Node].IsLinear ? new ExcessPower(0, 0, errors.Residual) : errors.Excess()
        );
        Dense.Multiply(node.Out, [.. node.Into.Select((value, i) => node.Modes.Gains[i / taps] * value)], gain, taps);
    }

    public void Spread(BlockErrors errors, Span<double> spread, Span<double> scratch)
    {
        int taps = errors.Miss.Length;
        BlockNode node = blocks[errors.Node]!;
        for (int m = 0; m < taps; m++)
        {
            for (int n = 0; n <= m; n++)
            {
                double cross = node.Modes.Cross(m, n);
                spread[(m * taps) + n] = cross * node.MeanSquare[(m * taps) + n];
                spread[(n * taps) + m] = cross * node.MeanSquare[(n * taps) + m];
            }

            spread[m * (taps + 1)] += node.Modes.Noise[m];
        }

        Dense.Sandwich(node.Out, spread, scratch, taps);
    }

    public double[]? TapGains(int node) => proportion is null ? null : blocks[node]?.G;

    /// <summary>E|w| of a Gaussian weight.</summary>
    private static double MeanSize(double mean, double variance)
    {
        double deviation = Math.Sqrt(variance);
        if (!(deviation > 0))
        {
            return Math.Abs(mean);
        }

        double z = mean / deviation;
        return (mean * SpecialFunctions.Erf(z / Constants.Sqrt2))
            + (2 * deviation * Constants.InvSqrt2Pi * Math.Exp(-z * z / 2));
    }

    /// <summary>Replaces each E|w| by its gain. A filter that has overflowed keeps the gain 1.</summary>
    private void ToGains(double[] sizes, ReadOnlySpan<int> counts)
    {
        double total = 0;
        int taps = 0;
        for (int mode = 0; mode < sizes.Length; mode++)
        {
            total += counts[mode] * sizes[mode];
            taps += counts[mode];
        }

        foreach (ref double size in sizes.AsSpan())
        {
            size =
                proportion is null || !double.IsFinite(total)
                    ? 1
                    : Math.Max(LeastGain, proportion.Gain(size, total, taps));
        }
    }

    private void SetGains(ModalNode node, ModeErrors errors, int k)
    {
        int nodes = responses.Length;
        for (int mode = 0, i = k; proportion is not null && mode < node.G.Length; mode++, i += nodes)
        {
            node.G[mode] = MeanSize(errors.Means[i], errors.Variances[i]);
        }

        ToGains(node.G, errors.Sizes);
        for (int mode = 0, i = k; mode < node.G.Length; mode++, i += nodes)
        {
            node.Values[mode] = node.G[mode] * errors.Eigenvalues[i];
        }

        node.Modes.SetEigenvalues(node.Values);
    }

    private void Decompose(BlockNode node, BlockErrors errors)
    {
        int taps = errors.Miss.Length;
        for (int m = 0; proportion is not null && m < taps; m++)
        {
            node.G[m] = MeanSize(errors.Mean[m], errors.Covariance[m * (taps + 1)]);
        }

        ToGains(node.G, [.. Enumerable.Repeat(1, taps)]);
        double[] roots = [.. node.G.Select(Math.Sqrt)];
        double[] input = [.. errors.Input];
        (double[] values, Matrix<double> vectors) = Eigen.Semidefinite(
            Matrix<double>.Build.Dense(taps, taps, (m, n) => roots[m] * input[(m * taps) + n] * roots[n])
        );
        node.Modes.SetEigenvalues(values);
        for (int m = 0; m < taps; m++)
        {
            for (int mode = 0; mode < taps; mode++)
            {
                node.Into[(mode * taps) + m] = vectors.At(m, mode) / roots[m];
                node.Out[(m * taps) + mode] = vectors.At(m, mode) * roots[m];
            }
        }
    }

    private sealed record ModalNode(ShapedModes Modes, int Count)
    {
        public double[] G { get; } = new double[Count];

        public double[] Cross { get; } = new double[Count];

        /// <summary>The diagonal of W/G, and for a moment the eigenvalues of R′.</summary>
        public double[] Values { get; } = new double[Count];
    }

    private sealed record BlockNode(ShapedModes Modes, int Taps)
    {
        public double[] G { get; } = new double[Taps];

        /// <summary>The map from taps to modes.</summary>
        public double[] Into { get; } = new double[Taps * Taps];

        /// <summary>Its inverse.</summary>
        public double[] Out { get; } = new double[Taps * Taps];

        /// <summary>W in the modes.</summary>
        public double[] MeanSquare { get; } = new double[Taps * Taps];
    }
}
