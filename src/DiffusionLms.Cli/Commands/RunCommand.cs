using DiffusionLms.Cli.Output;
using DiffusionLms.Reports;

namespace DiffusionLms.Cli.Commands;

internal sealed class RunCommand : DlmsCommand
{
    private const int ShownWeights = 8;

    private readonly ScenarioArgument source;
    private readonly Option<string?> input;
    private readonly Option<string?> regressors;
    private readonly Option<string?> desired;
    private readonly Option<string?> folder;
    private readonly Option<double?> taps;
    private readonly Option<double?> delay;
    private readonly TableFlags table;
    private readonly TableFlags desiredTable;
    private readonly Func<ParseResult, SavedResults?> save;
    private readonly Option<bool> json;

    public RunCommand()
        : base(
            "run",
            "Filter recorded input and desired signals.",
            "run scenario.toml --input u.wav --desired d.wav --taps 64 -o out",
            "run scenario.toml --input log.csv --columns u --desired log.csv --desired-columns d --taps 8",
            "run scenario.toml --regressors data.mat:U --desired data.mat:d --save results.mat"
        )
    {
        source = new ScenarioArgument(this);
        input = AddOption<string?>("--input", "The input: one channel a node, or one for all", "U");
        regressors = AddOption<string?>("--regressors", "In place of --input: a matrix with one regressor a row", "U");
        desired = AddOption<string?>("--desired", "The desired signal: one channel a node, or one for all", "D");
        desired.Required = true;
        taps = AddNumber(
            "--taps",
            "M",
            "The filter's length, in place of the scenario's",
            Allowed.Whole(1, Limits.Taps)
        );
        delay = AddNumber(
            "--delay",
            "K",
            "Delay the input by K samples, as for a predictor or a line enhancer",
            Allowed.Whole(0, int.MaxValue)
        );
        folder = AddOption<string?>(
            "--output",
            "Write each algorithm's weights and errors into this folder, as CSV and for audio as WAV",
            "DIR",
            "-o"
        );
        save = AddSave();
        table = new TableFlags(this, whose: "The input");
        desiredTable = new TableFlags(this, "--desired-", "The desired signal");
        json = AddJson();
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        ScenarioFile file = source.Load(parsed, ScenarioUse.Filtering, terminal);
        SavedResults? saved = save(parsed);
        RunSignals signals = ReadSignals(parsed, terminal, file).Delayed((int?)parsed.GetValue(delay) ?? 0);
        string? directory = parsed.GetValue(folder);
        List<Outcome> results = terminal.WithProgress("Filtering", progress =>
        {
            List<Outcome> done = [];
            FilterRun RunOne(NamedAlgorithm curve)
            {
                IProgress<double>? share = ProgressSlice.Of(progress, done.Count, file.Algorithms.Count);
                FilterRun run = Filter(file, curve.Algorithm, signals, share, terminal.Cancellation);
                done.Add(new Outcome(run, keepsErrors: saved is not null));
                return run;
            }

            if (directory is null)
            {
                file.Algorithms.ToList().ForEach(curve => RunOne(curve));
            }
            else
            {
                Report.WriteRunsWithAudio(
                    file.Algorithms.Select(RunOne),
                    directory,
                    signals.SampleRate,
                    terminal.Cancellation
                );
            }

            return done;
        });
        saved?.Write(Labels(file.Algorithms), results, (output, result) =>
        {
            output.Rows("errors", result.Errors);
            return WriteJson(output, result);
        });
        if (parsed.GetValue(json))
        {
            JsonOutput.Write(terminal, Labels(file.Algorithms), results, WriteJson);
            return Tool.Done;
        }

        terminal.Table(
            ["algorithm", "diverged", "MSE of the last fifth", "echo reduced by", "weights of node 1"],
            file.Algorithms.Zip(results, Cells)
        );
        terminal.Notes(file.Algorithms, results.Select(result => result.Findings));
        string audio = signals.SampleRate is null
            ? ""
            : " The errors of a filter that did not diverge are also in errors-N.wav.";
        terminal.Output.WriteLine(
            directory is null
                ? "\nFor all the weights and errors, add -o DIR or --save FILE."
                : $"\nWrote weights-N.csv and errors-N.csv, numbered as above, into {directory}.{audio}"
        );
        return Tool.Done;
    }

    private static FilterRun Filter(
        ScenarioFile file,
        Algorithm algorithm,
        RunSignals signals,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        Network network = file.FilterNetwork;
        long seed = file.Simulation.Seed;
        (double[][] u, _, double[][] d, int length, _) = signals;
        return signals.AreRegressors
            ? FilterRun.OfRegressors(network, algorithm, length, u, d, seed, progress, cancellation)
            : FilterRun.Of(network, algorithm, length, u, d, seed, progress, cancellation);
    }

    private static IEnumerable<Finding> WriteJson(JsonOutput output, Outcome result)
    {
        output.Rows("weights", result.Weights);
        output.Number("final_mse", result.FinalMse);
        output.Number("echo_reduction_db", result.EchoReductionDb);
        output.Flag("diverged", result.Diverged);
        return result.Findings;
    }

    private static string[] Cells(NamedAlgorithm curve, Outcome result)
    {
        IReadOnlyList<double> weights = result.Weights?[0] ?? [double.NaN];
        string shown = string.Join(", ", weights.Take(ShownWeights).Select(w => Wording.Number(w)));
        return
        [
            curve.Label,
            result.Diverged ? "yes" : "no",
            Wording.Decibels(result.FinalMse),
            Wording.Gap(result.EchoReductionDb).TrimStart('+'),
            weights.Count > ShownWeights ? $"{shown}, …" : shown,
        ];
    }

    private RunSignals ReadSignals(ParseResult parsed, Terminal terminal, ScenarioFile file)
    {
        string? matrix = parsed.GetValue(regressors);
        if ((matrix is null) == (parsed.GetValue(input) is null))
        {
            throw Refusal.Of("Give either --input or --regressors. See dlms run --help.");
        }

        TableOptions options = table.Read(parsed, terminal);
        TableOptions own = desiredTable.Read(parsed, terminal);
        TableOptions desiredOptions = own with
        {
            Header = own.Header ?? options.Header,
            DecimalComma = own.DecimalComma ?? options.DecimalComma,
        };
        return RunSignals.Read(
            new SignalSource(matrix ?? parsed.GetValue(input)!, options),
            areRegressors: matrix is not null,
            new SignalSource(parsed.GetValue(desired)!, desiredOptions),
            file.Network.NodeCount,
            (int?)parsed.GetValue(taps) ?? file.StatedTaps
        );
    }

    /// <summary>A run, whose errors are too large to keep for every curve unless they are to be saved.</summary>
    private sealed class Outcome(FilterRun run, bool keepsErrors)
    {
        public IReadOnlyList<IReadOnlyList<double>>? Errors { get; } = keepsErrors ? run.Errors : null;

        public IReadOnlyList<IReadOnlyList<double>>? Weights { get; } = run.Weights;

        public double? FinalMse { get; } = run.FinalMse;

        public double? EchoReductionDb { get; } = run.EchoReductionDb;

        public bool Diverged { get; } = run.Diverged;

        public IReadOnlyList<Finding> Findings { get; } = run.Findings;
    }
}
