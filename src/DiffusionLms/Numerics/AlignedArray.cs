using System.Runtime.CompilerServices;

namespace DiffusionLms;

/// <summary>Zeroed vectors that start on a cache line and never move. The pointer is valid while this object is reachable.</summary>
internal sealed unsafe class AlignedArray<T>
    where T : unmanaged
{
    private readonly double[] storage;

    public AlignedArray(int length)
    {
        storage = GC.AllocateArray<double>(checked((length * (sizeof(T) / sizeof(double))) + 8), pinned: true);
        Start = (T*)(((nuint)Unsafe.AsPointer(ref storage[0]) + 63) & ~(nuint)63);
    }

    public T* Start { get; }

    public void Clear() => Array.Clear(storage);
}
