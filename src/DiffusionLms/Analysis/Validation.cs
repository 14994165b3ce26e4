namespace DiffusionLms;

/// <summary>
/// Whether an observed learning curve agrees with what it is held to. Errors are in dB.
/// </summary>
public sealed class Validation
{
    internal Validation() { }

    /// <summary>The theory that was used.</summary>
    public TheoryModel Model { get; internal set; }

    /// <summary>Null if it cannot be told, as when the trials are too few, or rare ones carry the mean.</summary>
    public bool? Agrees { get; internal init; }

    /// <summary>The error over the last fifth of the curve.</summary>
    public double? SteadyErrorDb { get; internal init; }

    /// <summary>The size of the largest error of any stretch of the curve.</summary>
    public double? WorstErrorDb { get; internal init; }

    /// <summary>The index at which the first stretch that disagrees begins.</summary>
    public int? PartsAt { get; internal init; }

    /// <summary>
    /// Whether the curve was held to our theory or to our simulation. The errors are that minus the curve.
    /// </summary>
    public CurveSource HeldTo { get; internal set; } = CurveSource.Theory;

    /// <summary>What the curve was taken to measure.</summary>
    public CurveQuantity Quantity { get; internal set; }

    /// <summary>The share of the run from the curve's first point to its last.</summary>
    public double Coverage { get; internal set; } = 1;

    /// <summary>
    /// Where theory and simulation part on a delay line: its simulation minus that of independent regressors, in dB,
    /// where that is largest.
    /// </summary>
    public double? IndependenceCostDb { get; internal set; }

    /// <summary>The usual mistakes that would give the observed curve, best fit first.</summary>
    public IReadOnlyList<string> Explanations { get; internal set; } = [];

    /// <summary>The verdict in words, then whatever qualifies it.</summary>
    public IReadOnlyList<string> Notes => Finding.Texts(Findings);

    /// <summary>The <see cref="Notes"/>, each with its code.</summary>
    public IReadOnlyList<Finding> Findings { get; internal init; } = [];
}
