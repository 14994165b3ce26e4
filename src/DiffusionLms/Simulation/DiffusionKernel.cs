using System.Runtime.CompilerServices;

namespace DiffusionLms;

/// <summary>One update of the whole network, with one trial in each lane.</summary>
/// <remarks>
/// From zero weights, ATC and CTA are the same sequence … combine, adapt, combine … and differ only in where it is
/// observed. So the state is what adaptation left, and a sweep combines, measures the previous update, and adapts
/// while the node's row is still in the nearest cache.
/// </remarks>
internal abstract unsafe class DiffusionKernel<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Network network;
    private readonly bool measuresCombined;
    private readonly AlignedArray<T> combined;
    private readonly ProjectionLanes<T>? projection;

    // Odd, so that neighbouring rows do not compete for the same cache sets.
    private readonly int stride;
    private AlignedArray<T> adapted, spare;

    private DiffusionKernel(Network network, Algorithm algorithm, int taps)
    {
        (this.network, Taps, stride, measuresCombined) = (network, taps, taps | 1, algorithm.CombinesLast);
        Parameters = new NodeParameters(algorithm, network.NodeCount);
        (adapted, spare) = (new(network.NodeCount * stride), new(network.NodeCount * stride));
        combined = new(taps);
        projection = algorithm.Projection is { } settings ? new ProjectionLanes<T>(settings, network.NodeCount, taps) : null;
    }

    public NodeParameters Parameters { get; }

    private int Taps { get; }

    public static DiffusionKernel<T> For(Network network, Algorithm algorithm, int taps) => algorithm.ActiveAttractor switch
    {
        null => new Attracted<NoPull<T>>(network, algorithm, taps, default),
        ReweightedAttractor { Epsilon: 0 } => new Attracted<SignPull<T>>(network, algorithm, taps, default),
        ReweightedAttractor reweighted => new Attracted<ReweightedPull<T>>(network, algorithm, taps, new(reweighted.Epsilon)),
        var other => new Attracted<GeneralPull<T>>(network, algorithm, taps, new(other, new AlignedArray<T>(taps))),
    };

    public void Restart()
    {
        adapted.Clear();
        projection?.Restart();
    }

    /// <summary>Measures the present weights and then updates them. What is given a null pointer is left out.</summary>
    /// <param name="regressors">The first node's regressor.</param>
    /// <param name="regressorStride">The distance to the next node's.</param>
    /// <param name="truth">w_o.</param>
    /// <param name="noise">Each node's v, for the update.</param>
    /// <param name="measures">Takes each node's ‖w_o − w‖², then each node's |u(w_o − w)|².</param>
    /// <param name="weightSums">Has the N × M weights added to it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sweep(T* regressors, int regressorStride, double* truth, T* noise, T* measures, T* weightSums)
    {
        int nodes = network.NodeCount;
        for (int k = 0; k < nodes; k++)
        {
            T* u = regressors + (k * regressorStride), estimate = measuresCombined ? combined.Start : adapted.Start + (k * stride);
            Combine(k, u, truth, out T deviation, out T error);
            T excess = error;
            if (!measuresCombined)
            {
                Compare(estimate, u, truth, out deviation, out excess);
            }

            if (measures != null)
            {
                (measures[k], measures[nodes + k]) = (deviation, excess * excess);
            }

            for (int m = 0; weightSums != null && m < Taps; m++)
            {
                weightSums[(k * Taps) + m] += estimate[m];
            }

            if (noise == null)
            {
                continue;
            }

            error += noise[k];
            if (projection is not null)
            {
                u = projection.Direction(k, u, combined.Start, error);
                error = T.All(1);
            }

            Adapt(k, u, error * T.All(Parameters.StepSize[k]), spare.Start + (k * stride));
        }

        if (noise != null)
        {
            (adapted, spare) = (spare, adapted);
        }
    }

    /// <summary>result ← (1 − μγ)w + gain · uᵀ − ρ·g(w), where w is the combined row.</summary>
    private protected abstract void Adapt(int node, T* u, in T gain, T* result);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(T weight, T u, double truth, ref T deviation, ref T error)
    {
        T miss = T.All(truth) - weight;
        deviation = T.MultiplyAdd(miss, miss, deviation);
        error = T.MultiplyAdd(miss, u, error);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Combine(int node, T* u, double* truth, out T deviation, out T error)
    {
        fixed (int* allSources = network.Sources)
        fixed (double* allShares = network.Weights)
        {
            int* sources = allSources + network.Starts[node];
            double* shares = allShares + network.Starts[node];
            nint count = network.Starts[node + 1] - network.Starts[node], rowLength = stride, taps = Taps, m = 0;
            T* w = combined.Start, rows = adapted.Start;
            T d0 = default, d1 = default, e0 = default, e1 = default;
            for (; m + 4 <= taps; m += 4)
            {
                T w0 = default, w1 = default, w2 = default, w3 = default;
                for (nint j = 0; j < count; j++)
                {
                    T* row = rows + (sources[j] * rowLength) + m;
                    T share = T.All(shares[j]);
                    w0 = T.MultiplyAdd(share, row[0], w0);
                    w1 = T.MultiplyAdd(share, row[1], w1);
                    w2 = T.MultiplyAdd(share, row[2], w2);
                    w3 = T.MultiplyAdd(share, row[3], w3);
                }

                (w[m], w[m + 1], w[m + 2], w[m + 3]) = (w0, w1, w2, w3);
                Accumulate(w0, u[m], truth[m], ref d0, ref e0);
                Accumulate(w1, u[m + 1], truth[m + 1], ref d1, ref e1);
                Accumulate(w2, u[m + 2], truth[m + 2], ref d0, ref e0);
                Accumulate(w3, u[m + 3], truth[m + 3], ref d1, ref e1);
            }

            for (; m < taps; m++)
            {
                T sum = default;
                for (nint j = 0; j < count; j++)
                {
                    sum = T.MultiplyAdd(T.All(shares[j]), rows[(sources[j] * rowLength) + m], sum);
                }

                w[m] = sum;
                Accumulate(sum, u[m], truth[m], ref d0, ref e0);
            }

            (deviation, error) = (d0 + d1, e0 + e1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Compare(T* w, T* u, double* truth, out T deviation, out T error)
    {
        T d = default, e = default;
        for (nint m = 0, taps = Taps; m < taps; m++)
        {
            Accumulate(w[m], u[m], truth[m], ref d, ref e);
        }

        (deviation, error) = (d, e);
    }

    private sealed class Attracted<TPull>(Network network, Algorithm algorithm, int taps, TPull pull) : DiffusionKernel<T>(network, algorithm, taps)
        where TPull : struct, IPull<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private protected override void Adapt(int node, T* u, in T gain, T* result)
        {
            TPull attractor = pull;
            T* w = combined.Start;
            attractor.Prepare(w, Taps);
            T step = gain, retention = T.All(Parameters.Retention(node)), attraction = T.All(Parameters.Attraction[node]);
            for (int m = 0, taps = Taps; m < taps; m++)
            {
                T weight = w[m];
                result[m] = attractor.Attract(T.MultiplyAdd(step, u[m], retention * weight), weight, attraction, m);
            }
        }
    }
}
