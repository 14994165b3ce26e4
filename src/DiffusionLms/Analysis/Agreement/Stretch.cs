namespace DiffusionLms.Analysis.Agreement;

/// <summary>One stretch of a comparison, from its first iteration to its last. The rest is in dB.</summary>
internal sealed record Stretch(int First, int Last)
{
    /// <summary>The reference minus the observed curve.</summary>
    public required double Gap { get; init; }

    public required SamplingError SamplingError { get; init; }

    public required double Model { get; init; }

    public double Allowed => SamplingError.Most + Model;

    /// <summary>The gap over what is allowed.</summary>
    public double Excess => double.IsFinite(Gap) ? Math.Abs(Gap) / Allowed : double.PositiveInfinity;

    public bool Fails => Excess > 1;
}
