namespace DiffusionLms.FSharp

open System
open DiffusionLms
open DiffusionLms.IO

/// Builds an algorithm in a pipeline.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Algorithm =
    // F# has no `with` for a C# record.
    let private rebuild
        (source: Algorithm)
        (leakage: PerNode)
        (attraction: PerNode)
        (attractor: Attractor | null)
        : Algorithm =
        Algorithm(
            source.Strategy,
            source.StepSize,
            Leakage = leakage,
            Attraction = attraction,
            Attractor = attractor,
            StepSizeSchedule = source.StepSizeSchedule,
            LeakageSchedule = source.LeakageSchedule,
            AttractionSchedule = source.AttractionSchedule,
            Projection = source.Projection
        )

    /// Adapt-then-combine DLMS with step size μ.
    let atc (stepSize: float) : Algorithm =
        Algorithm(Strategy.AdaptThenCombine, PerNode stepSize)

    /// Combine-then-adapt DLMS with step size μ.
    let cta (stepSize: float) : Algorithm =
        Algorithm(Strategy.CombineThenAdapt, PerNode stepSize)

    /// Sets the leak γ.
    let withLeak (leakage: float) (algorithm: Algorithm) : Algorithm =
        rebuild algorithm (PerNode leakage) algorithm.Attraction algorithm.Attractor

    /// Sets the attractor g and its strength ρ.
    let withAttractor (attraction: float) (attractor: Attractor) (algorithm: Algorithm) : Algorithm =
        rebuild algorithm algorithm.Leakage (PerNode attraction) attractor

    /// Sets an attractor that is any pure function of one weight, and its strength ρ.
    let withPull (attraction: float) (pull: float -> float) (algorithm: Algorithm) : Algorithm =
        withAttractor attraction (Attractor.FromFunction(Func<float, float> pull)) algorithm

/// The library's main calls, curried, with options in place of nullable values.
[<RequireQualifiedAccess>]
module Dlms =
    /// Reads a scenario file, and gives its experiment and its labelled algorithms. Warnings go to standard error.
    let load (path: string) : Scenario * (string * Algorithm) list =
        let file = ScenarioFile.Load path
        file.Warnings |> Seq.iter (eprintfn "warning: %s")
        file.Scenario, [ for curve in file.Algorithms -> curve.Label, curve.Algorithm ]

    /// The limits on μ for an algorithm's leak.
    let bounds (scenario: Scenario) (algorithm: Algorithm) : StepSizeBounds =
        StepSizeBounds.Compute(scenario.Network, scenario.Input, scenario.System.Taps, algorithm.Leakage)

    /// The learning curve and its limit, by the refined model.
    let predict (scenario: Scenario) (algorithm: Algorithm) : Prediction = Predictor.Predict(scenario, algorithm)

    /// The refined model's linear steady MSD, if there is one.
    let steadyMsd (scenario: Scenario) (algorithm: Algorithm) : float option =
        Option.ofNullable (Predictor.SteadyState(scenario, algorithm).SteadyMsd)

    /// A Monte Carlo run with seed 1.
    let simulate (trials: int) (scenario: Scenario) (algorithm: Algorithm) : Simulation =
        Simulator.Run(scenario, algorithm, SimulationOptions(Trials = trials))

    /// Whether simulation agrees with the refined model.
    let validate (trials: int) (scenario: Scenario) (algorithm: Algorithm) : Validation =
        Validator.Validate(scenario, algorithm, SimulationOptions(Trials = trials))

    /// Minimises the steady MSD over the ranges, converging no later than their starting values do.
    let tune (ranges: SearchRange list) (build: float list -> Algorithm) (scenario: Scenario) : Tuning =
        Tuner.Tune(scenario, (fun values -> build (List.ofSeq values)), ranges)

    /// A linear power in dB.
    let decibels (linear: float) : float = 10.0 * log10 linear
