using DiffusionLms.Analysis.Verdicts;
using DiffusionLms.MonteCarlo;

namespace DiffusionLms.Analysis.Agreement;

/// <summary>Finds the stretches of a run in which rare trials may carry the mean.</summary>
/// <remarks>
/// A sample shows its heavy tail only while it still holds some slow trials. Once those have converged it looks tame,
/// though trials too rare to be drawn still carry the true mean. So doubt lasts until the theory is at its limit.
/// </remarks>
internal sealed class TailDoubts(Scenario scenario, Simulation simulation, Prediction prediction, Verdict verdict)
{
    /// <summary>A theory within this factor of its limit has no transient left for rare trials to carry.</summary>
    private const double AtLimit = 1.02;

    private readonly SampledCurve msd = simulation.Curve(CurveQuantity.Msd);

    public bool MayBurst { get; } = verdict.MayBurst;

    /// <summary>Whether the tail may be so heavy that no gap is beyond chance.</summary>
    public bool IsUnbounded(CurveStretch stretch) =>
        (verdict.IsNearLimit || verdict.Stability == Stability.Unstable) && stretch.Start > 0;

    /// <summary>Whether the MSD's tail casts doubt on a stretch of a mean over so many trials.</summary>
    public bool Cover(CurveStretch stretch, double trials)
    {
        // The first updates have had no time to grow a tail.
        if (IsUnbounded(stretch))
        {
            return true;
        }

        double fewer = Math.Sqrt(simulation.Trials / Math.Min(trials, simulation.Trials));
        bool wasHeavy = BlocksUpTo(stretch).Any(block => fewer * block.Skewness > Scatter.MostSkewness);
        return wasHeavy && !IsAtLimit(stretch);
    }

    /// <summary>The variance of the logarithm of a trial's MSD: the largest so far, while doubt lasts.</summary>
    public double LogVariance(CurveStretch stretch)
    {
        Scatter own = msd
            .Blocks.Append(msd.Tail)
            .First(block => block.Stretch.Start == stretch.Start && block.Stretch.End == stretch.End);
        return Cover(stretch, simulation.Trials)
            ? BlocksUpTo(stretch).Append(own).Max(block => block.LogVariance)
            : own.LogVariance;
    }

    private int StageOf(CurveStretch stretch) => scenario.System.StageAt(scenario.IterationOf(stretch.Start));

    private IEnumerable<Scatter> BlocksUpTo(CurveStretch stretch)
    {
        int stageStart = scenario.PointsOf(StageOf(stretch)).Start;
        return msd.Blocks.Where(block => block.Stretch.Start >= stageStart && block.Stretch.Start < stretch.End);
    }

    private bool IsAtLimit(CurveStretch stretch) =>
        StageOf(stretch) == scenario.System.Stages.Count - 1
        && prediction.Msd?.Mean(stretch.Start, stretch.End)
            <= AtLimit * (prediction.SteadyMsd + scenario.RoundingFloor);
}
