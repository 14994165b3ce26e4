using System.Runtime.CompilerServices;
using DiffusionLms.Numerics;

namespace DiffusionLms;

/// <summary>w_k = Σ_l a_lk φ_l, over links that lose and add nothing.</summary>
internal unsafe struct FixedLinksLanes<T> : IExchangeLanes<T>
    where T : unmanaged, ILanes<T>
{
    private readonly int[] starts;
    private readonly AlignedArray<Link> links;
    private Link* begin;
    private Link* end;

    /// <summary>Takes the distance from one node's row to the next.</summary>
    public FixedLinksLanes(Network network, int stride)
    {
        starts = network.Starts;
        links = new AlignedArray<Link>(network.Sources.Length);
        for (int j = 0; j < network.Sources.Length; j++)
        {
            links.Start[j] = new Link((long)network.Sources[j] * stride * sizeof(T), network.Weights[j]);
        }
    }

    public readonly void Restart(long seed, int firstTrial) { }

    public readonly void Draw() { }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly T Awake(int node) => T.All(1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin(int node)
    {
        begin = links.Start + starts[node];
        end = links.Start + starts[node + 1];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly T Combine(T* tap)
    {
        T sum = default;
        for (Link* link = begin; link < end; link++)
        {
            sum = T.MultiplyAdd((T*)((byte*)tap + link->Offset), T.All(link->Share), sum);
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
        for (Link* link = begin; link < end; link++)
        {
            T* row = (T*)((byte*)tap + link->Offset);
            T share = T.All(link->Share);
            first = T.MultiplyAdd(row, share, first);
            second = T.MultiplyAdd(row + 1, share, second);
            third = T.MultiplyAdd(row + 2, share, third);
            fourth = T.MultiplyAdd(row + 3, share, fourth);
        }
    }

    /// <summary>An entry of Γ, with the distance in bytes to its source's row.</summary>
    private readonly record struct Link(long Offset, double Share);
}
