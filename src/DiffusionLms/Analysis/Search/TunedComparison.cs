using DiffusionLms.Analysis.Search;
using DiffusionLms.Findings;

namespace DiffusionLms;

/// <summary>One algorithm of a <see cref="TunedComparison"/>.</summary>
/// <param name="Label">Its name in the verdict.</param>
/// <param name="Build">Makes it from one value for each range.</param>
/// <param name="Ranges">Its parameters. A range from <see cref="SearchRange.Near"/> is moved while it binds.</param>
public sealed record Rival(
    string Label,
    Func<IReadOnlyList<double>, Algorithm> Build,
    IReadOnlyList<SearchRange> Ranges
);

/// <summary>
/// Some algorithms, each tuned by simulation to one deadline, and whether one of them is really ahead.
/// </summary>
/// <remarks>
/// The whole tuning is repeated on several sets of trials, and each result is measured on a fresh set. So the spread of
/// the differences holds the error of tuning as well as that of sampling. The rivals always share their trials.
/// </remarks>
public sealed class TunedComparison
{
    private const int Repeats = 8;
    private const int LeastTrials = 16;

    /// <summary>The times that a range may be moved.</summary>
    private const int MostMoves = 3;

    /// <summary>A search does not tell levels apart that are nearer than this.</summary>
    private const double ResolutionDb = 0.02;

    private TunedComparison(ConvergenceGoal goal, Entry[] entries)
    {
        Goal = goal;
        Tunings = [.. entries.Select(entry => entry.Tuning)];
        Entry[] ranked = [.. entries.Where(entry => entry.IsSound).OrderBy(entry => entry.Levels.Average())];
        var paired = new PairedLevels([.. ranked.Select(entry => entry.Levels)]);
        LevelDifference? Above(Entry entry) =>
            Array.IndexOf(ranked, entry) is >= 0 and int place && paired.Difference(place, 0) is var gap
                ? gap with
                {
                    HalfWidth = place == 0 ? 0 : gap.HalfWidth + ResolutionDb,
                }
                : null;
        AboveLowest = [.. entries.Select(Above)];

        static string[] Labels(IEnumerable<Entry> some) => [.. some.Select(entry => entry.Label)];
        string[] unsound = Labels(entries.Except(ranked));
        string[] confined = Labels(ranked.Skip(1).Where(entry => entry.IsOnEdge));
        string[] close = Labels(ranked.Skip(1).Where(entry => !(Above(entry)!.Decibels > Above(entry)!.HalfWidth)));
        Verdict = (unsound, close, confined) switch
        {
            ([_, ..], _, _) => new OfTuning.NotAllSound(unsound),
            _ when entries.Length == 1 => new OfTuning.NoRival(),
            (_, [_, ..], _) => new OfTuning.TooClose(ranked[0].Label, close),
            (_, _, [_, ..]) => new OfTuning.LoserOnEdge(confined),
            _ => new OfTuning.Ahead(ranked[0].Label, Above(ranked[1])!.Decibels, Above(ranked[1])!.HalfWidth),
        };
    }

    /// <summary>The deadline that all were held to.</summary>
    public ConvergenceGoal Goal { get; }

    /// <summary>The best values of each rival, in their order.</summary>
    public IReadOnlyList<Tuning> Tunings { get; }

    /// <summary>
    /// How far each is above the lowest, with a 95% interval that holds for all at once. It is null for one that missed
    /// the deadline or did not settle.
    /// </summary>
    public IReadOnlyList<LevelDifference?> AboveLowest { get; }

    /// <summary>The result in words. Its code is <c>really-ahead</c> only if the lowest is shown to be so.</summary>
    public Finding Verdict { get; }

