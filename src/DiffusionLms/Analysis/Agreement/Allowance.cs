using DiffusionLms.Model;
using DiffusionLms.Theory.Inputs;

namespace DiffusionLms.Analysis.Agreement;

/// <summary>How far, in dB, a model may be from the truth. docs/accuracy.md says where the figures come from.</summary>
internal sealed record Allowance(double Transient, double Steady)
{
    /// <summary>For what is exact but for rounding.</summary>
    public static readonly Allowance None = new(0.01, 0.01);

    private static readonly Allowance Attractor = new(0.5, 0.35);
    private static readonly Allowance AttractorUnderDrift = new(0.25, 0.25);
    private static readonly Allowance ErrorFunction = new(0.3, 0.15);
    private static readonly Allowance VariableStep = new(0.6, 0.6);
    private static readonly Allowance Proportionate = new(1.6, 0.35);
    private static readonly Allowance WhiteDelayLine = new(0.6, 0.3);
    private static readonly Allowance ColouredDelayLine = new(1.5, 0.3);

    private static readonly Allowance DelayLineModel = new(0.4, 0.1);

    public static Allowance For(Scenario scenario, Algorithm algorithm, TheoryModel model)
    {
        bool isDependent = scenario.Input is RecordedInput || scenario.HasDelayLine;
        Allowance?[] parts =
        [
            algorithm.ActiveAttractor is null ? null : Attractor,
            algorithm.ActiveAttractor is null || scenario.System.Drift == 0 ? null : AttractorUnderDrift,
            algorithm.Error is null ? null : ErrorFunction,
            algorithm.StepRule is null ? null : VariableStep,
            algorithm.Gradient is Gradient.Shaped { Proportion: not null } ? Proportionate : null,
        ];
        Allowance own = parts.OfType<Allowance>().DefaultIfEmpty(None).Aggregate((sum, part) => sum + part);
        if (model == TheoryModel.DelayLine)
        {
            return own + DelayLineModel;
        }

        return isDependent ? own + (InputMoments.Of(scenario).IsWhite ? WhiteDelayLine : ColouredDelayLine) : own;
    }

    public static Allowance operator +(Allowance a, Allowance b) => new(a.Transient + b.Transient, a.Steady + b.Steady);

    public Allowance AtLeast(double decibels) => new(Math.Max(Transient, decibels), Math.Max(Steady, decibels));
}
