using System.Runtime.CompilerServices;
using DiffusionLms.Model;
using DiffusionLms.Numerics;

namespace DiffusionLms;

/// <summary>(1 − μγ)w.</summary>
internal unsafe struct LeakLanes<T>(NodeParameters parameters) : IShrinkLanes<T>
    where T : unmanaged, ILanes<T>
{
    private T retention;

    public static bool ReadsWeights => false;

    /// <summary>1 − μγ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Retention(NodeParameters parameters, int node, T stepSize) =>
        T.All(1) - (stepSize * T.All(parameters.Leakage[node]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin(int node, T stepSize, T awake) => retention = Retention(parameters, node, stepSize);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly T Apply(T weight) => retention * weight;

    public readonly void Finish(int node, T* weights, T* shrunk) { }
}

/// <summary>(1 − μγ)w − ρ·sign(w).</summary>
internal unsafe struct SignPullLanes<T>(NodeParameters parameters) : IShrinkLanes<T>
    where T : unmanaged, ILanes<T>
{
    private T retention;
    private T attraction;

    public static bool ReadsWeights => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin(int node, T stepSize, T awake)
    {
        retention = LeakLanes<T>.Retention(parameters, node, stepSize);
        attraction = awake * T.All(parameters.Attraction[node]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly T Apply(T weight) => (retention * weight) - T.TimesSign(attraction, weight);

    public readonly void Finish(int node, T* weights, T* shrunk) { }
}

/// <summary>(1 − μγ)w − ρ·w / (|w|(1 + ε|w|)).</summary>
internal unsafe struct ReweightedPullLanes<T>(NodeParameters parameters, double epsilon) : IShrinkLanes<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Makes g(0) = 0, and is lost in rounding for any |w| above 1e-230.</summary>
    private const double Tiny = 1e-250;

    private T retention;
    private T attraction;

    public static bool ReadsWeights => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin(int node, T stepSize, T awake)
    {
        retention = LeakLanes<T>.Retention(parameters, node, stepSize);
        attraction = awake * T.All(parameters.Attraction[node]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly T Apply(T weight)
    {
        T size = T.Abs(weight);
        T reweighting = T.MultiplyAdd(T.All(epsilon), size, T.All(1));
        return weight * (retention - (attraction / T.MultiplyAdd(size, reweighting, T.All(Tiny))));
    }

    public readonly void Finish(int node, T* weights, T* shrunk) { }
}

/// <summary>(1 − μγ)w − ρ·g(w) for any attractor, which is evaluated a node at a time.</summary>
internal unsafe struct AnyPullLanes<T>(NodeParameters parameters, Attractor attractor, int taps) : IShrinkLanes<T>
    where T : unmanaged, ILanes<T>
{
    private readonly AlignedArray<T> pulls = new(taps);
    private T retention;
    private T attraction;

    public static bool ReadsWeights => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin(int node, T stepSize, T awake)
    {
        retention = LeakLanes<T>.Retention(parameters, node, stepSize);
        attraction = awake * T.All(parameters.Attraction[node]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly T Apply(T weight) => retention * weight;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Finish(int node, T* weights, T* shrunk)
    {
        T* g = pulls.Start;
        int count = taps;
        attractor.Evaluate(new ReadOnlySpan<double>(weights, count * T.Count), new Span<double>(g, count * T.Count));
        T strength = T.All(-1) * attraction;
        for (int m = 0; m < count; m++)
        {
            shrunk[m] = T.MultiplyAdd(strength, g[m], shrunk[m]);
        }
    }
}
