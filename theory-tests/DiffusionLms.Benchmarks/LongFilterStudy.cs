using DiffusionLms.Shared;
using DiffusionLms.Theory.DelayLine;

namespace DiffusionLms.Benchmarks;

/// <summary>The three models of a delay line against its simulation, which decides which is best.</summary>
internal static class LongFilterStudy
{
    /// <summary>The updates of single taps in each simulation.</summary>
    private const double Work = 1e9;

    private const int LeastTrials = 96;
    private const int MostTrials = 4000;
    private const double FarOffDb = 1;

    public static void Run(int cases) => Report(cases, seed => LongFilterCase.Draw(seed, 16, 256), [16, 32, 64, 128]);

    public static void RunShort(int cases) => Report(cases, seed => LongFilterCase.Draw(seed, 2, 15), [2, 4, 6, 8]);

    public static void RunNetworks(int cases) => Report(cases, LongFilterCase.DrawNetwork, []);

    private static void Report(int cases, Func<int, LongFilterCase> draw, int[] edges)
    {
        Outcome[] all = [.. Dice.ForEachSeed(cases, seed => Measure(draw(seed), seed))];
        Console.WriteLine(
            "| Scenarios | Number | Model | Along the curve: median | 95% | Worst | "
                + "Last fifth's EMSE: median | 95% | Worst |\n|---|---|---|---|---|---|---|---|---|"
        );
        TheoryModel[] two = [TheoryModel.Refined, TheoryModel.LongFilter];
        Rows("all", all, [.. two, TheoryModel.Best]);
        Rows("all but IPNLMS", all.Where(each => each.Case.Kind != "ipnlms"), [.. two, TheoryModel.Best]);
        Rows("IPNLMS", all.Where(each => each.Case.Kind == "ipnlms"), two);
        Rows(
            "where delay-line is quick",
            all.Where(each => each.Errors.ContainsKey(TheoryModel.DelayLine)),
            [.. two, TheoryModel.DelayLine]
        );
        foreach (
            IGrouping<int, Outcome> group in all.GroupBy(each =>
                    edges.LastOrDefault(edge => edge <= each.Case.Scenario.Taps)
                )
                .OrderBy(group => group.Key)
                .Where(group => group.Key > 0)
        )
        {
            Rows($"from {group.Key} taps", group, two);
        }

        foreach (
            IGrouping<string, Outcome> group in from each in all
            from ingredient in each.Case.Ingredients
            group each by ingredient
        )
        {
            Rows(group.Key, group, two);
        }

        Outcome[] far = [.. all.Where(each => each.Errors[TheoryModel.Best].Curve > FarOffDb)];
        Console.WriteLine(
            $"\nBest is over 1 dB off on {far.Length}, and names no cause on "
                + $"{far.Count(each => each.Causes.Length == 0)}. The worst:"
        );
        foreach (
            Outcome each in all.OrderByDescending(each => each.Errors[TheoryModel.Best].Curve).Take(far.Length + 5)
        )
        {
            Console.WriteLine(
                $"{each.Errors[TheoryModel.Best].Curve, 5:F2} dB, {each.Case.Details}; {string.Join(' ', each.Causes)}"
            );
        }
    }

    private static void Rows(string name, IEnumerable<Outcome> some, TheoryModel[] models)
    {
        foreach (TheoryModel model in models.Where(_ => some.Any()))
        {
            Error[] errors = [.. some.Select(each => each.Errors[model])];
            Console.WriteLine(
                $"| {name} | {errors.Length} | {Wording.Word(model)} | "
                    + $"{Gaps.Cells(errors.Select(error => error.Curve))} | "
                    + $"{Gaps.Cells(errors.Select(error => error.Emse))} |"
            );
        }
    }

    private static Outcome Measure(LongFilterCase line, int seed)
    {
        (_, Scenario scenario, Algorithm algorithm, _) = line;
        double trials = Work / scenario.Nodes / scenario.Taps / scenario.Iterations;
        var options = new SimulationOptions
        {
            Trials = (int)Math.Clamp(trials, LeastTrials, MostTrials),
            Seed = seed,
            Threads = 1,
        };
        Simulation run = Simulator.Run(scenario, algorithm, options);
        Error ErrorOf(Prediction theory) =>
            theory.Msd is null
                ? new Error(double.PositiveInfinity, double.PositiveInfinity)
                : new Error(
                    Gaps.AlongTheCurve(theory.Msd, run),
                    Wording.ToDecibels(
                        theory.Emse!.Skip(scenario.TailStart).Average() / run.Emse.Skip(scenario.TailStart).Average()
                    )
                );

        Prediction best = Predictor.Predict(scenario, algorithm, TheoryModel.Best);
        TheoryModel[] models = LineScope.IsQuick(scenario, algorithm)
            ? [TheoryModel.Refined, TheoryModel.LongFilter, TheoryModel.DelayLine]
            : [TheoryModel.Refined, TheoryModel.LongFilter];
        Dictionary<TheoryModel, Error> errors = models.ToDictionary(
            model => model,
            model => ErrorOf(model == best.Model ? best : Predictor.Predict(scenario, algorithm, model))
        );
        errors[TheoryModel.Best] = ErrorOf(best);
        return new Outcome(line, errors, MixtureOutcome.CausesIn(best, diverges: run.DivergedTrials > 0));
    }

    private sealed record Error(double Curve, double Emse);

    private sealed record Outcome(LongFilterCase Case, Dictionary<TheoryModel, Error> Errors, string[] Causes);
}
