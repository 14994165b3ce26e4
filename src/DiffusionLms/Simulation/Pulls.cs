using System.Runtime.CompilerServices;

namespace DiffusionLms;

/// <summary>An attractor in the form that the kernel inlines.</summary>
internal unsafe interface IPull<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Sees a node's weights before <see cref="Attract"/> is asked about each.</summary>
    void Prepare(T* weights, int taps);

    /// <summary>value − ρ·g(weight).</summary>
    T Attract(T value, T weight, T attraction, int tap);
}

internal readonly unsafe struct NoPull<T> : IPull<T>
    where T : unmanaged, ILanes<T>
{
    public void Prepare(T* weights, int taps)
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Attract(T value, T weight, T attraction, int tap) => value;
}

internal readonly unsafe struct SignPull<T> : IPull<T>
    where T : unmanaged, ILanes<T>
{
    public void Prepare(T* weights, int taps)
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Attract(T value, T weight, T attraction, int tap) => value - T.TimesSign(attraction, weight);
}

internal readonly unsafe struct ReweightedPull<T>(double epsilon) : IPull<T>
    where T : unmanaged, ILanes<T>
{
    public void Prepare(T* weights, int taps)
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Attract(T value, T weight, T attraction, int tap) =>
        value - (T.TimesSign(attraction, weight) / T.MultiplyAdd(T.All(epsilon), T.Abs(weight), T.All(1)));
}

/// <summary>Any attractor, evaluated a node at a time.</summary>
internal readonly unsafe struct GeneralPull<T>(Attractor attractor, AlignedArray<T> pulls) : IPull<T>
    where T : unmanaged, ILanes<T>
{
    public void Prepare(T* weights, int taps) =>
        attractor.Evaluate(new ReadOnlySpan<double>(weights, taps * T.Count), new Span<double>(pulls.Start, taps * T.Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Attract(T value, T weight, T attraction, int tap) => value - (attraction * pulls.Start[tap]);
}
