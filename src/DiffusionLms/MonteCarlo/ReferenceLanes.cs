using System.Runtime.CompilerServices;
using DiffusionLms.Numerics;

namespace DiffusionLms.MonteCarlo;

/// <summary>‖w_o − w‖² and u(w_o − w) of one row of weights.</summary>
internal readonly record struct Miss<T>(T Deviation, T Excess);

/// <summary>
/// The weights w_o that the MSD is measured from, in each lane: each node's own for a stage, plus the walk that the
/// drift has made so far.
/// </summary>
internal sealed unsafe class ReferenceLanes<T>(UnknownSystem system)
    where T : unmanaged, ILanes<T>
{
    private const int Stream = 1;

    private readonly int length = system.Length;
    private readonly int taps = system.Taps;
    private readonly double deviation = Math.Sqrt(system.Drift);
    private readonly ChanceLanes<T> chance = new(Stream, system.Length);
    private readonly AlignedArray<T> walk = new(system.Length);

    /// <summary>The step that the walk takes before the coming update.</summary>
    private readonly AlignedArray<T> stride = new(system.Length);

    public T* Walk => walk.Start;

    /// <summary>The filter's length.</summary>
    public int Taps => taps;

    /// <summary>Whether one row of that length serves every node and trial.</summary>
    public bool IsShared => system.IsPlain && !system.HasTail;

    /// <summary>That row.</summary>
    public double[] Shared(int stage) => system.Truth(stage);

    public void Restart(long seed, int firstTrial)
    {
        chance.Restart(seed, firstTrial);
        walk.Clear();
        stride.Clear();
    }

    /// <summary>Told that an update has been made.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance()
    {
        if (deviation > 0)
        {
            TakeStep();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeStep()
    {
        T* z = chance.Normals(length);
        for (int m = 0; m < length; m++)
        {
            walk.Start[m] += stride.Start[m];
            stride.Start[m] = T.All(deviation) * z[m];
        }
    }

    /// <summary>What the coming step of the walk adds to a desired value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Surprise(T* u)
    {
        T sum = default;
        for (int m = 0; deviation > 0 && m < length; m++)
        {
            sum = T.MultiplyAdd(u[m], stride.Start[m], sum);
        }

        return sum;
    }

    /// <summary>Against a node's system as it stood at the last update.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Miss<T> MissOf(int stage, int node, T* u, T* w)
    {
        // Even and odd taps have their own sums, so that each need not wait for the last.
        T evenDeviation = default;
        T oddDeviation = default;
        T evenExcess = default;
        T oddExcess = default;
        T* drifted = walk.Start;
        fixed (double* truth = system.Stages[stage].At(node).Whole)
        {
            nint m = 0;
            for (nint count = deviation > 0 ? 0 : taps; m + 2 <= count; m += 2)
            {
                Accumulate(T.All(truth[m]) - w[m], u[m], ref evenDeviation, ref evenExcess);
                Accumulate(T.All(truth[m + 1]) - w[m + 1], u[m + 1], ref oddDeviation, ref oddExcess);
            }

            for (; m < taps; m++)
            {
                Accumulate(T.All(truth[m]) + drifted[m] - w[m], u[m], ref evenDeviation, ref evenExcess);
            }

            for (; m < length; m++)
            {
                Accumulate(T.All(truth[m]) + drifted[m], u[m], ref oddDeviation, ref oddExcess);
            }
        }

        return new Miss<T>(evenDeviation + oddDeviation, evenExcess + oddExcess);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(T miss, T u, ref T deviation, ref T excess)
    {
        deviation = T.MultiplyAdd(miss, miss, deviation);
        excess = T.MultiplyAdd(miss, u, excess);
    }
}
