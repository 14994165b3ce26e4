using System.Collections.Concurrent;
using DiffusionLms.Model;

namespace DiffusionLms;

/// <summary>
/// A variable step: after each update, it gives a node's next step from its present one and its error. The step starts
/// at μ. The rule must be pure, since threads share it, and must never give a negative step.
/// </summary>
public abstract class StepRule
{
    private readonly ConcurrentDictionary<double, StepTraits> traits = new();

    /// <summary>The rule as an expression in step, e and mu for a scenario file, or null if it has none.</summary>
    public virtual string? Formula => null;

    /// <summary>
    /// forget · step + learn · e², held between <paramref name="least"/> and μ (Kwong and Johnston, 1992).
    /// </summary>
    public static StepRule KwongJohnston(double forget, double learn, double least = 0) =>
        new KwongJohnstonRule(
            forget is >= 0 and <= 1 ? forget : throw Guard.Refuse(nameof(forget), forget, "from 0 to 1"),
            Guard.NotNegative(learn),
            Guard.NotNegative(least)
        );

    /// <summary>Any function of the present step and the error.</summary>
    public static StepRule FromFunction(Func<double, double, double> next) =>
        new FunctionRule(next ?? throw new ArgumentNullException(nameof(next)));

    /// <summary>The next step, given the present one, the error, and the node's μ.</summary>
    public abstract double Evaluate(double present, double e, double mu);

    /// <summary>The same for many, into a separate span. Override it with vector code for speed.</summary>
    public virtual void Evaluate(
        ReadOnlySpan<double> steps,
        ReadOnlySpan<double> errors,
        ReadOnlySpan<double> mus,
        Span<double> results
    )
    {
        for (int i = 0; i < steps.Length; i++)
        {
            results[i] = Evaluate(steps[i], errors[i], mus[i]);
        }
    }

    /// <summary>How an error message names the rule.</summary>
    public override string ToString() => "The step rule";

    internal StepTraits TraitsAt(double mu) => traits.GetOrAdd(mu, _ => StepProbe.TraitsOf(this, mu));

    private sealed class FunctionRule(Func<double, double, double> next) : StepRule
    {
        public override double Evaluate(double present, double e, double mu) => next(present, e);
    }
}
