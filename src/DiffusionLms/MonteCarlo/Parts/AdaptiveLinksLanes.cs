using System.Runtime.CompilerServices;
using DiffusionLms.Model;
using DiffusionLms.MonteCarlo;
using DiffusionLms.Numerics;

namespace DiffusionLms;

/// <summary>
/// a_lk in proportion to 1/θ_lk, where θ_lk is a running mean of the squared distance from node k's last combined
/// weights to what it receives from node l.
/// </summary>
internal sealed unsafe class AdaptiveLinksLanes<T>(NetworkDraws<T> draws, KernelLayout layout) : IRowExchangeLanes<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Network network = draws.Network;
    private readonly AlignedArray<T> variances = new(draws.Network.Sources.Length);
    private readonly AlignedArray<T> latest = new(layout.Nodes * layout.Stride);
    private readonly AlignedArray<T> received = new(layout.Taps);
    private readonly AlignedArray<T> sums = new(layout.Taps);
    private readonly AlignedArray<T> silence = new(layout.Taps);

    public void Restart(T* initial)
    {
        variances.Clear();
        int count = layout.Nodes * layout.Stride;
        new Span<T>(initial, count).CopyTo(new Span<T>(latest.Start, count));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(T* sent)
    {
        draws.Draw();
        for (int k = 0; k < layout.Nodes; k++)
        {
            T* last = latest.Start + (k * layout.Stride);
            T total = default;
            sums.Clear();
            for (int j = network.Starts[k]; j < network.Starts[k + 1]; j++)
            {
                variances.Start[j] +=
                    T.All(RuleWeights.AdaptiveRate) * (Receive(k, j, sent, last) - variances.Start[j]);
                T weight = T.All(1) / (variances.Start[j] + T.All(RuleWeights.LeastEstimate));
                LmsLanes<T>.AddScaled(sums.Start, received.Start, weight, layout.Taps);
                total += weight;
            }

            T norm = T.All(1) / total;
            for (int m = 0; m < layout.Taps; m++)
            {
                last[m] = norm * sums.Start[m];
            }
        }
    }

    public void Combine(int node, T* sent, T* combined) =>
        new Span<T>(latest.Start + (node * layout.Stride), layout.Taps).CopyTo(new Span<T>(combined, layout.Taps));

    /// <summary>Forms what an entry of Γ delivers, and returns its squared distance from the last weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Receive(int node, int entry, T* sent, T* last)
    {
        T* own = sent + (node * layout.Stride);
        T* other = sent + (network.Sources[entry] * layout.Stride);
        T* sends = draws.SentBy(network.Sources[entry]);
        T* z = network.LinkNoise > 0 ? draws.Chance.Normals(layout.Taps) : silence.Start;
        T deviation = T.All(Math.Sqrt(network.LinkNoise));
        T arrives = draws.Links[entry];
        T distance = default;
        for (int m = 0; m < layout.Taps; m++)
        {
            T value = T.MultiplyAdd(arrives * sends[m], T.MultiplyAdd(z + m, deviation, other[m] - own[m]), own[m]);
            received.Start[m] = value;
            distance = T.MultiplyAdd(value - last[m], value - last[m], distance);
        }

        return distance;
    }
}
