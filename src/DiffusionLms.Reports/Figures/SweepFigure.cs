using DiffusionLms.Reports.Files;

namespace DiffusionLms.Reports.Figures;

/// <summary>The steady MSD against one number of the scenario: theory as a line, and simulation as markers.</summary>
internal sealed class SweepFigure
{
    /// <summary>Values that span at least this ratio are drawn on a logarithmic axis.</summary>
    private const double WideRatio = 20;

    private readonly Sweep sweep;
    private readonly ScenarioFile[] files;

    /// <summary>Reads the scenario at every value, so that a fault shows before anything runs.</summary>
    public SweepFigure(ScenarioFile file, Sweep sweep)
    {
        this.sweep = sweep with { Values = [.. sweep.Values.Distinct().Order()] };
        files =
            this.sweep.Values.Count > 1
                ? [.. this.sweep.Values.Select(value => file.With(sweep.Key, value))]
                : throw Refusal.Of("A sweep needs two values or more.");
    }

    public string Option =>
        $" --sweep {sweep.Key}={string.Join(',', sweep.Values.Select(value => Invariant($"{value}")))}";

    public Figure Draw(Experiment experiment, CancellationToken cancellation)
    {
        string[] labels = [.. experiment.Results.Take(Look.MostSeries).Select(result => result.Label)];
        Level[][] levels =
        [
            .. labels.Select(
                (_, curve) => files.Select(file => Measure(file, curve, experiment.Options, cancellation)).ToArray()
            ),
        ];
        bool isLogarithmic = sweep.Values[0] > 0 && sweep.Values[^1] >= WideRatio * sweep.Values[0];
        double[] x = [.. sweep.Values.Select(value => isLogarithmic ? Math.Log10(value) : value)];

        void Plot(ScottPlot.Plot plot)
        {
            foreach ((int series, Level[] curve) in levels.Index())
            {
                plot.Line(
                    x,
                    [.. curve.Select(level => Wording.ToDecibels(level.Predicted))],
                    Look.Colour(series),
                    Look.Refined,
                    1.8f
                );
                plot.Points(x.Zip(curve.Select(level => Wording.ToDecibels(level.Simulated))), series);
            }

            plot.FitY(
                levels
                    .SelectMany(curve => curve.SelectMany(level => new[] { level.Predicted, level.Simulated }))
                    .Select(Wording.ToDecibels),
                leastSpan: 2
            );
            plot.YLabel("Steady MSD (dB)");
            double margin = 0.04 * (x[^1] - x[0]);
            plot.Axes.SetLimitsX(x[0] - margin, x[^1] + margin);
            if (isLogarithmic)
            {
                plot.LogX(x[0] - margin, x[^1] + margin);
            }

            plot.XLabel(sweep.Key);
        }

        string shown =
            experiment.Results.Length > labels.Length
                ? Invariant($" The first {labels.Length} algorithms are shown.")
                : "";
        CsvColumn[] data =
        [
            new(sweep.Key, sweep.Values),
            .. labels
                .Zip(levels)
                .SelectMany(curve =>
                    new CsvColumn[]
                    {
                        new($"simulated: {curve.First}", [.. curve.Second.Select(level => level.Simulated)]),
                        new($"refined: {curve.First}", [.. curve.Second.Select(level => level.Predicted)]),
                    }
                ),
        ];
        return new Figure(
            "sweep",
            $"Steady MSD against {sweep.Key}. Lines are the refined model, where it has a steady state, and "
                + $"markers the simulations that settled.{shown}",
            [new Panel(340, Plot)],
            [
                .. Look.Keys(labels, Look.Refined)
                    .Zip(levels, (key, curve) =>
                        curve.Any(level => double.IsFinite(level.Predicted)) ? key : key with { Line = null }
                    ),
            ],
            data
        );
    }

    private static Level Measure(
        ScenarioFile file,
        int curve,
        SimulationOptions options,
        CancellationToken cancellation
    )
    {
        Algorithm algorithm = file.Algorithms[curve].Algorithm;
        Simulation run = Simulator.Run(file.Scenario, algorithm, options, null, cancellation);
        double? predicted = Predictor.SteadyState(file.Scenario, algorithm, cancellation: cancellation).SteadyMsd;
        return new Level(
            predicted ?? double.NaN,
            Assessment.Of(file.Scenario, algorithm, run, null, cancellation).Steady?.Msd ?? double.NaN
        );
    }

    private sealed record Level(double Predicted, double Simulated);
}
