using DiffusionLms.Analysis.StepSizes;
using DiffusionLms.Findings;
using DiffusionLms.Model;

namespace DiffusionLms;

/// <summary>A <see cref="DiffusionFilter"/> run over whole recordings.</summary>
public sealed class FilterRun
{
    /// <summary>An error this many times the largest desired sample means divergence.</summary>
    private const double DivergedFactor = 1000;

    private const int ReportEvery = 256;

    private FilterRun() { }

    /// <summary>Each node's last weights, or null if they overflowed.</summary>
    public IReadOnlyList<IReadOnlyList<double>>? Weights { get; private init; }

    /// <summary>Each node's a priori errors.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Errors { get; private init; } = [];

    /// <summary>The mean square of the last fifth of the errors, or null if it is not finite.</summary>
    public double? FinalMse { get; private init; }

    /// <summary>
    /// The power of the desired signal over that of the errors, in dB, in the last fifth: the echo's reduction. It is
    /// null if either is silent there, or the filter diverged.
    /// </summary>
    public double? EchoReductionDb { get; private init; }

    /// <summary>Whether an error passed 1000 times the largest desired sample.</summary>
    public bool Diverged { get; private init; }

    /// <summary>What went wrong, and what would help.</summary>
    public IReadOnlyList<Finding> Findings { get; private init; } = [];

    /// <summary>
    /// Filters signals of equal length, each with one channel a node or one for all. The seed is the filter's.
    /// </summary>
    /// <exception cref="ProblemTooLargeException">The errors would not fit in memory.</exception>
    public static FilterRun Of(
        Network network,
        Algorithm algorithm,
        int taps,
        IReadOnlyList<double[]> input,
        IReadOnlyList<double[]> desired,
        long seed = 1,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var u = new RecordedInput([.. input], Regressors.DelayLine);
        u.Check(network.NodeCount, taps: 1);
        RecordedInput d = Desired(desired, network.NodeCount, u.Length);
        var filter = new DiffusionFilter(network, algorithm, taps, seed);
        var newest = new double[network.NodeCount];
        double[] Step(int sample, double[] wanted)
        {
            for (int k = 0; k < newest.Length; k++)
            {
                newest[k] = u.ChannelOf(k)[sample];
            }

            return filter.Process(newest, wanted);
        }

        IEnumerable<Finding> Advice(bool diverged)
        {
            if (diverged)
            {
                return StepStanding.Remedies(new BoundsSubject(network, u, Math.Min(taps, u.Length)), algorithm);
            }

            return Enumerable.Range(0, network.NodeCount).Any(k => u.Power(k) == 0)
                ? [new OfSimulation.SilentChannel()]
                : [];
        }

        return Summarise(filter, Play(Step, network.NodeCount, d, progress, cancellation), d, Advice);
    }

    /// <summary>
    /// The same from whole regressors, for data with no shift structure. <paramref name="regressors"/> has one array
    /// for each tap, over time: M for all the nodes, or M for each node in turn.
    /// </summary>
    /// <exception cref="ProblemTooLargeException">The errors would not fit in memory.</exception>
    public static FilterRun OfRegressors(
        Network network,
        Algorithm algorithm,
        int taps,
        IReadOnlyList<double[]> regressors,
        IReadOnlyList<double[]> desired,
        long seed = 1,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        int nodes = network.NodeCount;
        var filter = new DiffusionFilter(network, algorithm, taps, seed);
        if (regressors.Count != taps && regressors.Count != nodes * taps)
        {
            throw Guard.Refuse(
                "The number of regressors' arrays",
                regressors.Count,
                Invariant($"{taps}, or {taps} a node")
            );
        }

        int length = regressors[0].Length;
        foreach (double[] tap in regressors)
        {
            Guard.InRange(tap.Length, length, length, "The length of each tap's array");
        }

        RecordedInput d = Desired(desired, nodes, length);
        double[][] rows = [.. Enumerable.Range(0, nodes).Select(_ => new double[taps])];
        double[] Step(int sample, double[] wanted)
        {
            for (int place = 0; place < nodes * taps; place++)
            {
                rows[place / taps][place % taps] = regressors[place % regressors.Count][sample];
            }

            return filter.Update(rows, wanted);
        }

        return Summarise(filter, Play(Step, nodes, d, progress, cancellation), d, _ => []);
    }

    private static RecordedInput Desired(IReadOnlyList<double[]> desired, int nodes, int length)
    {
        var d = new RecordedInput([.. desired], Regressors.DelayLine);
        d.Check(nodes, taps: 1);
        Guard.InRange(d.Length, length, length, "The length of desired");
        if ((double)sizeof(double) * nodes * length > Limits.Memory / 2)
        {
            throw new ProblemTooLargeException(
                Invariant(
                    $"The errors of {nodes} nodes over {length:N0} samples do not fit "
                        + $"in memory; use a part of the recording."
                )
            );
        }

        return d;
    }

    private static FilterRun Summarise(
        DiffusionFilter filter,
        double[][] errors,
        RecordedInput desired,
        Func<bool, IEnumerable<Finding>> advice
    )
    {
        double[][] weights = filter.GetWeights();
        bool overflowed = !weights.All(row => row.All(double.IsFinite));
        int? divergedAt = FirstDivergence(errors, desired) ?? (overflowed ? desired.Length - 1 : null);
        int tail = Math.Max(1, desired.Length / 5);
        double FinalPower(double[][] signals) => signals.Average(row => row[^tail..].Average(value => value * value));
        double mse = FinalPower(errors);
        double reduction = Wording.ToDecibels(FinalPower(desired.Channels) / mse);
        List<Finding> findings = divergedAt is { } sample
            ? [new OfSimulation.FilterDiverged(sample, DivergedFactor, overflowed)]
            : [];
        findings.AddRange(advice(divergedAt is not null));
        return new FilterRun
        {
            EchoReductionDb = divergedAt is null && double.IsFinite(reduction) ? reduction : null,
            Weights = overflowed ? null : weights,
            Errors = errors,
            FinalMse = double.IsFinite(mse) ? mse : null,
            Diverged = divergedAt is not null,
            Findings = findings,
        };
    }

    private static double[][] Play(
        Func<int, double[], double[]> step,
        int nodes,
        RecordedInput desired,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        double[][] errors = [.. Enumerable.Range(0, nodes).Select(_ => new double[desired.Length])];
        var d = new double[nodes];
        for (int i = 0; i < desired.Length; i++)
        {
            for (int k = 0; k < nodes; k++)
            {
                d[k] = desired.ChannelOf(k)[i];
            }

            double[] e = step(i, d);
            for (int k = 0; k < nodes; k++)
            {
                errors[k][i] = e[k];
            }

            if (i % ReportEvery == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                progress?.Report((double)i / desired.Length);
            }
        }

        return errors;
    }

    private static int? FirstDivergence(double[][] errors, RecordedInput desired)
    {
        double ceiling = DivergedFactor * desired.Channels.Max(channel => channel.Max(Math.Abs));
        return errors
            .Select(row => Array.FindIndex(row, error => !(Math.Abs(error) <= ceiling)))
            .Where(sample => sample >= 0)
            .Min(sample => (int?)sample);
    }
}
