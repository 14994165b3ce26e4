using DiffusionLms.Model;

namespace DiffusionLms;

/// <summary>A step that is fixed, or follows a schedule, whatever the error.</summary>
internal sealed class ScheduledStepRule(NodeParameters parameters) : IStepRule
{
    public double Size(int node) => parameters.StepSize[node];

    public void Observe(int node, double error) { }
}
