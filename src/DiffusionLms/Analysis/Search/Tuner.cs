using DiffusionLms.Analysis.Search;
using DiffusionLms.Findings;

namespace DiffusionLms;

/// <summary>Finds the parameters with the least predicted steady MSD that still converge in time.</summary>
/// <remarks>
/// A coarse grid picks the start of a Nelder–Mead search, so the optimum is local. Candidates whose attractor could
/// trap a nonzero tap are passed over, since the theory is unreliable there. It uses the refined
/// model, and a <see cref="TheoryTuner"/> any other.
/// </remarks>
public static class Tuner
{
    private const int MostRanges = 5;

    /// <summary>The share of the progress bar that the search fills.</summary>
    internal const double SearchShare = 0.9;

    private static readonly TheoryTuner Refined = new(TheoryModel.Refined);

    /// <summary>
    /// Searches, then confirms the winner by simulation. An algorithm with no theory is searched by simulation too.
    /// </summary>
    /// <param name="scenario">The experiment.</param>
    /// <param name="build">
    /// Makes the algorithm from one value for each range. It may refuse values with an <see cref="ArgumentException"/>.
    /// </param>
    /// <param name="ranges">The parameters to vary: at most five.</param>
    /// <param name="goal">
    /// The deadline; if null, the one that the starting point just meets, or under drift none.
    /// </param>
    /// <param name="options">The trials and seed of the confirmation.</param>
    /// <param name="progress">Told the share of the work that is done.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Tuning Tune(
        Scenario scenario,
        Func<IReadOnlyList<double>, Algorithm> build,
        IReadOnlyList<SearchRange> ranges,
        ConvergenceGoal? goal = null,
        SimulationOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => Refined.Tune(scenario, build, ranges, goal, options, progress, cancellation);

    /// <summary>
    /// As <see cref="Tune"/>, with no theory. Every candidate runs on the same trials, and the winner on fresh ones.
    /// </summary>
    public static Tuning TuneBySimulation(
        Scenario scenario,
        Func<IReadOnlyList<double>, Algorithm> build,
        IReadOnlyList<SearchRange> ranges,
        ConvergenceGoal? goal = null,
        SimulationOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        Algorithm start = StartOf(build, ranges);
        goal ??= Refined.DefaultGoal(scenario, start, cancellation);
        var score = new SimulatedScore(scenario, goal, options ?? new SimulationOptions());
        Candidate? best = new RangeSearch(build, ranges, candidate => score.Of(candidate, cancellation)).Run(
            ProgressSlice.Between(progress, 0, SearchShare)
        );
        Tuning tuning = Found(scenario, build, ranges, goal, best, score.Of(start, cancellation)?.Msd);
        return tuning.SteadyMsd is null ? tuning : score.Confirm(tuning, cancellation);
    }

    /// <summary>
    /// Searches the combination weights on the scenario's links, then confirms the winner by simulation. The winner is
    /// no worse than any named rule that meets the goal. The parameters are as for <see cref="Tune"/>.
    /// </summary>
    public static Tuning TuneWeights(
        Scenario scenario,
        Algorithm algorithm,
        ConvergenceGoal? goal = null,
        SimulationOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => Refined.TuneWeights(scenario, algorithm, goal, options, progress, cancellation);

    internal static Algorithm StartOf(Func<IReadOnlyList<double>, Algorithm> build, IReadOnlyList<SearchRange> ranges)
    {
        Guard.InRange(ranges.Count, 0, MostRanges, "The number of ranges");
        return build([.. ranges.Select(range => range.Start)]);
    }

    internal static Tuning Found(
        Scenario scenario,
        Func<IReadOnlyList<double>, Algorithm> build,
        IReadOnlyList<SearchRange> ranges,
        ConvergenceGoal goal,
        Candidate? best,
        double? startMsd
    )
    {
        best = best?.Score.IsOnTime == true ? best : null;
        double[] values = best?.Values ?? [.. ranges.Select(range => range.Start)];
        return new Tuning(build(values), goal, scenario.Network)
        {
            Values = values,
            SteadyMsd = best?.Score.Msd,
            StartSteadyMsd = startMsd,
            Findings = best is null ? [new OfTuning.DeadlineMissed()] : best.Edges,
        };
    }
}
