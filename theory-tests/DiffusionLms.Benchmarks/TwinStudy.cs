using DiffusionLms.IO;
using static System.FormattableString;

namespace DiffusionLms.Benchmarks;

/// <summary>How often a tuned comparison finds an algorithm ahead of itself.</summary>
public static class TwinStudy
{
    /// <summary>A name, its other keys, the same as a typed line, and a usual step.</summary>
    private static readonly (string Name, string Keys, string Update, double Mu)[] Twins =
    [
        ("lms", "", "w + mu * e * u", 0.02),
        ("nlms", "", "w + mu * e * u / (0.001 + dot(u, u))", 0.3),
        ("sign", "", "w + mu * sign(e) * u", 0.004),
        ("huber", "limit = 0.3", "w + mu * max(-limit, min(e, limit)) * u", 0.02),
        ("za", "rho = 0.0001", "w + mu * e * u - rho * sign(w)", 0.02),
        ("rza", "rho = 0.0002\nepsilon = 10", "w + mu * e * u - rho * sign(w) / (1 + epsilon * abs(w))", 0.02),
    ];

    public static void Run(int cases)
    {
        TunedComparison[] all = [.. Dice.ForEachSeed(cases, seed => Compare(seed))];
        foreach (IGrouping<string, TunedComparison> group in all.GroupBy(each => each.Verdict.Code))
        {
            Console.WriteLine($"{group.Key}: {group.Count()} of {cases}");
        }

        LevelDifference[] gaps =
        [
            .. all.SelectMany(each => each.AboveLowest).OfType<LevelDifference>().Where(gap => gap.HalfWidth > 0),
        ];
        Console.WriteLine($"The gaps (median, 95%, worst): {Gaps.Cells(gaps.Select(gap => gap.Decibels))}");
        Console.WriteLine($"The intervals' half-widths: {Gaps.Cells(gaps.Select(gap => gap.HalfWidth))}");
        foreach ((int index, TunedComparison odd) in all.Index().Where(each => each.Item.Verdict.Code != "too-close"))
        {
            Console.WriteLine($"seed {index + 1}: {odd.Verdict.Text}");
        }
    }

    /// <summary>
    /// A named algorithm and its typed twin, which starts from another step and writes it in other units. A third of
    /// the systems drift, and half of the inputs are delay lines.
    /// </summary>
    /// <param name="seed">Fixes the scenario.</param>
    /// <param name="handicap">A jitter that is planted in the twin's step, as a share of it.</param>
    public static TunedComparison Compare(int seed, double handicap = 0)
    {
        var dice = new Dice(seed, stream: 5);
        (string name, string keys, string update, double mu) = Twins[seed % Twins.Length];
        double unit = dice.LogBetween(0.3, 3);
        update = update.Replace(
            "mu *",
            Invariant($"{unit} * (1 + {handicap} * sin(i * i)) * mu *"),
            StringComparison.Ordinal
        );
        double[] weights = dice.SparseWeights(4 + dice.Below(9));
        string regressors = dice.Below(2) == 0 ? "independent" : "delay-line";
        double drift = dice.Below(3) == 0 ? 1e-5 : 0;
        ScenarioFile file = ScenarioFile.Parse(
            Invariant(
                $$"""
                iterations = 1200
                network = { shape = "random", nodes = {{1 + dice.Below(4)}}, seed = {{seed}} }
                input = { variance = 1, ar1 = {{dice.Between(0, 0.6):F2}}, regressors = "{{regressors}}" }
                noise = { variance = {{dice.LogBetween(0.003, 0.05):G3}} }
                system = { weights = {{MixtureExperiment.List(weights)}}, normalize = true, drift = {{drift}} }
                [[algorithm]]
                name = "atc-{{name}}"
                mu = {{mu}}
                {{keys}}
                [[algorithm]]
                name = "atc-custom"
                mu = {{mu * dice.LogBetween(0.6, 1.6) / unit}}
                update = "w = {{update}}"
                {{keys}}
                """
            )
        );
        static Rival Enter(NamedAlgorithm curve) =>
            new(
                curve.Label,
                values => curve.With(curve.TunableKeys.Zip(values).ToDictionary()).Algorithm,
                [.. curve.TunableKeys.Select(curve.CommonRangeOf)]
            );
        return TunedComparison.Of(
            file.Scenario,
            [.. file.Algorithms.Select(Enter)],
            options: new SimulationOptions { Seed = seed, Threads = 1 }
        );
    }
}
