using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using DiffusionLms.Numerics;

namespace DiffusionLms.Theory.Networked;

/// <summary>
/// The linear part of an increment: node k moves by −L_k·δy_k − K_k·walk, where L_k is a block and K_k is diagonal.
/// </summary>
internal sealed class Jacobian(BlockLayout layout)
{
    /// <summary>L, by mode and then by node.</summary>
    public double[] Rates { get; } = new double[layout.Count * layout.Nodes * layout.Area];

    /// <summary>K, placed as the mean is.</summary>
    public double[] Anchors { get; } = new double[layout.Count * layout.Size];

    public Span<double> RatesOf(int mode, int node) =>
        Rates.AsSpan(((mode * layout.Nodes) + node) * layout.Area, layout.Area);

    /// <summary>
    /// result ← L·values + K·(the walk's rows of values), for one mode's matrix. The walk's own rows are 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(int mode, ReadOnlySpan<double> values, Span<double> result)
    {
        int size = layout.Size;
        int block = layout.Block;
        int walk = layout.Nodes * block;
        result[(layout.IsModal ? walk * size : 0)..].Clear();
        for (int k = 0; k < layout.Nodes; k++)
        {
            ReadOnlySpan<double> rows = values.Slice(k * block * size, block * size);
            Span<double> moved = result.Slice(k * block * size, block * size);
            if (layout.IsModal)
            {
                TensorPrimitives.Multiply(rows, RatesOf(mode, k)[0], moved);
            }
            else
            {
                Dense.MultiplyAdd(RatesOf(mode, k), block, 1, rows, size, moved, size, block, block, size);
            }

            for (int i = 0; layout.HasWalk && i < block; i++)
            {
                Span<double> row = moved.Slice(i * size, size);
                TensorPrimitives.MultiplyAdd(
                    values.Slice((walk + i) * size, size),
                    Anchors[layout.Place(mode, k) + i],
                    row,
                    row
                );
            }
        }
    }

    /// <summary>
    /// For a covariance C, gives minus its covariance with the increments, CLᵀ, and the increments' own, LCLᵀ.
    /// </summary>
    public void Propagate(double[] covariance, double[] cross, double[] own)
    {
        for (int mode = 0; mode < layout.Count; mode++)
        {
            Apply(mode, layout.MatrixOf(covariance, mode), layout.MatrixOf(own, mode));
            Dense.Transpose(layout.MatrixOf(own, mode), layout.MatrixOf(cross, mode), layout.Size);
            Apply(mode, layout.MatrixOf(cross, mode), layout.MatrixOf(own, mode));
        }
    }
}
