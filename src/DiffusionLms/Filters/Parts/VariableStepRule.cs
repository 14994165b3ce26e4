using DiffusionLms.Model;

namespace DiffusionLms;

/// <summary>A step that each node's own error moves.</summary>
internal sealed class VariableStepRule(StepRule rule, NodeParameters parameters) : IStepRule
{
    private readonly double[] steps = [.. parameters.StepSize];

    public double Size(int node) => steps[node];

    public void Observe(int node, double error)
    {
        double next = rule.Evaluate(steps[node], error, parameters.StepSize[node]);
        steps[node] = StepProbe.Require(rule, steps[node], error, next);
    }
}
