#if HAS_VARIANTS
using DiffusionLms.IO;

namespace DiffusionLms.Released;

/// <summary>What the second release added: variants, other noise, real networks and the delay-line model.</summary>
internal static class VariantResults
{
    private static readonly Algorithm Plain = new(Strategy.AdaptThenCombine, stepSize: 0.04);

    private static readonly Algorithm[] Algorithms =
    [
        Plain with
        {
            StepSize = 0.4,
            Normalization = 0.01,
            Leakage = 0.01,
        },
        Plain with
        {
            StepSize = 0.3,
            Normalization = 0.01,
            Proportionate = -0.5,
        },
        Plain with
        {
            StepSize = 0.4,
            Projection = new AffineProjection(order: 3, regularization: 0.1),
        },
        Plain with
        {
            Error = ErrorFunction.Huber(0.5),
            Activity = 0.7,
        },
        Plain with
        {
            Error = PartExpression.Error("e / (1 + e^2)"),
            Strategy = Strategy.CombineThenAdapt,
        },
        Plain with
        {
            StepRule = StepRule.KwongJohnston(forget: 0.95, learn: 0.01),
            Share = 0.5,
        },
        Plain with
        {
            Strategy = Strategy.Consensus,
            Attraction = 3e-4,
            Attractor = Attractor.Exponential(5),
        },
        Plain with
        {
            Gradients = CombinationRule.Uniform,
        },
        Plain with
        {
            Rule = CombinationRule.Adaptive,
        },
        Plain with
        {
            Update = PartExpression.Update("w = w + mu * e * sign(u)"),
        },
    ];

    public static void Print()
    {
        var system = new UnknownSystem([0, 1, 0, -0.4, 0]);
        var line = new Scenario(Network.Star(3), InputSignal.Gaussian(1, ar1: 0.5), 0.05, system, iterations: 200);
        var lossy = new Scenario(
            Network.Line(3).WithLinkFaults(failure: 0.2, noise: 1e-5),
            InputSignal.Filtered(variance: 1, b: [1, 0.5], a: [1], Regressors.Independent),
            noiseVariance: 0,
            system.WithDrift(1e-5),
            iterations: 200
        ).WithNoise(NoiseModel.Laplace(0.05).WithImpulses(probability: 0.02, variance: 1));
        foreach (Scenario scenario in new[] { line, lossy })
        {
            Array.ForEach(Algorithms, algorithm => Results.Print(scenario, algorithm));
            foreach (Algorithm algorithm in Algorithms.Where(each => each.Projection is null))
            {
                var bounds = StepSizeBounds.Of(scenario, algorithm);
                Console.WriteLine($"limits {OrNull(bounds.Limit?.Value)} {OrNull(bounds.Recommended)}");
            }
        }

        Results.Line("delay line", [.. Predictor.Predict(line, Plain, TheoryModel.DelayLine).Msd!], "E7");
        Tuning tuning = Tuner.Tune(line, values => Plain with { StepSize = values[0] }, [SearchRange.Near("mu", 0.04)]);
        Results.Line("tuned", [.. tuning.Values], "E3");
    }

    private static string OrNull(double? value) => value is null ? "null" : FormattableString.Invariant($"{value:E6}");
}
#endif
