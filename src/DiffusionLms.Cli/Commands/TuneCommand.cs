using DiffusionLms.Cli.Output;

namespace DiffusionLms.Cli.Commands;

internal sealed class TuneCommand : DlmsCommand
{
    private const double MostLevelDb = 400;
    private const string Weights = "weights";

    /// <summary>The parameters that have a JSON key of their own.</summary>
    private static readonly string[] Tunable = ["mu", "gamma", "rho", "epsilon"];

    private readonly ScenarioArgument source;
    private readonly Option<string?> over;
    private readonly Option<double?> deadline;
    private readonly Option<double?> level;
    private readonly Option<bool> rank;
    private readonly Option<bool> bySimulation;
    private readonly Option<string?> output;
    private readonly Option<bool> json;
    private readonly Func<ParseResult, SimulationOptions, SimulationOptions> simulation;

    private static readonly string[] Header =
    [
        "algorithm",
        "tuned values",
        "start",
        "predicted",
        "simulated",
        "level",
        "deadline",
        "simulation took",
        "rank",
    ];

    public TuneCommand()
        : base(
            "tune",
            "The parameters or combination weights with the least steady MSD.",
            "tune scenario.toml --over rho,epsilon",
            "tune scenario.toml --over mu,rho --rank",
            "tune scenario.toml --over rho=1e-5:1e-3",
            "tune scenario.toml --over weights -o gamma.csv"
        )
    {
        source = new ScenarioArgument(this);
        over = AddOption<string?>(
            "--over",
            "Any of the algorithms' parameters, each perhaps with a range as rho=1e-5:1e-3; or weights, for Γ",
            "P[,P…]"
        );
        over.Required = true;
        deadline = AddNumber(
            "--deadline",
            "N",
            "The updates allowed for reaching the level; by default, what the start takes, or under drift no deadline",
            Allowed.Whole(1, Limits.Iterations)
        );
        level = AddNumber(
            "--level",
            "DB",
            "With --deadline: the MSD to reach; by default, 3 dB above the start's steady state",
            new Allowed(x => Math.Abs(x) <= MostLevelDb, "a level in dB, such as -25")
        );
        rank = AddOption<bool>("--rank", "Hold all the algorithms to one level and deadline, and rank them");
        output = AddOption<string?>(
            "--output",
            "With --over weights: the file for Γ; gamma.csv by default",
            "FILE",
            "-o"
        );
        bySimulation = AddOption<bool>("--by-simulation", "Search by simulation even where there is a theory");
        simulation = AddSimulation();
        json = AddJson();
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        ScenarioFile file = source.Load(parsed, ScenarioUse.Experiment, terminal);
        Scenario scenario = file.Scenario;
        IReadOnlyList<NamedAlgorithm> curves = file.Algorithms;
        RangeRequest[] wanted = RangeRequest.ParseAll(parsed.GetValue(over)!);
        bool tunesWeights = wanted is [{ Key: Weights, Ends: [] }];
        RequireTunable(tunesWeights ? [] : wanted, curves);
        string[] files = tunesWeights ? WeightsFile.Names(parsed.GetValue(output) ?? "gamma.csv", curves.Count) : [];
        if (!tunesWeights && parsed.GetValue(output) is not null)
        {
            throw Refusal.Of("--output names the file for --over weights; leave it out.");
        }

        if (parsed.GetValue(level) is not null && parsed.GetValue(deadline) is null)
        {
            throw Refusal.Of("--level needs --deadline, the number of updates in which to reach it.");
        }

        RequireFit(file, filter => Predictor.RequireFit(scenario, filter, TheoryModel.Refined));

        // Parameters can be searched by simulation, but Γ needs the theory.
        Finding? Obstacle(NamedAlgorithm curve) =>
            Predictor.Obstacle(scenario, curve.Algorithm, TheoryModel.Refined) is { } found
            && (tunesWeights || found.Code != "no-theory")
                ? found
                : null;
        NamedAlgorithm[] withTheory = [.. curves.Where(curve => Obstacle(curve) is null)];
        ConvergenceGoal? common =
            parsed.GetValue(rank) && withTheory.Length > 0 ? Goal(parsed, scenario, withTheory, terminal) : null;
        Outcome Tune(NamedAlgorithm curve, IProgress<double>? progress)
        {
            if (Obstacle(curve) is { } obstacle)
            {
                return new Outcome(curve, null, [obstacle]);
            }

            if (tunesWeights)
            {
                return TuneWeights(curve, common ?? Goal(parsed, scenario, [curve], terminal), progress);
            }

            SearchRange[] ranges =
            [
                .. from request in wanted
                where curve.Parameters.ContainsKey(request.Key)
                select request.For(scenario, curve, terminal.Cancellation),
            ];
            NamedAlgorithm With(IReadOnlyList<double> values) =>
                curve.With(ranges.Select(range => range.Name).Zip(values).ToDictionary());
            ConvergenceGoal goal = common ?? Goal(parsed, scenario, [curve], terminal);
            SimulationOptions options = simulation(parsed, file.Simulation);
            Algorithm Build(IReadOnlyList<double> values) => With(values).Algorithm;
            Tuning tuning = parsed.GetValue(bySimulation)
                ? Tuner.TuneBySimulation(scenario, Build, ranges, goal, options, progress, terminal.Cancellation)
                : Tuner.Tune(scenario, Build, ranges, goal, options, progress, terminal.Cancellation);
            return new Outcome(
                With(tuning.Values),
                tuning,
                ranges.Length > 0 ? tuning.Findings : [new OfCommand.NothingToTune(), .. tuning.Findings]
            )
            {
                Searched = [.. ranges.Select(range => range.Name)],
            };
        }

        Outcome TuneWeights(NamedAlgorithm curve, ConvergenceGoal goal, IProgress<double>? progress)
        {
            if (curve.Algorithm.Strategy == Strategy.NonCooperative)
            {
                return new Outcome(curve, null, [new OfCommand.NothingToTune()]);
            }

            Tuning tuning = Tuner.TuneWeights(
                scenario,
                curve.Algorithm,
                goal,
                simulation(parsed, file.Simulation),
                progress,
                terminal.Cancellation
            );
            return new Outcome(curve, tuning, tuning.Findings)
            {
                File = tuning.SteadyMsd is null ? null : files[curves.ToList().IndexOf(curve)],
            };
        }

        Outcome[] results = terminal.ForEach("Tuning", curves, Tune);
        foreach (Outcome result in results.Where(result => result.File is not null))
        {
            WeightsFile.Write(result.File!, result.Tuning!.Network);
        }

        results = common is null ? results : Ranked(results);
        if (parsed.GetValue(json))
        {
            JsonOutput.Write(terminal, Labels(curves), results, WriteJson);
        }
        else
        {
            int columns = Header.Length - (common is null ? 1 : 0);
            terminal.Table(
                Header[..columns],
                results.OrderBy(result => result.Rank ?? int.MaxValue).Select(result => Cells(result)[..columns])
            );
            terminal.Notes(curves, results.Select(result => result.Findings));
        }

        return Tool.Done;
    }

