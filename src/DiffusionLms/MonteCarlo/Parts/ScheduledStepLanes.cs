using System.Runtime.CompilerServices;
using DiffusionLms.Model;
using DiffusionLms.Numerics;

namespace DiffusionLms;

/// <summary>A step that is fixed, or follows a schedule, whatever the error.</summary>
internal readonly struct ScheduledStepLanes<T>(NodeParameters parameters) : IStepLanes<T>
    where T : unmanaged, ILanes<T>
{
    private readonly double[] sizes = parameters.StepSize;

    public void Restart() { }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Size(int node) => T.All(sizes[node]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Observe(int node, T error) { }
}
