using DiffusionLms.Cli.Output;

namespace DiffusionLms.Cli.Commands;

/// <summary>Gives tuned curves their ranks, and the first a note of how sure its place is.</summary>
internal static class Ranking
{
    /// <summary>By the predicted level, which serves only if every curve was tuned by the theory.</summary>
    public static TuneOutcome[] ByTheory(TuneOutcome[] results)
    {
        TuneOutcome[] winners = [.. results.Where(result => result.Tuning?.SteadyMsd is not null)];
        static string[] Labels(IEnumerable<TuneOutcome> some) => [.. some.Select(result => result.Curve.Label)];
        IEnumerable<Finding> Doubts(TuneOutcome first)
        {
            TuneOutcome[] losers = [.. winners.Where(other => other != first)];
            bool IsClearlyAbove(TuneOutcome other) =>
                other.Tuning!.Simulated is { } theirs && first.Tuning!.Simulated?.IsBelow(theirs) == true;
            if (Labels(losers.Where(other => !IsClearlyAbove(other))) is [_, ..] close)
            {
                yield return new OfCommand.TooClose(close);
            }

            bool IsOnEdge(TuneOutcome other) => other.Findings.Any(each => each.Code is "lower-edge" or "upper-edge");
            IEnumerable<TuneOutcome> unconfirmed = winners.Where(each => each.Tuning!.Confirmed != true);
            if (losers.Length > 0 && Labels(losers.Where(IsOnEdge).Union(unconfirmed)) is [_, ..] unsure)
            {
                yield return new OfCommand.NoWinner(unsure);
            }
        }

        return Ranked(results, result => result.Tuning?.SteadyMsd, Doubts);
    }

    /// <summary>Takes the curves that were compared, in the comparison's order, and all of them.</summary>
    public static TuneOutcome[] ByComparison(TunedComparison comparison, TuneOutcome[] compared, TuneOutcome[] results)
    {
        double? Level(TuneOutcome result) =>
            comparison.AboveLowest.ElementAtOrDefault(Array.IndexOf(compared, result))?.Decibels;
        return Ranked(results, Level, _ => [comparison.Verdict]);
    }

    private static TuneOutcome[] Ranked(
        TuneOutcome[] results,
        Func<TuneOutcome, double?> level,
        Func<TuneOutcome, IEnumerable<Finding>> ofFirst
    )
    {
        TuneOutcome WithRank(TuneOutcome result)
        {
            int? rank = level(result) is { } own ? 1 + results.Count(other => level(other) < own) : null;
            return result with { Rank = rank, Findings = [.. rank == 1 ? ofFirst(result) : [], .. result.Findings] };
        }

        return [.. results.Select(WithRank)];
    }
}
