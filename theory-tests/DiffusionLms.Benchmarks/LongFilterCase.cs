using DiffusionLms.Model;
using DiffusionLms.Theory;

namespace DiffusionLms.Benchmarks;

/// <summary>One seeded random delay line of the long-filter study.</summary>
public sealed record LongFilterCase(string Kind, Scenario Scenario, Algorithm Algorithm, string Details)
{
    /// <summary>The most weights for which a full covariance is drawn, which keeps the study to minutes.</summary>
    private const int MostFullWeights = 200;

    /// <summary>The same for a proportionate gain, which needs eigenvectors at each update.</summary>
    private const int MostProportionateWeights = 64;

    /// <summary>A run lasts this many times the taps.</summary>
    private const int Lengths = 20;

    private static readonly string[] Kinds = ["lms", "lms", "lms", "nlms", "nlms", .. VariantCase.Kinds];

    /// <summary>Those of a real network.</summary>
    public string[] Ingredients { get; private init; } = [];

    /// <summary>
    /// Draws 1–10 nodes, of which a quarter are alone, and white input or AR(1) up to 0.9. A normalised step is 0.1 to
    /// 1.2, and any other acts as 0.15 to 1.5 times the recommended step of LMS. The system is sparse, dense, or dies
    /// away like an echo. A third have a leak, and a third an attractor.
    /// </summary>
    public static LongFilterCase Draw(int seed, int leastTaps, int mostTaps)
    {
        var dice = new Dice(seed, stream: 6);
        string kind = Kinds[seed % Kinds.Length];
        int nodes = dice.Below(4) == 0 ? 1 : 2 + dice.Below(9);
        int taps = (int)dice.LogBetween(leastTaps, mostTaps + 1);
        double ar1 = dice.Below(4) == 0 ? 0 : dice.Between(0.1, 0.9);
        ar1 = kind == "ipnlms" && nodes * taps > MostProportionateWeights ? 0 : ar1;
        double[] powers = [.. Enumerable.Range(0, nodes).Select(_ => dice.Between(0.5, 1.5))];
        double level = kind == "lmf" ? dice.LogBetween(0.1, 1) : dice.LogBetween(0.001, 0.1);
        var scenario = new Scenario(
            Network.Random(nodes, seed, (CombinationRule)dice.Below(3)),
            InputSignal.Gaussian(powers, ar1),
            level,
            DrawSystem(dice, taps),
            Math.Max(600, Lengths * taps)
        );

        bool isNormalised = kind is "nlms" or "normalised huber" or "ipnlms";
        double step = isNormalised ? dice.Between(0.1, 1.2) : dice.Between(0.15, 1.5);
        var alone = StepSizeBounds.Compute(Network.FromLinks(nodes, []), scenario.Input, taps);
        double share = isNormalised ? step / 2 : step * alone.Recommended!.Value / alone.MeanSquareJK!.Value;
        Algorithm algorithm = VariantCase.DrawAlgorithm(dice, kind, scenario, level, share) with
        {
            Strategy = (Strategy)dice.Below(2),
            Leakage = dice.Below(3) == 0 ? dice.LogBetween(1e-4, 1e-2) / (isNormalised ? taps : 1) : 0,
        };
        bool attracts = dice.Below(3) == 0 && (ar1 == 0 || nodes * taps <= MostFullWeights);
        double pull = attracts ? dice.LogBetween(0.01, 1) : 0;
        algorithm = algorithm with
        {
            Attraction = pull * TypicalUpdate.Of(scenario, algorithm, new NodeParameters(algorithm, nodes)).Kick,
            Attractor = Attractor.Reweighted(dice.Below(3) == 0 ? 0 : dice.LogBetween(1, 50)),
        };
        string details = $"seed {seed}: {kind}, {nodes} × {taps}, ar1 {ar1:F2}, step {step:F2}, pull {pull:F2}";
        return new LongFilterCase(kind, scenario, algorithm, details);
    }

    /// <summary>The same on 2 nodes or more, with a mixture of the ingredients of a real network.</summary>
    public static LongFilterCase DrawNetwork(int seed)
    {
        const int SeedsEach = 100;
        static bool Fits(LongFilterCase line) =>
            line.Scenario.Nodes > 1
            && line.Kind is "lms" or "nlms"
            && line.Scenario.Nodes * line.Scenario.Taps <= MostFullWeights;
        LongFilterCase plain = Enumerable
            .Range(SeedsEach * seed, SeedsEach)
            .Select(each => Draw(each, 16, 64))
            .First(Fits);
        NetworkCase mixed = Enumerable
            .Range(SeedsEach * seed, SeedsEach)
            .Select(each => NetworkCase.Mix(plain.Scenario, plain.Algorithm, each))
            .First(each => !each.Algorithm.SharesGradients);
        string details = $"{plain.Details}, {string.Join(", ", mixed.Ingredients)}";
        return new LongFilterCase(plain.Kind, mixed.Scenario, mixed.Algorithm, details)
        {
            Ingredients = mixed.Ingredients,
        };
    }

    private static UnknownSystem DrawSystem(Dice dice, int taps)
    {
        int shape = dice.Below(3);
        double Weight(int tap) => dice.Between(-1, 1) * (shape == 1 ? 1 : Math.Exp(-4.0 * tap / taps));
        double[] weights = shape == 0 ? dice.SparseWeights(taps) : [.. Enumerable.Range(0, taps).Select(Weight)];
        double norm = Math.Sqrt(weights.Sum(w => w * w));
        return new UnknownSystem(weights.Select(w => w / norm));
    }
}
