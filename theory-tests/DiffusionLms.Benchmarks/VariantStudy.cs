using DiffusionLms.Analysis.Agreement;
using DiffusionLms.Shared;

namespace DiffusionLms.Benchmarks;

/// <summary>The refined model against simulation, for the named variants in every kind of noise.</summary>
internal static class VariantStudy
{
    private const int Trials = 800;

    public static void Run(int cases, params Regressors[] kinds)
    {
        foreach (Regressors regressors in kinds)
        {
            Outcome[] all = [.. Dice.ForEachSeed(cases, seed => Measure(VariantCase.Draw(seed, regressors)))];
            Outcome[] shaped = [.. all.Where(outcome => outcome.Case.Kind is not ("vss" or "ipnlms"))];
            Console.WriteLine(
                $"\n{regressors}: the simulations' standard error is "
                    + $"{Gaps.Quantile(all.Select(outcome => outcome.Sampling), 0.5):F3} dB at the median; "
                    + $"{all.Count(outcome => !outcome.IsSettled)} had not settled, and are compared over the last "
                    + $"fifth.\n"
            );
            Console.WriteLine(
                "| Scenarios | Number | Steady: median | 95% | Worst | Curve: median | 95% | Worst | "
                    + "Validate disagrees |\n|---|---|---|---|---|---|---|---|---|"
            );
            Row("error functions and normalisation", shaped);
            Row("variable or proportionate step", all.Except(shaped));
            Rows(all, outcome => outcome.Case.Kind);
            Rows(all, outcome => $"{outcome.Case.Noise} noise");
            Rows(all, outcome => outcome.Case.Algorithm.Attraction[0] > 0 ? "with an attractor" : "without one");
            Rows(all, outcome => outcome.Warnings.Length > 0 ? "with a warning" : "with none");
            Console.WriteLine("\nThe worst cases, as the steady error and the worst along the curve:");
            IEnumerable<Outcome> Worst(Func<Outcome, double> gap) =>
                all.OrderByDescending(outcome => Gaps.Size(gap(outcome))).Take(20);
            foreach (
                Outcome outcome in Worst(outcome => outcome.Steady)
                    .Union(Worst(outcome => outcome.Curve))
                    .Union(all.Where(outcome => outcome.Agrees == false))
            )
            {
                Console.WriteLine(
                    $"{outcome.Steady, 6:F2} {outcome.Curve, 5:F2} {Wording.Agreement(outcome.Agrees)}, "
                        + $"{outcome.Case} {string.Join(' ', outcome.Warnings)}"
                );
            }
        }
    }

    private static void Rows(Outcome[] all, Func<Outcome, string> name)
    {
        foreach (IGrouping<string, Outcome> group in all.GroupBy(name))
        {
            Row(group.Key, group);
        }
    }

    private static void Row(string name, IEnumerable<Outcome> some) =>
        Console.WriteLine(
            $"| {name} | {some.Count()} | {Gaps.Cells(some.Select(outcome => outcome.Steady))} | "
                + $"{Gaps.Cells(some.Select(outcome => outcome.Curve))} | "
                + $"{some.Count(outcome => outcome.Agrees == false)} |"
        );

    private static Outcome Measure(VariantCase study)
    {
        Scenario scenario = study.Scenario;
        var options = new SimulationOptions
        {
            Trials = Math.Clamp(2000 * Trials / scenario.Iterations, Trials / 4, Trials),
            Seed = study.Seed,
            Threads = 1,
        };
        Simulation simulation = Simulator.Run(scenario, study.Algorithm, options);
        Prediction prediction = Predictor.Predict(scenario, study.Algorithm);
        double lastFifth = prediction.Msd!.Skip(scenario.TailStart).Average();
        bool isSettled = !(Math.Abs(Wording.ToDecibels(lastFifth / prediction.SteadyMsd ?? 1)) > 0.05);
        return new Outcome(
            study,
            [
                .. prediction
                    .Findings.Select(finding => finding.Code)
                    .Except(["delay-line", "can-diverge", "stable-near-solution"]),
            ]
        )
        {
            Steady = Wording.ToDecibels(
                (isSettled ? prediction.SteadyMsd : lastFifth) / simulation.SteadyMsd ?? double.NaN
            ),
            Curve = Gaps.AlongTheCurve(prediction.Msd!, simulation),
            Sampling = Wording.ErrorInDecibels(simulation.SteadyMsdStandardError / simulation.SteadyMsd ?? double.NaN),
            IsSettled = isSettled,
            Agrees = new Study(scenario, study.Algorithm, prediction, simulation, options, default)
                .HoldTo(prediction.Msd!)
                .Agrees,
        };
    }

    private sealed record Outcome(VariantCase Case, string[] Warnings)
    {
        public double Steady { get; init; }
        public double Curve { get; init; }
        public double Sampling { get; init; }
        public bool IsSettled { get; init; }
        public bool? Agrees { get; init; }
    }
}
