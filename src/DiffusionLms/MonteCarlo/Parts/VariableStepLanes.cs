using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using DiffusionLms.Model;
using DiffusionLms.Numerics;

namespace DiffusionLms;

/// <summary>A step that each node's own error moves. The rule runs once an update, over all the nodes.</summary>
internal readonly unsafe struct VariableStepLanes<T>(StepRule rule, NodeParameters parameters) : IStepLanes<T>
    where T : unmanaged, ILanes<T>
{
    private readonly int nodes = parameters.StepSize.Length;
    private readonly AlignedArray<T> steps = new(parameters.StepSize.Length);
    private readonly AlignedArray<T> errors = new(parameters.StepSize.Length);
    private readonly double[] mus = [.. parameters.StepSize.SelectMany(mu => Enumerable.Repeat(mu, T.Count))];
    private readonly double[] next = new double[parameters.StepSize.Length * T.Count];

    private Span<double> Steps => new(steps.Start, next.Length);

    public void Restart() => mus.CopyTo(Steps);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Size(int node) => steps.Start[node];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Observe(int node, T error)
    {
        errors.Start[node] = error;
        if (node == nodes - 1)
        {
            Advance();
        }
    }

    private void Advance()
    {
        var seen = new ReadOnlySpan<double>(errors.Start, next.Length);
        rule.Evaluate(Steps, seen, mus, next);
        bool isSound = TensorPrimitives.Min<double>(next) >= 0;
        for (int i = 0; !isSound && i < next.Length; i++)
        {
            StepProbe.Require(rule, Steps[i], seen[i], next[i]);
        }

        next.CopyTo(Steps);
    }
}
