using DiffusionLms.Model;
using DiffusionLms.Numerics;

namespace DiffusionLms;

/// <summary>
/// The function g that pulls each weight towards zero. Derive from it, or call <see cref="FromFunction"/>: the refined
/// theory and the simulator need nothing more. It must be pure, since threads share it.
/// </summary>
public abstract class Attractor
{
    /// <summary>sign(w), with sign(0) = 0: the attractor of ZA and LZA.</summary>
    public static Attractor Sign { get; } = new ReweightedAttractor(0);

    /// <summary>
    /// The weights at which g jumps or has a kink, where the theory splits its integrals. Unless overridden, they are
    /// zero and whatever a numerical search finds between 1e-9 and 1e6 in size.
    /// </summary>
    public virtual IReadOnlyList<double> Breakpoints => field ??= BreakpointSearch.Find(Evaluate);

    internal FunctionTraits Traits => field ??= FunctionTraits.Of(Evaluate, () => Breakpoints);

    /// <summary>sign(w) / (1 + ε|w|): the attractor of RZA and LRZA.</summary>
    public static Attractor Reweighted(double epsilon) => new ReweightedAttractor(Guard.NotNegative(epsilon));

    /// <summary>sign(w) · exp(−ε|w|), from the exponential approximation of the l0 norm.</summary>
    public static Attractor Exponential(double epsilon) => new ExponentialAttractor(Guard.NotNegative(epsilon));

    /// <summary>sign(w) / (1 + ε|w|^(1 − p)), from the p-norm with 0 ≤ p ≤ 1.</summary>
    public static Attractor PNorm(double p, double epsilon) =>
        new PNormAttractor(
            p is >= 0 and <= 1 ? p : throw Guard.Refuse(nameof(p), p, "from 0 to 1"),
            Guard.NotNegative(epsilon)
        );

    /// <summary>sign(w) where ε|w| ≤ 1, and 0 beyond.</summary>
    public static Attractor Clipped(double epsilon) => new ClippedAttractor(Guard.Positive(epsilon));

    /// <summary>Any function of one weight.</summary>
    public static Attractor FromFunction(Func<double, double> pull) =>
        new FunctionAttractor(pull ?? throw new ArgumentNullException(nameof(pull)));

    /// <summary>g(w).</summary>
    public abstract double Evaluate(double weight);

    /// <summary>
    /// g of many weights, into a separate span of the same length. Override it with vector code for speed.
    /// </summary>
    public virtual void Evaluate(ReadOnlySpan<double> weights, Span<double> pulls)
    {
        for (int i = 0; i < weights.Length; i++)
        {
            pulls[i] = Evaluate(weights[i]);
        }
    }

    /// <summary>
    /// Refuses a function that is undefined where weights go, which would otherwise pass for divergence.
    /// </summary>
    internal Attractor Checked()
    {
        IEnumerable<double> sizes = Enumerable.Range(-36, 41).Select(quarter => Math.Pow(10, quarter / 4.0)).Reverse();
        foreach (double weight in sizes.SelectMany(size => new[] { size, -size }).Prepend(0))
        {
            double pull = Evaluate(weight);
            if (double.IsNaN(pull) || (double.IsInfinity(pull) && Math.Abs(weight) <= 1))
            {
                throw Refusal.Of(
                    Invariant(
                        $"The attractor is undefined at w = {weight:G3}. It must be finite for every weight: "
                            + $"use sign(w) for w / abs(w), and abs(w) under a root, power or logarithm."
                    )
                );
            }
        }

        return this;
    }

    private sealed class FunctionAttractor(Func<double, double> pull) : Attractor
    {
        public override double Evaluate(double weight) => pull(weight);
    }
}
