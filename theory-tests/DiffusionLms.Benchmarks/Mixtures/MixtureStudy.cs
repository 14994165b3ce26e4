using DiffusionLms.Shared;

namespace DiffusionLms.Benchmarks;

/// <summary>How often the verdicts and the notes are wrong where parts meet.</summary>
internal static class MixtureStudy
{
    private const int Trials = 400;
    private const double FarOffDb = 1;

    public static void Run(int cases, int firstSeed)
    {
        MixtureOutcome[] Measure(int seed)
        {
            var outcome = MixtureOutcome.Of(Mixture.Draw(firstSeed - 1 + seed), Trials);
            MixtureOutcome[] both = [outcome, outcome.Scenario.HasDelayLine ? outcome.By(TheoryModel.Best) : outcome];

            // The predictions are made here, so that the cores share that work too.
            Array.ForEach(both, each => _ = each.Prediction);
            return both;
        }

        MixtureOutcome[][] all = [.. Dice.ForEachSeed(cases, Measure)];
        Console.WriteLine("The refined model:\n");
        Report([.. all.Select(both => both[0])]);
        Console.WriteLine("\nThe best model:\n");
        Report([.. all.Select(both => both[1])]);
    }

    private static void Report(MixtureOutcome[] all)
    {
        Console.WriteLine("| Verdict | Mixtures | Diverge |\n|---|---|---|");
        foreach (IGrouping<Stability, MixtureOutcome> group in all.GroupBy(each => each.Prediction.Stability))
        {
            Console.WriteLine(
                $"| {Wording.Word(group.Key)} | {group.Count()} | {group.Count(each => each.Diverges)} |"
            );
        }

        MixtureOutcome[] predicted = [.. all.Where(each => each.Error is not null && !each.IsCalledPastLimit)];
        Console.WriteLine("\n| Note | Predictions | Over 1 dB off | Median | 95% | Worst |\n|---|---|---|---|---|---|");
        foreach (
            IGrouping<string, double> group in from each in predicted
            from code in each.Causes.DefaultIfEmpty("none")
            orderby code
            group each.Error!.Value by code
        )
        {
            Console.WriteLine(
                $"| {group.Key} | {group.Count()} | {group.Count(gap => gap > FarOffDb)} | {Gaps.Cells(group)} |"
            );
        }

        MixtureOutcome[] silent = [.. predicted.Where(each => each.Causes.Length == 0)];
        List("called stable with no caveat, yet diverge", all.Where(each => each.IsCalledStable), each =>
            each.Diverges
        );
        List("called past their limit, yet settle", all.Where(each => each.IsCalledPastLimit), each => each.Settles);
        List("predictions are over 1 dB off with no cause named", predicted, each =>
            silent.Contains(each) && each.Error > FarOffDb
        );
        List("predictions are beyond their allowance with no cause named", predicted, each =>
            silent.Contains(each) && each.Disagrees
        );
    }

    private static void List(string fault, IEnumerable<MixtureOutcome> among, Func<MixtureOutcome, bool> hasFault)
    {
        MixtureOutcome[] faulty = [.. among.Where(hasFault)];
        Console.WriteLine($"\n{faulty.Length} of {among.Count()} {fault}.");
        Array.ForEach(faulty, Console.WriteLine);
    }
}
