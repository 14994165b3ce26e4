using DiffusionLms.Findings;
using DiffusionLms.Model;
using DiffusionLms.Theory.Bounds;
using DiffusionLms.Theory.Inputs;

namespace DiffusionLms.Analysis.StepSizes;

/// <summary>Places an algorithm's step among the limits that apply to it.</summary>
internal static class StepStanding
{
    public static Finding Of(StepSizeBounds? bounds, Algorithm algorithm)
    {
        double mu = algorithm.StepSize.Max;
        if (algorithm.Gradient is Gradient.Projected)
        {
            return new OfStep.OfProjection(mu);
        }

        ArgumentNullException.ThrowIfNull(bounds);
        if (bounds.Statement is { } statement)
        {
            return bounds switch
            {
                { Measured: { } onset } when mu >= onset.Bursts => new OfLimit.Fails(),
                { Kind: LimitKind.Unknown, Measured: { } onset } => mu <= onset.Holds
                    ? new OfLimit.HeldWhenMeasured()
                    : new OfStep.AtOnset(),
                { Kind: not LimitKind.LargestStep, Limit: { } limit } when mu >= limit.Value =>
                    new OfLimit.PastLocalLimit(mu / limit.Value),
                _ => statement,
            };
        }

        if (!algorithm.StepSize.IsUniform && !(mu <= bounds.Guaranteed?.Value))
        {
            return OfUnevenSteps(bounds, algorithm);
        }

        StepSizeLimit? meanSquare = bounds.NetworkMeanSquare ?? (bounds.IsRiskier ? null : bounds.MeanSquareJK);
        return bounds switch
        {
            { Kind: LimitKind.Normalized, Guaranteed: { } safe } when mu < safe.Value => new OfStep.Guaranteed(),
            { Kind: LimitKind.Lms, Guaranteed: { } safe } when mu <= safe.Value => new OfStep.Guaranteed(),
            { Measured: { } onset } when mu >= onset.Bursts => new OfStep.Bursts(),
            { NetworkMeanSquare: { } limit } when mu >= limit.Value => new OfStep.PastLimit(mu / limit.Value),
            { NetworkMean: { } limit } when mu >= limit.Value => new OfStep.PastMeanLimit(mu / limit.Value),
            { Recommended: { } recommended } when mu <= recommended => new OfStep.Recommended(),
            { Measured: { } onset } => mu <= onset.Holds ? new OfStep.BelowOnset() : new OfStep.AtOnset(),
            { Regressors: Regressors.DelayLine } => new OfStep.Unvouched(),
            { Guaranteed: { } safe } when meanSquare is null => new OfStep.AboveGuarantee(safe.Value),
            _ when meanSquare is null && bounds.IsRiskier => new OfStep.NoNetworkLimit(),
            _ when meanSquare is null => new OfStep.NoLimit(),
            _ when mu < meanSquare.Value => new OfStep.BelowLimit(mu / meanSquare.Value),
            _ => new OfStep.Unknown(mu / meanSquare.Value),
        };
    }

    /// <summary>For a filter that diverged on a recording: the likely cause, and a step size that cannot.</summary>
    public static IEnumerable<Finding> Remedies(BoundsSubject subject, Algorithm algorithm)
    {
        var input = (RecordedInput)subject.Input;
        if (!StepSizeBounds.ApplyTo(algorithm))
        {
            yield return Of(null, algorithm);
            yield break;
        }

        if (RecordingChecks.IntegerScale(input) is { } scale)
        {
            yield return scale;
        }

        var regime = new Regime(subject, algorithm);
        if (regime.Statement() is { } statement)
        {
            yield return statement;
            yield break;
        }

        double safe = regime.Headroom * Enumerable.Range(0, subject.Network.NodeCount).Min(regime.SafeStep);
        yield return safe > 0 ? new OfRecording.SafeStep(safe) : new OfBounds.NoSafeStep();
    }

    /// <summary>The limits are for a common step, so the steps themselves are tested.</summary>
    private static Finding OfUnevenSteps(StepSizeBounds bounds, Algorithm algorithm) =>
        bounds.IsStable?.Invoke(algorithm) switch
        {
            false => new OfStep.StepsPastLimit(),
            _ when algorithm.StepSize.Max <= bounds.Recommended => new OfStep.Recommended(),
            _ when bounds.Regressors == Regressors.DelayLine => new OfStep.Unvouched(),
            true => new OfStep.StepsStable(),
            null => new OfTheory.StabilityUnknown(),
        };
}