    /// <summary>
    /// Tunes and compares. If the goal is null, it is the one that all the starting points just meet, or under drift
    /// none.
    /// </summary>
    public static TunedComparison Of(
        Scenario scenario,
        IReadOnlyList<Rival> rivals,
        ConvergenceGoal? goal = null,
        SimulationOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        Guard.InRange(rivals.Count, 1, int.MaxValue, "The number of rivals");
        options ??= new SimulationOptions();
        Algorithm[] starts = [.. rivals.Select(rival => Tuner.StartOf(rival.Build, rival.Ranges))];
        goal ??=
            scenario.System.Drift > 0
                ? ConvergenceGoal.None
                : ConvergenceGoal.MetBy(scenario, starts, predict: null, cancellation);
        var whole = new SimulatedScore(scenario, goal, options);
        int trials = Math.Max(LeastTrials, options.Trials / Repeats);
        Entry Enter(Rival rival, int place)
        {
            Candidate? Repeat(int repeat)
            {
                progress?.Report((place + ((double)repeat / Repeats)) / rivals.Count);
                return Search(rival, whole.On(trials, stream: 1 + repeat), (repeat + 0.5) / Repeats, cancellation);
            }

            Candidate? Rescored(Candidate? found, SimulatedScore score) =>
                found is not null && score.Of(rival.Build(found.Values), cancellation) is { } again
                    ? found with
                    {
                        Score = again,
                    }
                    : null;
            Candidate?[] found = [.. Enumerable.Range(0, Repeats).Select(Repeat)];
            Candidate?[] fresh =
            [
                .. found.Select((each, repeat) => Rescored(each, whole.On(trials, stream: -1 - repeat))),
            ];

            // The values that are shown are the best of those, or of those near them, on all the trials.
            Candidate? best = found
                .Select(each => Rescored(each, whole))
                .Aggregate((first, next) => next?.Beats(first) == true ? next : first);
            best = best is { Score.IsOnTime: false }
                ? Search(rival with { Ranges = RangesFrom(rival.Ranges, best) }, whole, gridShift: 0.5, cancellation)
                : best;
            Tuning tuning = Tuner.Found(
                scenario,
                rival.Build,
                rival.Ranges,
                goal,
                best,
                whole.Of(starts[place], cancellation)?.Msd
            );
            return new Entry(
                rival.Label,
                tuning.SteadyMsd is null ? tuning : whole.Confirm(tuning, cancellation),
                [.. fresh.Select(each => each?.Score.Msd + Limits.Tiny ?? double.NaN)],
                IsOnEdge: best?.Edges.Length > 0 || 2 * found.Count(each => each?.Edges.Length > 0) >= Repeats
            );
        }

        return new TunedComparison(goal, [.. rivals.Select(Enter)]);
    }

    private static SearchRange[] RangesFrom(IEnumerable<SearchRange> ranges, Candidate found) =>
        [.. ranges.Zip(found.Values, (range, value) => range.From(value))];

    /// <summary>
    /// While the best is on an edge, the search goes on from there. An edge binds only if that gains.
    /// </summary>
    private static Candidate? Search(
        Rival rival,
        SimulatedScore score,
        double gridShift,
        CancellationToken cancellation
    )
    {
        Candidate? Within(IReadOnlyList<SearchRange> ranges) =>
            new RangeSearch(rival.Build, ranges, each => score.Of(each, cancellation)) { GridShift = gridShift }.Run();
        Candidate? best = Within(rival.Ranges);
        for (int move = 0; move < MostMoves && best is { Edges: [_, ..] }; move++)
        {
            SearchRange[] moved = RangesFrom(rival.Ranges, best);
            Candidate? further = Within(moved);
            if (further?.Beats(best, ResolutionDb) != true)
            {
                return best with { Edges = [.. moved.Select(range => range.Edge(range.Start)).OfType<Finding>()] };
            }

            best = further;
        }

        return best;
    }

    /// <summary>One rival's result, with the fresh level of each repeat.</summary>
    private sealed record Entry(string Label, Tuning Tuning, double[] Levels, bool IsOnEdge)
    {
        public bool IsSound => Tuning.Confirmed == true && Levels.All(double.IsFinite);
    }
}