    private static void RequireTunable(RangeRequest[] wanted, IReadOnlyList<NamedAlgorithm> curves)
    {
        string[] offered = [.. curves.SelectMany(curve => curve.TunableKeys).Distinct()];
        if (wanted.Select(range => range.Key).Except(offered).FirstOrDefault() is not { } unused)
        {
            return;
        }

        if (unused == Weights)
        {
            throw Refusal.Of("--over weights goes alone, with no range. Tune the other parameters first.");
        }

        if (unused == "mu")
        {
            throw Refusal.Of("--over mu tunes one step for all the nodes. Give mu in place of node_mu.");
        }

        bool isFixed = curves.Any(curve => curve.Parameters.ContainsKey(unused));
        string why = isFixed ? "cannot be tuned; sweep it with a list" : "none of the algorithms has";
        throw Refusal.Of(
            $"--over names {Wording.Quote(unused)}, which {why}. {Suggestion.For(unused, [.. offered, Weights])}"
        );
    }

    private static string[] Cells(Outcome result)
    {
        Tuning? tuning = result.Tuning;
        double?[] levels = [tuning?.StartSteadyMsd, tuning?.SteadyMsd, tuning?.SimulatedMsd, result.Deadline?.Msd];
        string values = result.File is { } name
            ? $"matrix = \"{name}\""
            : result.Curve.Describe(result.Curve.TunableKeys);
        int?[] counts = [result.Deadline?.Updates, tuning?.SimulatedUpdates, result.Rank];
        return
        [
            result.Curve.Label,
            result.Missed ? "none meets the deadline" : values,
            .. levels.Select(Wording.Decibels),
            .. counts.Select(count => count is null ? "—" : Invariant($"{count}")),
        ];
    }

