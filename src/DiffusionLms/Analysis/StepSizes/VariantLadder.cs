using DiffusionLms.Findings;
using DiffusionLms.Model;
using DiffusionLms.Theory.Bounds;
using DiffusionLms.Theory.Inputs;

namespace DiffusionLms.Analysis.StepSizes;

/// <summary>Works out the <see cref="StepSizeBounds"/> of an algorithm that the paper's limits do not cover.</summary>
internal sealed class VariantLadder(
    BoundsSubject subject,
    Algorithm algorithm,
    Regime regime,
    CancellationToken cancellation
)
{
    private readonly Network network = subject.Network;
    private readonly List<Finding> findings = [];
    private readonly double headroom = regime.Headroom;

    private InputMoments Moments => InputMoments.Of(subject.FilterInput, subject.Taps);

    public StepSizeBounds Climb(SimulationOptions? measure, IProgress<double>? progress)
    {
        var bounds = new StepSizeBounds
        {
            Kind = regime.Kind,
            Statement = regime.Statement(),
            Findings = findings,
            Regressors = subject.Input.Regressors,
            RecommendationReason = new OfLimit.NoRecommendation().Text,
        };
        switch (bounds.Kind)
        {
            case LimitKind.NoFiniteMsd:
                bounds.RecommendationReason = "";
                return bounds;
            case LimitKind.Normalized:
                AddNormalized(bounds);
                break;
            case LimitKind.LargestStep:
                bounds.Limit = Least(k => headroom * regime.SafeStep(k));
                break;
            case LimitKind.NearSolution or LimitKind.CanDiverge:
                AddNearSolution(bounds);
                break;
        }

        AddOnset(bounds, measure, progress);
        progress?.Report(1);
        return bounds;
    }

    /// <summary>Null if any node has no limit to give, or none has a finite one.</summary>
    private StepSizeLimit? Least(Func<int, double?> limitOfNode)
    {
        double Limit(int k)
        {
            cancellation.ThrowIfCancellationRequested();
            return limitOfNode(k) ?? double.NaN;
        }

        (int node, double value) = Enumerable
            .Range(0, network.NodeCount)
            .Select(Limit)
            .Index()
            .MinBy(limit => limit.Item);
        return value is > 0 and < double.PositiveInfinity ? new StepSizeLimit(value, node) : null;
    }

    private void AddNormalized(StepSizeBounds bounds)
    {
        bounds.Guaranteed = Least(k => headroom * regime.Guarantee(k));
        if (subject.Input is RecordedInput)
        {
            findings.Add(new OfBounds.OnlyGuaranteed());
        }
        else
        {
            LinearNode Node(int k) =>
                LinearNode.Of(Moments.Eigenvalues(k), algorithm.Normalization, algorithm.Leakage[k]);
            bounds.Mean = Least(k => Node(k).MeanLimit);
            bounds.MeanSquareJK = Least(k => Node(k).MeanSquareLimit());
            findings.AddRange(
                new NetworkRungs(regime.Cooperation, algorithm, subject.FilterInput, subject.Taps, cancellation).AddTo(
                    bounds
                )
            );
        }

        // A network can be stable beyond its nodes' own limit, but converges no faster there.
        StepSizeLimit? exact = bounds.Regressors == Regressors.Independent ? bounds.LeastMeanSquare : null;
        Finding reason = (exact, bounds.Guaranteed) switch
        {
            (not null, _) => new OfBounds.HalfTheLeastLimit(),
            (_, not null) => new OfLimit.HalfTheGuarantee(),
            _ => new OfBounds.NoSafeStep(),
        };
        bounds.Recommended = (exact ?? bounds.Guaranteed) is { } limit ? Wording.RoundDown(limit.Value / 2) : null;
        bounds.RecommendationReason = reason.Text;
    }

    private void AddNearSolution(StepSizeBounds bounds)
    {
        if (regime.LacksExperiment)
        {
            findings.Add(new OfLimit.NeedsExperiment());
        }
        else if (algorithm.StepRule is null && headroom == 1)
        {
            bounds.Limit = Least(k => regime.NearSolution(k)?.MeanSquareLimit());
            findings.AddRange(bounds.Limit is null ? [new OfLimit.NoLocalLimit()] : []);
        }
    }

    private void AddOnset(StepSizeBounds bounds, SimulationOptions? measure, IProgress<double>? progress)
    {
        if (measure is null)
        {
            findings.Add(new OfBounds.NotMeasured());
        }
        else if (subject is { Noise: { } noise, System: { } system })
        {
            var scenario = new Scenario(subject.Network, subject.Input, 0, system.Stage(0), 1).WithNoise(noise);
            bounds.Measured = BurstOnset.OfFailure(scenario, algorithm, measure, progress, cancellation);
            findings.AddRange(bounds.Measured is null ? [new OfBounds.NoOnset()] : []);
        }
        else if (!findings.Contains(new OfLimit.NeedsExperiment()))
        {
            findings.Add(new OfLimit.NeedsExperiment());
        }
    }
}
