using DiffusionLms.Reports.Files;

namespace DiffusionLms.Reports.Pages;

/// <summary>A report's tables. A curve that has not settled has its state in place of a level.</summary>
internal sealed class Summary(Experiment experiment)
{
    public static readonly string[] AnswerHeader =
    [
        "Algorithm",
        "Stable",
        "Settles at",
        "Numbers sent",
        "Within 3 dB after",
        "Theory",
    ];

    public static readonly string[] SteadyHeader =
    [
        "Algorithm",
        "Simulated",
        "Standard error",
        "Refined",
        "Its error",
        "Paper's (49)",
        "Its error",
    ];

    public static readonly string[] LineHeader =
    [
        "Algorithm",
        "Best model",
        "Its limit",
        "Its error",
        "Cost of independence",
    ];

    public static readonly string[] SplitHeader =
    [
        "Algorithm",
        "Bias, simulated",
        "Bias, theory",
        "Variance, simulated",
        "Variance, theory",
        "EMSE, simulated",
        "EMSE, theory",
    ];

    private readonly CurveResult[] results = experiment.Results;

    public IEnumerable<string[]> Answers =>
        results.Select(result =>
            new[]
            {
                result.Label,
                Stability(result),
                Level(result),
                Wording.Number(experiment.Scenario.NumbersSent(result.Curve.Algorithm)),
                Settling(experiment.Scenario, result) is { } updates ? Wording.Count(updates, "update") : "—",
                result.Judged.Msd is not null
                    ? $"{result.Judged.Name}: {Wording.Agreement(result.Verdict?.Agrees)}"
                    : "none",
            }
        );

    public IEnumerable<string[]> Steady =>
        results.Select(result =>
            new[]
            {
                result.Label,
                Level(result),
                Wording.Spread(result.Simulation.SteadyMsdStandardError / result.Settled?.Msd),
                Wording.Decibels(result.Refined.SteadyMsd),
                Wording.Gap(Error(result.Refined, result)),
                Wording.Decibels(result.Paper.SteadyMsd),
                Wording.Gap(Error(result.Paper, result)),
            }
        );

    public IEnumerable<CsvColumn> Columns =>
        [
            CsvColumn.OfText("label", [.. results.Select(result => result.Label)]),
            CsvColumn.OfText("stable", [.. results.Select(Stability)]),
            CsvColumn.OfText("theory", [.. results.Select(result => Wording.Agreement(result.Verdict?.Agrees))]),
            Column("updates_to_settle", result => Settling(experiment.Scenario, result)),
            Column("diverged_trials", result => result.Simulation.DivergedTrials),
            Column("simulated_msd", result => result.Simulation.SteadyMsd),
            Column("simulated_stderr", result => result.Simulation.SteadyMsdStandardError),
            Column("refined_msd", result => result.Refined.SteadyMsd),
            Column("refined_error_db", result => Error(result.Refined, result)),
            Column("paper_msd", result => result.Paper.SteadyMsd),
            Column("paper_error_db", result => Error(result.Paper, result)),
            CsvColumn.OfText("state", [.. results.Select(result => Wording.State(result.Assessment.State))]),
            Column("delay_line_msd", result => result.DelayLine.SteadyMsd),
            Column("delay_line_error_db", result => Error(result.DelayLine, result)),
            Column("numbers_sent", result => experiment.Scenario.NumbersSent(result.Curve.Algorithm)),
            CsvColumn.OfText("model", [.. results.Select(result => result.Judged.Name)]),
            Column("model_msd", result => result.Judged.SteadyMsd),
            Column("model_error_db", result => Error(result.Judged, result)),
        ];

    public IEnumerable<string[]> Line =>
        results
            .Where(result => result.Line.Msd is not null)
            .Select(result =>
                new[]
                {
                    result.Label,
                    result.Line.Name,
                    Wording.Decibels(result.Line.SteadyMsd),
                    Wording.Gap(Error(result.Line, result)),
                    Wording.Gap(
                        result
                            .Refined.Msd?.Zip(result.Line.Msd!, (refined, line) => Wording.ToDecibels(refined / line))
                            .Where(double.IsFinite)
                            .DefaultIfEmpty()
                            .MaxBy(Math.Abs)
                    ),
                }
            );

    public IEnumerable<string[]> Split => results.Select(SplitRow);

    /// <summary>The updates that a settled curve takes to stay within 3 dB of its level.</summary>
    public static int? Settling(Scenario scenario, CurveResult result) =>
        result.Settled is { } level
            ? ConvergenceGoal.UpdatesToReach(scenario, result.Simulation.Msd, 2 * level.Msd)
            : null;

    private static string[] SplitRow(CurveResult result)
    {
        Breakdown?[] sources = [result.Settled, result.Judged.Steady];
        IEnumerable<string> Both(Func<Breakdown, double> part) =>
            sources.Select(steady => steady is null ? "—" : Wording.Part(part(steady), steady.Msd));
        return
        [
            result.Label,
            .. Both(steady => steady.Bias),
            .. Both(steady => steady.Variance),
            .. Both(steady => steady.Emse),
        ];
    }

    private static string Level(CurveResult result) =>
        result.Assessment.Steady is { } level ? Wording.Decibels(level.Msd) : Wording.State(result.Assessment.State);

    private static double? Error(Forecast theory, CurveResult result) =>
        theory.SteadyMsd / result.Settled?.Msd is { } ratio ? Wording.ToDecibels(ratio) : null;

    private static string Stability(CurveResult result) =>
        result.Assessment.State switch
        {
            CurveState.Diverged => "diverges",
            CurveState.Bursts => "bursts",
            _ => Wording.Stable(result.Assessment.Stability),
        };

    private CsvColumn Column(string name, Func<CurveResult, double?> value) =>
        CsvColumn.Of(name, results.Select(value));
}
