using DiffusionLms.Model;
using DiffusionLms.Numerics;

namespace DiffusionLms;

/// <summary>
/// The function f that takes the place of the error e in the update. Derive from it, or call <see
/// cref="FromFunction"/>: the refined theory and the simulator need nothing more. It need not be odd. It must be pure,
/// since threads share it.
/// </summary>
public abstract class ErrorFunction
{
    /// <summary>sign(e), with sign(0) = 0.</summary>
    public static ErrorFunction Sign { get; } = new SignError();

    /// <summary>e³: the least mean fourth filter.</summary>
    public static ErrorFunction Cube { get; } = new CubedError();

    /// <summary>f as an expression in e for a scenario file, or null if it has none.</summary>
    public virtual string? Formula => null;

    /// <summary>Zero, and the jumps and kinks that a search finds. The theory splits its integrals there.</summary>
    internal virtual IReadOnlyList<double> Breakpoints => field ??= BreakpointSearch.Find(Evaluate);

    internal FunctionTraits Traits => field ??= FunctionTraits.Of(Evaluate, () => Breakpoints);

    /// <summary>e · exp(−e² / 2σ²): the maximum correntropy filter.</summary>
    public static ErrorFunction Correntropy(double sigma) => new CorrentropyError(Guard.Positive(sigma));

    /// <summary>e, cut off at ± the limit.</summary>
    public static ErrorFunction Huber(double limit) => new HuberError(Guard.Positive(limit));

    /// <summary>tanh(λe), the slope of ln cosh(λe) / λ.</summary>
    public static ErrorFunction LnCosh(double lambda) => new LnCoshError(Guard.Positive(lambda));

    /// <summary>Any function of one error.</summary>
    public static ErrorFunction FromFunction(Func<double, double> shape) =>
        new FunctionError(shape ?? throw new ArgumentNullException(nameof(shape)));

    /// <summary>f(e).</summary>
    public abstract double Evaluate(double e);

    /// <summary>
    /// f of many errors, into a separate span of the same length. Override it with vector code for speed.
    /// </summary>
    public virtual void Evaluate(ReadOnlySpan<double> errors, Span<double> results)
    {
        for (int i = 0; i < errors.Length; i++)
        {
            results[i] = Evaluate(errors[i]);
        }
    }

    private sealed class FunctionError(Func<double, double> shape) : ErrorFunction
    {
        public override double Evaluate(double e) => shape(e);
    }
}
