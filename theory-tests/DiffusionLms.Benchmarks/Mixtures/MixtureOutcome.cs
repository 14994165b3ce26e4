using DiffusionLms.Analysis.Agreement;
using DiffusionLms.Analysis.Verdicts;
using DiffusionLms.Shared;

namespace DiffusionLms.Benchmarks;

/// <summary>What is said of a mixture, beside what its simulation does.</summary>
/// <remarks>
/// The verdict and the theory are of the algorithm that they are told, which may have a planted fault.
/// </remarks>
public sealed record MixtureOutcome(
    Mixture Mixture,
    Scenario Scenario,
    Algorithm Algorithm,
    Algorithm Told,
    Simulation Simulation
)
{
    /// <summary>The notes that say nothing of why a curve is off.</summary>
    private static readonly string[] Generic =
    [
        "delay-line",
        "not-a-bound",
        "stable-near-solution",
        "stability-unknown",
        "can-diverge",
        "unbounded-pull",
        "drift-no-steady-state",
        "no-fixed-point",
    ];

    private TheoryModel Model { get; init; }

    public Prediction Prediction => field ??= Predictor.Predict(Scenario, Told, Model);

    public string[] Codes => [.. Prediction.Findings.Select(finding => finding.Code)];

    public string[] Causes => CausesIn(Prediction, Diverges);

    public bool IsCalledStable => Verdict.Of(Scenario, Told) is { Stability: Stability.Stable, Caveats: [] };

    public bool IsCalledPastLimit => Verdict.Of(Scenario, Told).Statement.Code == "past-limit";

    /// <summary>A trial diverged, or the mean has doubled in the second half and is 10 dB above its start.</summary>
    public bool Diverges =>
        Simulation.DivergedTrials > 0 || Level(0.8, 1) > Math.Max(2 * Level(0.3, 0.5), 10 * Simulation.Msd[0]);

    /// <summary>It has come to rest below its start, with no sign of rare trials.</summary>
    public bool Settles => Simulation is { DivergedTrials: 0, Findings: [] } && Level(0.8, 1) < Simulation.Msd[0] / 2;

    /// <summary>The worst error in dB of the MSD curve, beyond sampling, and of the EMSE over the last fifth.</summary>
    public double? Error
    {
        get
        {
            if (Prediction.Msd is not { } curve)
            {
                return null;
            }

            double sampling =
                2 * Wording.ErrorInDecibels(Simulation.SteadyMsdStandardError / Simulation.SteadyMsd ?? 0);
            double ofEmse = Wording.ToDecibels(
                Prediction.Emse!.Skip(Scenario.TailStart).Average() / Simulation.Steady?.Emse ?? double.NaN
            );
            return Math.Max(Gaps.AlongTheCurve(curve, Simulation), Gaps.Size(ofEmse) - sampling);
        }
    }

    /// <summary>Whether validate finds the curve beyond its allowance.</summary>
    public bool Disagrees =>
        Prediction.Msd is { } curve
        && new Study(Scenario, Algorithm, Prediction, Simulation, new SimulationOptions(), default).HoldTo(curve).Agrees
            == false;

    /// <summary>The notes that name a cause. One that foresees divergence does so only if trials diverge.</summary>
    public static string[] CausesIn(Prediction prediction, bool diverges) =>
        [
            .. prediction
                .Findings.Select(finding => finding.Code)
                .Where(code =>
                    !Generic.Contains(code)
                    || (
                        diverges
                        && code is "can-diverge" or "unbounded-pull" or "stable-near-solution" or "stability-unknown"
                    )
                ),
        ];

    /// <summary>Takes the fault to plant, if any.</summary>
    public static MixtureOutcome Of(Mixture mixture, int trials, Func<Algorithm, Algorithm>? fault = null)
    {
        IO.ScenarioFile file = mixture.File;
        Algorithm algorithm = file.Algorithms[0].Algorithm;
        return new(
            mixture,
            file.Scenario,
            algorithm,
            fault?.Invoke(algorithm) ?? algorithm,
            Simulator.Run(
                file.Scenario,
                algorithm,
                new SimulationOptions
                {
                    Trials = trials,
                    Seed = mixture.Seed,
                    Threads = 1,
                }
            )
        );
    }

    /// <summary>The same simulation beside another model.</summary>
    public MixtureOutcome By(TheoryModel model) =>
        new(Mixture, Scenario, Algorithm, Told, Simulation) { Model = model };

    public override string ToString() =>
        $"{Mixture}; {Wording.Word(Prediction.Stability)}, {Simulation.DivergedTrials} diverged, ends at "
        + $"{Wording.Decibels(Simulation.SteadyMsd)}, {Error:F2} dB off; {string.Join(' ', Codes)}";

    private double Level(double from, double to) =>
        Simulation.Msd.Mean((int)(from * Scenario.Points), (int)(to * Scenario.Points));
}