    private static IEnumerable<Finding> WriteJson(JsonOutput output, Outcome result)
    {
        double? Found(string key) =>
            result.Curve.Parameters.TryGetValue(key, out double value)
            && !(result.Missed && result.Searched.Contains(key))
                ? value
                : null;
        foreach (string key in Tunable)
        {
            output.Number(key, Found(key));
        }

        output.Named("parameters", result.Curve.Parameters.Keys, Found);

        output.Number("steady_msd", result.Tuning?.SteadyMsd);
        output.Number("start_steady_msd", result.Tuning?.StartSteadyMsd);
        output.Number("simulated_steady_msd", result.Tuning?.SimulatedMsd);
        output.Flag("confirmed", result.Tuning?.Confirmed);
        output.Number("level_msd", result.Deadline?.Msd);
        output.Number("deadline", result.Deadline?.Updates);
        output.Text("weights_file", result.File);
        output.Rows("matrix", result.File is null ? null : WeightsFile.Rows(result.Tuning!.Network));
        output.Number("simulated_updates", result.Tuning?.SimulatedUpdates);
        output.Number("rank", result.Rank);
        string[] absent = [.. Tunable.Except(result.Curve.Parameters.Keys)];
        return absent.Length > 0
            ? [.. result.Findings, new OfCommand.UnusedKeys(absent, result.Curve.Name)]
            : result.Findings;
    }

    private ConvergenceGoal Goal(ParseResult parsed, Scenario scenario, NamedAlgorithm[] curves, Terminal terminal)
    {
        if ((parsed.GetValue(level), parsed.GetValue(deadline)) is ({ } decibels, { } updates))
        {
            return new ConvergenceGoal(Math.Pow(10, decibels / 10), (int)updates);
        }

        if (scenario.System.Drift > 0 && parsed.GetValue(deadline) is null)
        {
            return ConvergenceGoal.None;
        }

        try
        {
            var met = ConvergenceGoal.MetBy(scenario, curves.Select(curve => curve.Algorithm), terminal.Cancellation);
            return new ConvergenceGoal(met.Msd, (int?)parsed.GetValue(deadline) ?? met.Updates);
        }
        catch (ArgumentException error) when (Refusal.Is(error))
        {
            throw Refusal.Of(
                $"{string.Join(", ", Labels(curves))}: {error.Message} (--deadline and --level "
                    + "set a goal that does not depend on the start.)"
            );
        }
    }

    /// <summary>Ranks by the predicted level, and says where simulation cannot tell the first from a rival.</summary>
    private static Outcome[] Ranked(Outcome[] results)
    {
        Outcome[] winners = [.. results.Where(result => result.Tuning?.SteadyMsd is not null)];
        Outcome WithRank(Outcome result)
        {
            if (!winners.Contains(result))
            {
                return result;
            }

            bool IsClearlyAbove(Outcome other) =>
                other.Tuning!.Simulated is { } theirs && result.Tuning!.Simulated?.IsBelow(theirs) == true;
            int rank = 1 + winners.Count(other => other.Tuning!.SteadyMsd < result.Tuning!.SteadyMsd);
            string[] rivals =
            [
                .. winners.Where(other => other != result && !IsClearlyAbove(other)).Select(other => other.Curve.Label),
            ];
            Finding[] doubts = rank == 1 && rivals.Length > 0 ? [new OfCommand.TooClose(rivals)] : [];
            return result with { Rank = rank, Findings = [.. doubts, .. result.Findings] };
        }

        return [.. results.Select(WithRank)];
    }

    private sealed record Outcome(NamedAlgorithm Curve, Tuning? Tuning, IReadOnlyList<Finding> Findings)
    {
        public int? Rank { get; init; }

        /// <summary>Where its Γ is written, if one was found.</summary>
        public string? File { get; init; }

        public ConvergenceGoal? Deadline => Tuning?.Goal == ConvergenceGoal.None ? null : Tuning?.Goal;

        public string[] Searched { get; init; } = [];

        /// <summary>Whether the search found nothing, so that the curve still has its starting values.</summary>
        public bool Missed => Tuning is { SteadyMsd: null };
    }
}
