using DiffusionLms.Analysis.StepSizes;
using DiffusionLms.Model;
using DiffusionLms.Theory.Bounds;

namespace DiffusionLms;

/// <summary>
/// Limits on a step size that all nodes share. They hold for ATC and CTA, and a bounded attractor does not move them.
/// Which of them exist depends on the <see cref="Kind"/>, and the formulas below are those for LMS. All but <see
/// cref="Guaranteed"/> and <see cref="Measured"/> assume independent regressors, which a delay line does not have.
/// Where one is null, <see cref="Notes"/> says why.
/// </summary>
public sealed class StepSizeBounds
{
    internal StepSizeBounds() { }

    /// <summary>What can be said of the algorithm's stability.</summary>
    public LimitKind Kind { get; internal init; }

    /// <summary>
    /// The limit that applies: the exact mean-square one for LMS and NLMS, that on the largest step of a rule, or that
    /// of a node on its own near the solution.
    /// </summary>
    public StepSizeLimit? Limit
    {
        get => field ?? NetworkMeanSquare;
        internal set;
    }

    /// <summary>(41) as printed, (2 − γ)/λmax. It is a slip; see <see cref="Mean"/>.</summary>
    public StepSizeLimit? MeanPrinted { get; internal set; }

    /// <summary>2/(λmax + γ): below it, the mean weights converge on any network.</summary>
    public StepSizeLimit? Mean { get; internal set; }

    /// <summary>1/λmax(J⁻¹K), the first half of (46): the mean-square limit of the nodes on their own.</summary>
    public StepSizeLimit? MeanSquareJK { get; internal set; }

    /// <summary>1/max λ(H), the second half of (46), which is never the smaller.</summary>
    public StepSizeLimit? MeanSquareH { get; internal set; }

    /// <summary>(47) as printed: the least of <see cref="MeanPrinted"/> and the halves of (46).</summary>
    public StepSizeLimit? Combined { get; internal set; }

    /// <summary>The exact limit for the mean, with Γ taken into account.</summary>
    public StepSizeLimit? NetworkMean { get; internal set; }

    /// <summary>The exact limit for the mean square, with Γ taken into account.</summary>
    public StepSizeLimit? NetworkMeanSquare { get; internal set; }

    /// <summary>For a recording, 2/(max‖u‖² + γ): up to it, no linear step can lengthen the error.</summary>
    public StepSizeLimit? Guaranteed { get; internal set; }

    /// <summary>The onset of bursts in simulation, if it was asked for.</summary>
    public BurstOnset? Measured { get; internal set; }

    /// <summary>One step size to start from. For a delay line it never rests on independent regressors.</summary>
    public double? Recommended { get; internal set; }

    /// <summary>Why that one.</summary>
    public string RecommendationReason { get; internal set; } = "";

    /// <summary>Why a limit is missing, and what to know about the input.</summary>
    public IReadOnlyList<string> Notes => Finding.Texts(Findings);

    /// <summary>The <see cref="Notes"/>, each with its code.</summary>
    public IReadOnlyList<Finding> Findings { get; internal set; } = [];

    internal Regressors Regressors { get; init; }

    /// <summary>Whether the network can be less stable than every one of its nodes alone.</summary>
    internal bool IsRiskier { get; set; }

    /// <summary>
    /// The lesser of the mean-square limits of the network and of its nodes; null if the network's is needed and
    /// missing.
    /// </summary>
    internal StepSizeLimit? LeastMeanSquare =>
        IsRiskier && NetworkMeanSquare is null
            ? null
            : new[] { NetworkMeanSquare, MeanSquareJK }.MinBy(limit => limit?.Value);

    /// <summary>What is true at any step, for the kinds with no exact limit.</summary>
    internal Finding? Statement { get; init; }

    /// <summary>The exact test, for steps that differ between nodes; null where there is none.</summary>
    internal Func<Algorithm, bool?>? IsStable { get; set; }

    /// <summary>Computes the limits of LMS.</summary>
    /// <param name="network">The nodes and Γ.</param>
    /// <param name="input">The regressors.</param>
    /// <param name="taps">M.</param>
    /// <param name="leakage">γ; 0 if null.</param>
    /// <param name="measure">
    /// If given, the onset of bursts is also measured, with this seed and number of threads.
    /// </param>
    /// <param name="progress">Told the share of the work that is done.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static StepSizeBounds Compute(
        Network network,
        InputSignal input,
        int taps,
        PerNode? leakage = null,
        SimulationOptions? measure = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        input.Check(network.NodeCount, Guard.InRange(taps, 1, Limits.Taps));
        leakage = Guard.Each(leakage ?? 0, Guard.NotNegative, nameof(leakage));
        Guard.OneOrEachNode(leakage.Values.Count, network.NodeCount, nameof(leakage));
        var lms = new Algorithm(Strategy.AdaptThenCombine, 1) { Leakage = leakage };
        return new BoundsLadder(new Cooperation(network, lms), lms, input, taps, cancellation).Climb(measure, progress);
    }

    /// <summary>
    /// Computes the limits of any algorithm that they <see cref="ApplyTo"/>. A scenario converts to a subject.
    /// </summary>
    public static StepSizeBounds Of(
        BoundsSubject subject,
        Algorithm algorithm,
        SimulationOptions? measure = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        if (!ApplyTo(algorithm))
        {
            throw Refusal.Of("There are no limits for an affine projection, which needs μ below 2.");
        }

        subject.Check(algorithm);
        var regime = new Regime(subject, algorithm);
        return regime.Kind == LimitKind.Lms
            ? new BoundsLadder(
                regime.Cooperation,
                algorithm.LinearCore,
                subject.FilterInput,
                subject.Taps,
                cancellation
            ).Climb(measure, progress)
            : new VariantLadder(subject, algorithm, regime, cancellation).Climb(measure, progress);
    }

    /// <summary>
    /// Whether there are limits for this kind of algorithm. There are for all but the affine projection.
    /// </summary>
    public static bool ApplyTo(Algorithm algorithm) => algorithm.Gradient is not Gradient.Projected;

    /// <summary>Where an algorithm's step stands among its limits, which are null if they do not apply to it.</summary>
    public static Finding Standing(StepSizeBounds? bounds, Algorithm algorithm) => StepStanding.Of(bounds, algorithm);
}
