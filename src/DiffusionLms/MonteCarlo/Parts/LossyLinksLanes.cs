using System.Runtime.CompilerServices;
using DiffusionLms.MonteCarlo;
using DiffusionLms.Numerics;

namespace DiffusionLms;

/// <summary>w_k = φ_k + Σ_l a_lk·b_lk·s_l ∘ (φ_l + n_lk − φ_k). A node's link noises are drawn as their sum.</summary>
internal sealed unsafe class LossyLinksLanes<T>(NetworkDraws<T> draws, KernelLayout layout) : IRowExchangeLanes<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Network network = draws.Network;
    private readonly FailingLinksLanes<T> rows = new(draws, layout.Stride);
    private readonly AlignedArray<T> noise = new(draws.Network.LinkNoise > 0 ? layout.Nodes * layout.Taps : 0);

    public void Restart(T* initial) { }

    public void Draw(T* sent)
    {
        rows.Draw();
        for (int k = 0; network.LinkNoise > 0 && k < layout.Nodes; k++)
        {
            DrawNoise(k, noise.Start + (k * layout.Taps));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Combine(int node, T* sent, T* combined)
    {
        if (draws.IsPartial)
        {
            CombineTapByTap(node, sent, combined);
        }
        else
        {
            CombineRows(node, sent, combined);
        }

        for (int m = 0; network.LinkNoise > 0 && m < layout.Taps; m++)
        {
            combined[m] += noise.Start[(node * layout.Taps) + m];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Gain(int entry) => T.All(network.Weights[entry]) * draws.Links[entry];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawNoise(int node, T* row)
    {
        new Span<T>(row, layout.Taps).Clear();
        for (int j = network.Starts[node]; j < network.Starts[node + 1]; j++)
        {
            T variance = Gain(j) * Gain(j) * T.All(network.LinkNoise);
            T* sends = draws.SentBy(network.Sources[j]);
            for (int m = 0; m < layout.Taps; m++)
            {
                row[m] = T.MultiplyAdd(sends + m, variance, row[m]);
            }
        }

        T* z = draws.Chance.Normals(layout.Taps);
        for (int m = 0; m < layout.Taps; m++)
        {
            row[m] = T.Sqrt(row[m]) * z[m];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void CombineRows(int node, T* sent, T* combined)
    {
        // A local copy stays in registers.
        FailingLinksLanes<T> links = rows;
        links.Begin(node);
        T* end = combined + layout.Taps;
        for (; combined + 4 <= end; combined += 4, sent += 4)
        {
            links.Combine(sent, out T first, out T second, out T third, out T fourth);
            combined[0] = first;
            combined[1] = second;
            combined[2] = third;
            combined[3] = fourth;
        }

        for (; combined < end; combined++, sent++)
        {
            *combined = links.Combine(sent);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CombineTapByTap(int node, T* sent, T* combined)
    {
        T* own = sent + (node * layout.Stride);
        new Span<T>(own, layout.Taps).CopyTo(new Span<T>(combined, layout.Taps));
        for (int j = network.Starts[node]; j < network.Starts[node + 1]; j++)
        {
            T gain = Gain(j);
            T* other = sent + (network.Sources[j] * layout.Stride);
            T* sends = draws.SentBy(network.Sources[j]);
            for (int m = 0; m < layout.Taps; m++)
            {
                combined[m] = T.MultiplyAdd(gain * sends[m], other[m] - own[m], combined[m]);
            }
        }
    }
}
