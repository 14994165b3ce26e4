namespace DiffusionLms.FSharp

open System
open DiffusionLms
open FsCheck
open FsCheck.FSharp

/// Each gives the first difference between a user's result and ours, in words.
module internal Differences =
    let private isBeyond (tolerance: float) (gap: float) : bool =
        Double.IsNaN(gap + tolerance) || abs gap > tolerance

    let ofFilter (filter: Func<Case, Samples, float[][]>) (case: Case) : string option =
        let samples = Samples case
        let reference = DiffusionFilter(case.Scenario.Network, case.Algorithm, case.Taps)

        for update in 0 .. samples.Length - 1 do
            reference.Process(ReadOnlySpan(samples.Input update), ReadOnlySpan(samples.Desired update))
            |> ignore

        let ours, theirs = reference.GetWeights(), filter.Invoke(case, samples)
        let tolerance = 1e-8 * (Seq.concat ours |> Seq.map abs |> Seq.max)

        if Array.map Array.length theirs <> Array.map Array.length ours then
            Some $"The filter must return %d{case.Nodes} arrays, one a node, of %d{case.Taps} weights each."
        else
            Seq.allPairs [ 0 .. case.Nodes - 1 ] [ 0 .. case.Taps - 1 ]
            |> Seq.tryFind (fun (k, m) -> isBeyond tolerance (theirs[k][m] - ours[k][m]))
            |> Option.map (fun (k, m) ->
                $"After %d{samples.Length} updates, weights[%d{k}][%d{m}] is %g{theirs[k][m]}; ours is %g{ours[k][m]}.")

    let ofTheory (theory: Func<Case, float[]>) (toleranceDb: float) (case: Case) : string option =
        let ours = nonNull (Dlms.predict case.Scenario case.Algorithm).Msd
        let theirs = theory.Invoke case
        let gap i = Dlms.decibels (theirs[i] / ours[i])

        if theirs.Length <> ours.Count then
            Some $"The theory must return the MSD after each of %d{ours.Count} updates, not %d{theirs.Length} values."
        else
            Seq.init ours.Count id
            |> Seq.tryFind (gap >> isBeyond toleranceDb)
            |> Option.map (fun i -> $"After update %d{i + 1}, the MSD is %g{theirs[i]}; ours is %g{ours[i]}.")

    let toProperty (options: CaseOptions) (difference: Case -> string option) : Property =
        Prop.forAll (Arbitraries.Cases options) (fun case ->
            let found = difference case
            found.IsNone |> Prop.label (defaultArg found ""))

/// Ready FsCheck properties. FsCheck prints a shrunk failure as a scenario file; Checker also saves it.
[<AbstractClass; Sealed>]
type Properties =
    /// Your filter, started from zero weights, ends with the same weights as ours on the same data, to 1e-8 of the
    /// largest. It returns one array of weights a node.
    static member FilterMatches(filter: Func<Case, Samples, float[][]>, options: CaseOptions) : Property =
        Differences.toProperty options (Differences.ofFilter filter)

    /// Your theory's linear network MSD after each update is within a tolerance of the refined model's, which is
    /// exact when there is no attractor.
    static member TheoryMatches(theory: Func<Case, float[]>, toleranceDb: float, options: CaseOptions) : Property =
        Differences.toProperty options (Differences.ofTheory theory toleranceDb)
