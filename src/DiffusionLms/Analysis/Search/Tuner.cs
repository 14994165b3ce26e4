using DiffusionLms.Analysis.Search;
using DiffusionLms.Findings;

namespace DiffusionLms;

/// <summary>Finds the parameters with the least predicted steady MSD that still converge in time.</summary>
/// <remarks>
/// A coarse grid picks the start of a Nelder–Mead search, so the optimum is local. Candidates whose attractor could
/// trap a nonzero tap are passed over, since the theory is unreliable there.
/// </remarks>
public static class Tuner
{
    private const int MostRanges = 5;

    /// <summary>The share of the progress bar that the search fills.</summary>
    private const double SearchShare = 0.9;

    /// <summary>
    /// The run that confirms is lengthened until the theory is this near its limit, relatively, before the last fifth.
    /// </summary>
    private const double NearLimit = 0.02;

    private const int MostDoublings = 4;

    private const int MostPoints = 500_000;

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
    )
    {
        Algorithm start = StartOf(build, ranges);
        if (SimulatedScore.IsNeeded(scenario, start))
        {
            return TuneBySimulation(scenario, build, ranges, goal, options, progress, cancellation);
        }

        ConvergenceGoal held = goal ?? DefaultGoal(scenario, start, cancellation);
        bool avoidsTraps = PullTheory.TornTaps(scenario, start) == 0;
        Score? Predict(Algorithm candidate) =>
            avoidsTraps && PullTheory.TornTaps(scenario, candidate) > 0
                ? null
                : Score.Of(scenario, candidate, held, cancellation);
        Candidate? best = new RangeSearch(build, ranges, Predict).Run(ProgressSlice.Between(progress, 0, SearchShare));
        return Confirmed(
            scenario,
            Found(scenario, build, ranges, held, best, Score.LevelOf(scenario, start, cancellation)),
            options,
            cancellation
        );
    }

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
        goal ??= DefaultGoal(scenario, start, cancellation);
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
    )
    {
        var search = new WeightSearch(scenario, algorithm, cancellation);
        goal ??= DefaultGoal(scenario, algorithm, cancellation);
        WeightCandidate? best = search.Run(goal, ProgressSlice.Between(progress, 0, SearchShare));
        var tuning = new Tuning(
            best is null ? algorithm : algorithm with { Rule = null },
            goal,
            best?.Network ?? scenario.Network
        )
        {
            SteadyMsd = best?.Score.Msd,
            StartSteadyMsd = Score.LevelOf(scenario, algorithm, cancellation),
            Findings = [.. search.Findings()],
        };
        return Confirmed(scenario.With(network: tuning.Network), tuning, options, cancellation);
    }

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

    private static ConvergenceGoal DefaultGoal(Scenario scenario, Algorithm start, CancellationToken cancellation) =>
        scenario.System.Drift > 0 ? ConvergenceGoal.None : ConvergenceGoal.MetBy(scenario, [start], cancellation);

    /// <summary>Adds what simulation makes of the winner, if there is one.</summary>
    private static Tuning Confirmed(
        Scenario scenario,
        Tuning tuning,
        SimulationOptions? options,
        CancellationToken cancellation
    )
    {
        if (tuning.SteadyMsd is not { } msd)
        {
            tuning.Findings = [new OfTuning.DeadlineMissed()];
            return tuning;
        }

        Algorithm winner = tuning.Algorithm;
        (Scenario longer, Prediction prediction) = Lengthen(scenario, winner, msd, cancellation);
        Simulation simulation = Simulator.Run(longer, winner, options, null, cancellation);
        Validation verdict = Validator.Judge(longer, winner, prediction, simulation, options, cancellation);
        var assessment = Assessment.Of(longer, winner, simulation, prediction, cancellation);
        IEnumerable<Finding> doubts = verdict.Agrees == true ? [] : [new OfTuning.NotConfirmed(), .. verdict.Findings];
        tuning.Simulated = assessment.Steady;
        tuning.SimulatedUpdates =
            tuning.Goal == ConvergenceGoal.None
                ? null
                : ConvergenceGoal.UpdatesToReach(longer, simulation.Msd, tuning.Goal.Msd);
        tuning.Confirmed = verdict.Agrees;
        tuning.Findings =
        [
            .. tuning.Findings,
            .. Finding.Once([.. doubts, .. assessment.Findings, .. prediction.Findings]),
        ];
        return tuning;
    }

    /// <summary>
    /// A lower steady state takes longer to reach, so the run grows until the theory is at its limit before the last
    /// fifth.
    /// </summary>
    private static PredictedRun Lengthen(
        Scenario scenario,
        Algorithm winner,
        double steadyMsd,
        CancellationToken cancellation
    )
    {
        for (int doubling = 0; ; doubling++)
        {
            Prediction prediction = Predictor.Predict(scenario, winner, cancellation: cancellation);
            bool isShort =
                prediction.SteadyMsd is not null
                && Math.Abs((prediction.Msd![scenario.TailStart] / steadyMsd) - 1) > NearLimit;
            if (!isShort || doubling == MostDoublings || scenario.Iterations > Limits.Iterations / 2)
            {
                return new PredictedRun(scenario, prediction);
            }

            int thinning = scenario.Points > MostPoints ? 2 : 1;
            scenario = scenario.With(iterations: 2 * scenario.Iterations, keepEvery: thinning * scenario.KeepEvery);
        }
    }

    private sealed record PredictedRun(Scenario Scenario, Prediction Prediction);
}
