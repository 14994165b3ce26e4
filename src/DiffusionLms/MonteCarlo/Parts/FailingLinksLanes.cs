using System.Runtime.CompilerServices;
using DiffusionLms.MonteCarlo;
using DiffusionLms.Numerics;

namespace DiffusionLms;

/// <summary>w_k = φ_k + Σ_l a_lk·b_lk (φ_l − φ_k), among nodes that may sleep.</summary>
internal unsafe struct FailingLinksLanes<T> : IExchangeLanes<T>
    where T : unmanaged, ILanes<T>
{
    private readonly NetworkDraws<T> draws;

    // For each node in turn, its neighbours and then itself: the distance in bytes to each row, and its share.
    private readonly int[] starts;
    private readonly AlignedArray<nint> offsets;
    private readonly AlignedArray<T> shares;

    /// <summary>The entry of Γ behind each neighbour's share.</summary>
    private readonly int[] entries;

    private nint* begin;
    private nint* end;
    private T* firstShare;

    /// <summary>Takes the distance from one node's row to the next.</summary>
    public FailingLinksLanes(NetworkDraws<T> draws, int stride)
    {
        this.draws = draws;
        Network network = draws.Network;
        starts = new int[network.NodeCount + 1];
        entries = new int[network.Sources.Length + network.NodeCount];
        offsets = new AlignedArray<nint>(entries.Length);
        shares = new AlignedArray<T>(entries.Length);
        for (int k = 0, place = 0; k < network.NodeCount; k++, place++)
        {
            foreach (int entry in network.EntriesOf(k).Where(entry => network.Sources[entry] != k))
            {
                entries[place] = entry;
                offsets.Start[place] = (nint)network.Sources[entry] * stride * sizeof(T);
                place++;
            }

            offsets.Start[place] = (nint)k * stride * sizeof(T);
            starts[k + 1] = place + 1;
        }
    }

    public readonly void Restart(long seed, int firstTrial) => draws.Chance.Restart(seed, firstTrial);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Draw()
    {
        draws.Draw();
        double[] weights = draws.Network.Weights;
        T* delivers = draws.Links;
        T* share = shares.Start;
        for (int k = 0; k + 1 < starts.Length; k++)
        {
            T rest = T.All(1);
            int own = starts[k + 1] - 1;
            for (int place = starts[k]; place < own; place++)
            {
                share[place] = T.All(weights[entries[place]]) * delivers[entries[place]];
                rest -= share[place];
            }

            share[own] = rest;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly T Awake(int node) => draws.Awake[node];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin(int node)
    {
        begin = offsets.Start + starts[node];
        end = offsets.Start + starts[node + 1];
        firstShare = shares.Start + starts[node];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly T Combine(T* tap)
    {
        T sum = default;
        T* share = firstShare;
        for (nint* offset = begin; offset < end; offset++, share++)
        {
            sum = T.MultiplyAdd((T*)((byte*)tap + *offset), *share, sum);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Combine(T* tap, out T first, out T second, out T third, out T fourth)
    {
        first = default;
        second = default;
        third = default;
        fourth = default;
        T* next = firstShare;
        for (nint* offset = begin; offset < end; offset++, next++)
        {
            T* row = (T*)((byte*)tap + *offset);
            T share = *next;
            first = T.MultiplyAdd(row, share, first);
            second = T.MultiplyAdd(row + 1, share, second);
            third = T.MultiplyAdd(row + 2, share, third);
            fourth = T.MultiplyAdd(row + 3, share, fourth);
        }
    }
}
