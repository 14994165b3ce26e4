using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace DiffusionLms;

/// <summary>How far one level stands above another, in dB, with its confidence interval.</summary>
/// <param name="Decibels">The difference.</param>
/// <param name="HalfWidth">The interval reaches this far on each side.</param>
public sealed record LevelDifference(double Decibels, double HalfWidth);

/// <summary>
/// The levels of some algorithms over the last fifth of a run, on the same data. The trials are run in groups, and a
/// difference is taken within each group, where most of the sampling error cancels.
/// </summary>
public sealed class PairedLevels
{
    private const int Groups = 20;
    private const double Confidence = 0.95;

    private readonly double[][] levels;

    internal PairedLevels(double[][] levels) => this.levels = levels;

    /// <summary>
    /// Simulates each algorithm for about as many trials as the options give, with seeds that follow theirs.
    /// </summary>
    public static PairedLevels Of(
        Scenario scenario,
        IEnumerable<Algorithm> algorithms,
        SimulationOptions options,
        CancellationToken cancellation = default
    )
    {
        double Level(Algorithm algorithm, int group)
        {
            SimulationOptions own = options with
            {
                Trials = (options.Trials + Groups - 1) / Groups,
                Seed = unchecked(options.Seed + 1 + group),
                Snapshots = [],
            };
            return Simulator.Run(scenario, algorithm, own, null, cancellation).SteadyMsd ?? double.NaN;
        }

        return new([
            .. algorithms.Select(algorithm =>
                Enumerable.Range(0, Groups).Select(group => Level(algorithm, group)).ToArray()
            ),
        ]);
    }

    /// <summary>
    /// One algorithm's level over another's, by their places in the list. The 95% interval is widened so that it holds
    /// for every other algorithm at once.
    /// </summary>
    public LevelDifference Difference(int above, int below)
    {
        double high = levels[above].Average();
        double low = levels[below].Average();
        int groups = levels[above].Length;
        double error =
            levels[above].Zip(levels[below], (a, b) => (a / high) - (b / low)).StandardDeviation() / Math.Sqrt(groups);
        double chance = (1 - Confidence) / Math.Max(1, levels.Length - 1);
        return new LevelDifference(
            Wording.ToDecibels(high / low),
            StudentT.InvCDF(0, 1, groups - 1, 1 - (chance / 2)) * Wording.ErrorInDecibels(error)
        );
    }
}
