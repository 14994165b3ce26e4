using DiffusionLms.Model;
using DiffusionLms.Theory;

namespace DiffusionLms.Benchmarks;

/// <summary>One seeded random scenario of the study of variants.</summary>
public sealed record VariantCase(
    int Seed,
    string Kind,
    string Noise,
    Scenario Scenario,
    Algorithm Algorithm,
    string Details
)
{
    public static readonly string[] Kinds =
    [
        "nlms",
        "sign",
        "lmf",
        "mcc",
        "huber",
        "lncosh",
        "normalised huber",
        "vss",
        "ipnlms",
    ];

    private const int MostIterations = 40_000;

    private static readonly string[] Noises = ["gaussian", "uniform", "laplace", "impulses", "stable"];

    /// <summary>
    /// Draws 1–10 nodes, 4–32 taps (16 on coloured input) of which up to a half are active, an SNR of 10–30 dB (0–10
    /// for LMF), and a step that acts near the solution as 0.03–0.5 of the limit of LMS or NLMS does. Half have an
    /// attractor, of 0.01–1 times the gradient noise. The run is twice as long as the theory takes to settle.
    /// </summary>
    public static VariantCase Draw(int seed, Regressors regressors)
    {
        var dice = new Dice(seed, stream: 2);
        string kind = Kinds[seed % Kinds.Length];
        int nodes = 1 + dice.Below(10);
        double ar1 = dice.Below(2) == 0 ? 0 : dice.Between(0.2, 0.8);
        int taps = 4 + dice.Below(ar1 == 0 ? 29 : 13);
        double[] powers = [.. Enumerable.Range(0, nodes).Select(_ => dice.Between(0.5, 1.5))];
        double level = kind == "lmf" ? dice.LogBetween(0.1, 1) : dice.LogBetween(0.001, 0.1);

        // LMF runs away on an impulse, and an unbounded error function has no finite MSD in stable noise.
        string noiseKind = Noises[
            dice.Below(
                kind switch
                {
                    "lmf" => 3,
                    "nlms" or "vss" or "ipnlms" => 4,
                    _ => 5,
                }
            )
        ];
        NoiseModel noise = DrawNoise(dice, noiseKind, [.. powers.Select(_ => level * dice.Between(0.5, 1.5))]);
        double[] weights = dice.SparseWeights(taps);
        double norm = Math.Sqrt(weights.Sum(w => w * w));
        var network = Network.Random(nodes, seed, (CombinationRule)dice.Below(3));
        var input = InputSignal.Gaussian(powers, ar1, regressors);
        Scenario scenario = new Scenario(
            network,
            input,
            0,
            new UnknownSystem(weights.Select(w => w / norm)),
            500
        ).WithNoise(noise);

        double share = dice.LogBetween(0.03, 0.5);
        Algorithm algorithm = DrawAlgorithm(dice, kind, scenario, level, share) with
        {
            Strategy = (Strategy)dice.Below(2),
        };
        double pull = dice.Below(2) == 0 ? 0 : dice.LogBetween(0.01, 1);
        algorithm = algorithm with
        {
            Attraction = pull * TypicalUpdate.Of(scenario, algorithm, new NodeParameters(algorithm, nodes)).Kick,
            Attractor = Attractor.Reweighted(dice.Below(3) == 0 ? 0 : dice.LogBetween(1, 50)),
        };
        string details = $"{nodes} × {taps}, ar1 {ar1:F2}, noise {level:G2}, step {share:F2}, pull {pull:F2}";
        return new VariantCase(seed, kind, noiseKind, Settling(scenario, algorithm), algorithm, details);
    }

    public override string ToString() => $"seed {Seed}: {Kind}, {Noise}, {Details}, {Scenario.Iterations} updates";

    private static NoiseModel DrawNoise(Dice dice, string kind, double[] variances)
    {
        double alpha = dice.Between(1, 1.9);
        return kind switch
        {
            "uniform" => NoiseModel.Uniform(variances),
            "laplace" => NoiseModel.Laplace(variances),
            "impulses" => NoiseModel
                .Gaussian(variances)
                .WithImpulses(dice.LogBetween(0.01, 0.1), variances.Average() * dice.LogBetween(30, 1000)),
            "stable" => NoiseModel.Stable(alpha, variances.Select(v => Math.Pow(v / 2, alpha / 2)).ToArray()),
            _ => NoiseModel.Gaussian(variances),
        };
    }

    internal static Algorithm DrawAlgorithm(Dice dice, string kind, Scenario scenario, double level, double share)
    {
        var alone = Network.FromLinks(scenario.Nodes, []);
        double mu = share * StepSizeBounds.Compute(alone, scenario.Input, scenario.Taps).MeanSquareJK!.Value;
        var lms = new Algorithm(Strategy.AdaptThenCombine, mu);
        Algorithm nlms = lms with { StepSize = 2 * share, Normalization = 0.001 };
        double deviation = Math.Sqrt(level);
        double lambda = 1 / (deviation * dice.LogBetween(1, 10));
        double forget = 1 - dice.LogBetween(0.005, 0.05);
        double power = scenario.NoiseVariance.Values.Average();
        return kind switch
        {
            "lms" => lms,
            "nlms" => nlms,
            "sign" => lms with { Error = ErrorFunction.Sign, StepSize = mu * deviation },

            // The first errors, of power 1 + σ²_v, set its step.
            "lmf" => lms with { Error = ErrorFunction.Cube, StepSize = mu / (15 * (1 + level)) },
            "mcc" => lms with { Error = ErrorFunction.Correntropy(dice.LogBetween(0.5, 3)) },
            "huber" => lms with { Error = ErrorFunction.Huber(deviation * dice.LogBetween(1, 10)) },
            "lncosh" => lms with { Error = ErrorFunction.LnCosh(lambda), StepSize = mu / lambda },
            "normalised huber" => nlms with { Error = ErrorFunction.Huber(deviation * dice.LogBetween(1, 10)) },

            // In the noise alone, its step settles at 0.05–0.5 of μ.
            "vss" => lms with
            {
                StepRule = StepRule.KwongJohnston(forget, (1 - forget) * mu * dice.LogBetween(0.05, 0.5) / power),
            },
            _ => nlms with { Proportionate = dice.Between(-0.75, 0.5) },
        };
    }

    private static Scenario Settling(Scenario scenario, Algorithm algorithm)
    {
        const double Settled = 0.01;
        while (2 * scenario.Iterations < MostIterations)
        {
            Prediction prediction = Predictor.Predict(scenario, algorithm);
            scenario = scenario.With(iterations: 2 * scenario.Iterations);
            if (Math.Abs(prediction.Msd![^1] / prediction.SteadyMsd - 1 ?? 1) < Settled)
            {
                break;
            }
        }

        return scenario;
    }
}
