using System.Numerics.Tensors;
using DiffusionLms.Numerics;

namespace DiffusionLms.Theory.Refined;

/// <summary>Each node's T_k = diag(d_k) − μA_k, by which adapting multiplies its weight error.</summary>
internal interface ITransitions
{
    /// <summary>With fewer taps, a dense product is as quick as a recursive one.</summary>
    private const int LeastRecursiveTaps = 12;

    /// <summary>The same for a mirrored one.</summary>
    private const int LeastMirroredTaps = 48;

    static ITransitions For(Scenario scenario, Algorithm algorithm, MomentParts parts) =>
        (scenario.FilterInput, parts, scenario.Taps) switch
        {
            (GaussianInput input, { Gradient: LmsMoments }, >= LeastRecursiveTaps) => new AutoregressiveTransitions(
                input.Ar1,
                scenario.Nodes,
                scenario.Taps
            ),
            (GaussianInput, { Line: not null }, >= LeastMirroredTaps) when algorithm.Gradient.Traits.SeesOnlyError =>
                new MirroredTransitions(scenario.Nodes, scenario.Taps),
            _ => new DenseTransitions(scenario.Nodes, scenario.Taps),
        };

    /// <summary>Takes μ, A_k and d_k.</summary>
    void Set(int node, double step, double[] gain, ReadOnlySpan<double> diagonal);

    /// <summary>result ← T_k · block · T_lᵀ.</summary>
    void Apply(int k, int l, ReadOnlySpan<double> block, Span<double> result, Span<double> scratch);
}

/// <summary>For any gains. Under a proportionate one, T_k is not symmetric.</summary>
internal sealed class DenseTransitions(int nodes, int taps) : ITransitions
{
    private readonly double[][] matrices = [.. Enumerable.Range(0, nodes).Select(_ => new double[taps * taps])];
    private readonly double[][] transposes = [.. Enumerable.Range(0, nodes).Select(_ => new double[taps * taps])];

    public void Set(int node, double step, double[] gain, ReadOnlySpan<double> diagonal)
    {
        TensorPrimitives.Multiply(gain, -step, matrices[node]);
        for (int m = 0; m < taps; m++)
        {
            matrices[node][m * (taps + 1)] += diagonal[m];
        }

        Dense.Transpose(matrices[node], transposes[node], taps);
    }

    public void Apply(int k, int l, ReadOnlySpan<double> block, Span<double> result, Span<double> scratch)
    {
        Dense.Multiply(matrices[k], block, scratch, taps);
        Dense.Multiply(scratch, transposes[l], result, taps);
    }
}

/// <summary>For LMS on AR(1) input, where A_k = σ²_k a^|i−j|.</summary>
internal sealed class AutoregressiveTransitions(double ar1, int nodes, int taps) : ITransitions
{
    private readonly Autoregressive[] matrices =
    [
        .. Enumerable.Range(0, nodes).Select(_ => new Autoregressive(ar1, taps)),
    ];

    public void Set(int node, double step, double[] gain, ReadOnlySpan<double> diagonal)
    {
        matrices[node].Scale = -step * gain[0];
        diagonal.CopyTo(matrices[node].Diagonal);
    }

    public void Apply(int k, int l, ReadOnlySpan<double> block, Span<double> result, Span<double> scratch)
    {
        matrices[k].Multiply(block, scratch);
        Dense.Transpose(scratch, result, taps);
        matrices[l].Multiply(result, scratch);
        Dense.Transpose(scratch, result, taps);
    }
}

/// <summary>For any gain that has the eigenvectors of a stationary input's R.</summary>
internal sealed class MirroredTransitions(int nodes, int taps) : ITransitions
{
    private readonly Centrosymmetric[] matrices =
    [
        .. Enumerable.Range(0, nodes).Select(_ => new Centrosymmetric(taps)),
    ];

    public void Set(int node, double step, double[] gain, ReadOnlySpan<double> diagonal) =>
        matrices[node].Set(-step, gain, diagonal);

    public void Apply(int k, int l, ReadOnlySpan<double> block, Span<double> result, Span<double> scratch)
    {
        matrices[k].Multiply(block, scratch: result, result: scratch);
        Dense.Transpose(scratch, result, taps);
        matrices[l].Multiply(result, scratch: result, result: scratch);
        Dense.Transpose(scratch, result, taps);
    }
}
