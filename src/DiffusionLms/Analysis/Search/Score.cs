using DiffusionLms.Findings;

namespace DiffusionLms.Analysis.Search;

/// <summary>How a candidate of a search fares by the theory.</summary>
/// <param name="Msd">Its steady MSD, or if the system wanders off its mean over the last fifth of the run.</param>
/// <param name="LatenessDb">How far it is above the goal's level at the deadline.</param>
internal sealed record Score(double Msd, double LatenessDb)
{
    public const double Hopeless = 1e6;

    /// <summary>The cost of each dB of lateness, steep enough that the optimum is on time.</summary>
    private const double LatenessPenalty = 5;

    public bool IsOnTime => LatenessDb <= 0;

    public double CostDb => Wording.ToDecibels(Msd + Limits.Tiny) + (LatenessPenalty * Math.Max(0, LatenessDb));

    /// <summary>Null if the candidate has no level.</summary>
    public static Score? Of(
        Scenario scenario,
        Algorithm candidate,
        ConvergenceGoal goal,
        TheoryModel theory,
        CancellationToken cancellation
    )
    {
        int horizon = (int)Math.Min(Limits.Iterations, (long)scenario.System.Stages[^1].Start + goal.Updates);
        Prediction? early =
            goal == ConvergenceGoal.None
                ? null
                : Predictor.Predict(
                    scenario.With(iterations: horizon, keepEvery: horizon),
                    candidate,
                    theory,
                    cancellation: cancellation
                );
        double? level = early?.SteadyMsd
            ?? (early is null || Wanders(early) ? LevelOf(scenario, candidate, theory, cancellation) : null);
        if (level is not { } msd)
        {
            return null;
        }

        double atDeadline = Math.Max(early?.Msd![0] ?? 0, msd);
        return new Score(msd, Wording.ToDecibels((atDeadline + Limits.Tiny) / (goal.Msd + Limits.Tiny)));
    }

    public static double? LevelOf(
        Scenario scenario,
        Algorithm algorithm,
        TheoryModel theory,
        CancellationToken cancellation
    )
    {
        Prediction limit = Predictor.SteadyState(scenario, algorithm, theory, cancellation: cancellation);
        return Wanders(limit)
            ? LevelOf(scenario, Predictor.Predict(scenario, algorithm, theory, cancellation: cancellation))
            : limit.SteadyMsd;
    }

    /// <summary>Takes a prediction with its curve.</summary>
    public static double? LevelOf(Scenario scenario, Prediction prediction) =>
        Wanders(prediction)
        && prediction.Msd!.Mean(scenario.TailStart, scenario.Points) is < double.PositiveInfinity and var end
            ? end
            : prediction.SteadyMsd;

    private static bool Wanders(Prediction prediction) =>
        prediction.Findings.Any(finding => finding is OfTheory.Wanders);
}
