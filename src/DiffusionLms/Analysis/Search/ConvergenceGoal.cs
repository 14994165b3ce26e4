using DiffusionLms.Analysis.Search;

namespace DiffusionLms;

/// <summary>
/// A deadline: the predicted MSD must be down to a level within some updates of the last change of system.
/// </summary>
public sealed record ConvergenceGoal
{
    /// <summary>The trials that find the level of an algorithm with no theory.</summary>
    private const int Trials = 200;

    /// <summary>Takes the linear level and the number of updates.</summary>
    public ConvergenceGoal(double msd, int updates)
    {
        Msd = Guard.NotNegative(msd);
        Updates = Guard.InRange(updates, 1, Limits.Iterations);
    }

    /// <summary>No deadline. Under drift a small step has its own cost, so none is needed.</summary>
    public static ConvergenceGoal None { get; } = new(Limits.LargestMagnitude, 1);

    /// <summary>The level.</summary>
    public double Msd { get; }

    /// <summary>The deadline.</summary>
    public int Updates { get; }

    /// <summary>
    /// The goal that all of these algorithms just meet: 3 dB above the highest of their steady MSDs, by the time that
    /// the slowest of them takes to get there.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// One of them has no predicted steady state, or does not come near it within the scenario's iterations.
    /// </exception>
    public static ConvergenceGoal MetBy(
        Scenario scenario,
        IEnumerable<Algorithm> algorithms,
        CancellationToken cancellation = default
    ) => new TheoryTuner(TheoryModel.Refined).GoalMetBy(scenario, algorithms, cancellation);

    /// <summary>All are measured alike, so by simulation if there is no way to predict, or any has no theory.</summary>
    internal static ConvergenceGoal MetBy(
        Scenario scenario,
        Algorithm[] algorithms,
        Func<Algorithm, Prediction>? predict,
        CancellationToken cancellation
    )
    {
        bool lacksTheory = algorithms.Any(algorithm => SimulatedScore.IsNeeded(scenario, algorithm));
        (IReadOnlyList<double> Curve, double Level) Run(Algorithm algorithm)
        {
            ArgumentException NoLevel(IEnumerable<string> notes) =>
                Refusal.Of($"The starting point has no steady state to improve on. {string.Join(' ', notes)}");
            if (predict is null || lacksTheory)
            {
                Simulation run = Simulator.Run(
                    scenario,
                    algorithm,
                    new SimulationOptions { Trials = Trials },
                    null,
                    cancellation
                );
                return run is { DivergedTrials: 0, SteadyMsd: { } simulated }
                    ? (run.Msd, simulated)
                    : throw NoLevel(run.Notes);
            }

            Prediction prediction = predict(algorithm);
            return Score.LevelOf(scenario, prediction) is { } predicted
                ? (prediction.Msd!, predicted)
                : throw NoLevel(prediction.Notes);
        }

        (IReadOnlyList<double> Curve, double Level)[] starts = [.. algorithms.Select(Run)];
        double level = 2 * starts.Max(start => start.Level);
        if (level == 0)
        {
            throw Refusal.Of("With no noise the steady MSD is zero already, so there is nothing to lower.");
        }
        int?[] times = [.. starts.Select(start => UpdatesToReach(scenario, start.Curve, level))];
        if (times.Contains(null))
        {
            throw Refusal.Of(
                Invariant(
                    $"The starting point does not come within 3 dB of its steady state in "
                        + $"{scenario.Iterations} iterations, so it sets no deadline. Raise "
                        + $"iterations, or give a deadline and its level."
                )
            );
        }

        return new ConvergenceGoal(level, times.Max(time => time!.Value));
    }

    /// <summary>
    /// The updates after the last change of system from which a curve stays at or below a level; null if it ends above
    /// it.
    /// </summary>
    public static int? UpdatesToReach(Scenario scenario, IReadOnlyList<double> curve, double level)
    {
        int change = scenario.System.Stages[^1].Start;
        int point = curve.Count;
        while (point > change / scenario.KeepEvery && curve[point - 1] <= level)
        {
            point--;
        }

        return point < curve.Count ? scenario.IterationOf(point) + 1 - change : null;
    }
}
