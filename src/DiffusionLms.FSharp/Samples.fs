namespace DiffusionLms.FSharp

open MathNet.Numerics.Distributions
open MathNet.Numerics.Random

/// One run of a case's data, through delay lines that start empty. Its seed makes it the same every time.
[<Sealed>]
type Samples(case: Case) =
    let normal = Normal(0.0, 1.0, MersenneTwister case.Seed)
    let weights, noise = case.Weights, case.NoiseVariance

    let input =
        let draw () =
            case.InputVariance |> Array.map (fun power -> sqrt power * normal.Sample())

        let drive = sqrt (1.0 - case.Ar1 * case.Ar1)

        let next last _ =
            Array.map2 (fun old fresh -> case.Ar1 * old + drive * fresh) last (draw ())

        Array.scan next (draw ()) [| 2 .. case.Scenario.Iterations |]

    let regressor (update: int) (node: int) : float[] =
        Array.init case.Taps (fun tap -> if tap <= update then input[update - tap][node] else 0.0)

    let desired =
        Array.init input.Length (fun update ->
            Array.init case.Nodes (fun node ->
                let clean = Array.sum (Array.map2 (*) weights (regressor update node))
                clean + sqrt noise[node] * normal.Sample()))

    /// The number of updates.
    member _.Length: int = input.Length

    /// Each node's newest sample at an update, counted from 0.
    member _.Input(update: int) : float[] = Array.copy input[update]

    /// Each node's desired value at an update.
    member _.Desired(update: int) : float[] = Array.copy desired[update]

    /// A node's whole regressor at an update, newest sample first.
    member _.Regressor(update: int, node: int) : float[] = regressor update node
