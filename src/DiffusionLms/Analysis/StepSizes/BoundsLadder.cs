using DiffusionLms.Findings;
using DiffusionLms.Model;
using DiffusionLms.Theory.Bounds;
using DiffusionLms.Theory.Inputs;

namespace DiffusionLms.Analysis.StepSizes;

/// <summary>Works out every row of <see cref="StepSizeBounds"/>, and the reason for each that is missing.</summary>
internal sealed class BoundsLadder(
    Cooperation cooperation,
    Algorithm lms,
    InputSignal input,
    int taps,
    CancellationToken cancellation
)
{
    private readonly Network network = cooperation.Links;
    private readonly PerNode leakage = lms.Leakage;
    private readonly double headroom = cooperation.Headroom;
    private readonly InputMoments moments = InputMoments.Of(input, taps);
    private readonly RecordedInput? recording = input as RecordedInput;

    private readonly List<Finding> findings = [];

    private bool IsSilent => Enumerable.Range(0, network.NodeCount).All(k => moments.Power(k) == 0);

    public StepSizeBounds Climb(SimulationOptions? measure, IProgress<double>? progress)
    {
        var bounds = new StepSizeBounds { Findings = findings, Regressors = input.Regressors };
        int steps = measure is null ? 2 : 3;
        findings.AddRange(recording is null ? [] : RecordingChecks.Faults(recording, taps));
        AddPaperLimits(bounds, ProgressSlice.Of(progress, 0, steps));
        progress?.Report(1.0 / steps);
        findings.AddRange(new NetworkRungs(cooperation, lms, input, taps, cancellation).AddTo(bounds));
        if (recording is null)
        {
            findings.Add(new OfBounds.NoGuarantee());
        }
        else
        {
            bounds.Guaranteed = Safe();
        }

        if (measure is null)
        {
            findings.Add(new OfBounds.NotMeasured());
        }
        else
        {
            AddOnset(bounds, measure, ProgressSlice.Of(progress, 2, steps));
        }

        Recommendation recommendation = Recommend(bounds);
        bounds.Recommended = recommendation.StepSize is { } mu ? Wording.RoundDown(mu) : null;
        bounds.RecommendationReason = recommendation.Reason.Text;
        progress?.Report(1);
        return bounds;
    }

    /// <summary>
    /// The step up to which no window of a recording, or at most one Gaussian regressor in a million, lengthens the
    /// error.
    /// </summary>
    private StepSizeLimit? Safe() =>
        recording is null
            ? Least(k => headroom * 2 / (leakage[k] + NodeLimits.RareEnergy(moments.Eigenvalues(k))))
            : Least(k => headroom * RecordingMoments.GuaranteedStep(recording, k, taps, leakage[k]));

    private StepSizeLimit? Least(Func<int, double> limitOfNode)
    {
        // Recordings with one covariance can still differ in their higher moments.
        IEnumerable<int> nodes = recording is null
            ? moments.DistinctNodes(network.NodeCount, leakage)
            : Enumerable.Range(0, network.NodeCount);
        (int Node, double Value) Limit(int k)
        {
            cancellation.ThrowIfCancellationRequested();
            return (k, limitOfNode(k));
        }

        (int node, double value) = nodes.Select(Limit).MinBy(limit => limit.Value);
        return value is > 0 and < double.PositiveInfinity ? new StepSizeLimit(value, node) : null;
    }

    private void AddPaperLimits(StepSizeBounds bounds, IProgress<double>? progress)
    {
        double Largest(int k) => moments.Power(k) * moments.Shape(k).Eigenvalues[0];
        bounds.MeanPrinted = Least(k => (2 - leakage.Max) / Largest(k));
        bounds.Mean = Least(k => 2 / (Largest(k) + leakage[k]));
        if (recording is null)
        {
            bounds.MeanSquareJK = Least(k => NodeLimits.MeanSquare(moments, k, leakage[k], taps));
            double h = NodeLimits.GaussianH(network.NodeCount, moments, leakage);
            bounds.MeanSquareH = double.IsFinite(h) ? new StepSizeLimit(h, null) : null;
        }
        else
        {
            bounds.MeanSquareJK = Least(k => RecordedMeanSquare(recording, k, progress));
        }

        if (bounds is { MeanPrinted: { } printed, MeanSquareJK: { } jk })
        {
            bounds.Combined = jk.Value <= printed.Value ? jk : printed;
        }

        if (bounds.MeanSquareH is null)
        {
            findings.Add(recording is null ? new OfBounds.NoRootOfH() : new OfBounds.HSkipped());
        }

        if (bounds.MeanPrinted is null)
        {
            findings.Add(leakage.Max >= 2 ? new OfBounds.PrintedAllowsNone() : new OfBounds.PrintedSetsNone());
        }

        if (bounds.MeanSquareJK is null)
        {
            findings.Add(bounds.Mean is null ? new OfBounds.NothingMoves() : new OfBounds.IterationFailed());
        }
    }

    private Recommendation Recommend(StepSizeBounds bounds)
    {
        if (IsSilent)
        {
            return new Recommendation(null, new OfBounds.NothingToLearn());
        }

        // A node that is cut off for a while is on its own, so a lossy network's own limit is not enough.
        bool isPlain = cooperation.WithoutLinkNoise().IsPlain;
        StepSizeLimit? exact = isPlain ? bounds.NetworkMeanSquare ?? bounds.MeanSquareJK : bounds.LeastMeanSquare;
        bool burstsBelowIt = bounds.Measured?.Holds < exact?.Value;
        if (input.Regressors == Regressors.Independent && exact is not null && !burstsBelowIt)
        {
            return new Recommendation(
                exact.Value / 2,
                isPlain ? new OfBounds.HalfTheLimit() : new OfBounds.HalfTheLeastLimit()
            );
        }

        double safe = Safe()?.Value ?? 0;
        if (bounds.Measured is { } onset && (recording is null || onset.Holds / 2 > safe))
        {
            return new Recommendation(onset.Holds / 2, new OfBounds.HalfTheOnset());
        }

        if (safe == 0)
        {
            return new Recommendation(null, new OfBounds.NoSafeStep());
        }

        return new Recommendation(
            safe,
            recording is null ? new OfBounds.RarelyLengthens() : new OfBounds.WithinGuarantee()
        );
    }

    private double RecordedMeanSquare(RecordedInput samples, int node, IProgress<double>? progress)
    {
        int channel = node % samples.Channels.Length;
        IProgress<double>? share = ProgressSlice.Of(progress, channel, samples.Channels.Length);
        double Compute() =>
            NodeLimits.RecordedMeanSquare(samples.Channels[channel], moments, node, leakage[node], share, cancellation)
            ?? double.NaN;
        return input.Remember(("jk", taps, channel, leakage[node]), Compute);
    }

    private void AddOnset(StepSizeBounds bounds, SimulationOptions options, IProgress<double>? progress)
    {
        if (!IsSilent && (Safe() ?? bounds.MeanSquareJK) is { } start)
        {
            // Γ is already that of the rule.
            Algorithm tried = cooperation.IsAdaptive ? lms : lms with { Rule = null };
            bounds.Measured = BurstOnset.Find(
                network,
                input,
                taps,
                tried,
                start.Value,
                options,
                progress,
                cancellation
            );
        }

        if (bounds.Measured is null)
        {
            findings.Add(new OfBounds.NoOnset());
        }
    }

    private sealed record Recommendation(double? StepSize, Finding Reason);
}
