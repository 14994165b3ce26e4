using DiffusionLms.Findings;

namespace DiffusionLms;

/// <summary>What it costs to take a variable step for independent of the weights.</summary>
internal sealed class StepTheory : IPartTheory
{
    public Allowance Allowance { get; } = new(0.6, 0.6);

    public IEnumerable<Finding> Caveats(ModelRun run) => run.HasImpulses ? [new OfTheory.StepFollowsImpulses()] : [];
}
