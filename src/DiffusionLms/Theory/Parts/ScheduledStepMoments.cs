using DiffusionLms.Model;

namespace DiffusionLms;

/// <summary>A step that is fixed, or follows a schedule, and so has no variance.</summary>
internal sealed class ScheduledStepMoments(NodeParameters parameters) : IStepMoments
{
    public double[] Mean => parameters.StepSize;

    public double[] Variance { get; } = new double[parameters.StepSize.Length];
}
