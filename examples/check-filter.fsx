// Checks your own ATC filter against ours. The second check plants a fault, and saves what it shrinks to.
#r "nuget: DiffusionLms.FSharp"

open DiffusionLms
open DiffusionLms.FSharp

let myFilter (share: float[,] -> int -> int -> float) (case: Case) (samples: Samples) : float[][] =
    let gamma = case.Scenario.Network.ToMatrix()

    let adapt (update: int) (node: int) (weights: float[]) =
        let regressor = samples.Regressor(update, node)

        let error =
            samples.Desired(update)[node] - Array.sum (Array.map2 (*) regressor weights)

        (weights, regressor)
        ||> Array.map2 (fun w u ->
            let pull = float (sign w) / (1.0 + case.Epsilon * abs w)
            w + case.StepSize * (error * u - case.Leakage * w) - case.Attraction * pull)

    let combine (adapted: float[][]) =
        Array.init case.Nodes (fun k ->
            Array.init case.Taps (fun m -> adapted |> Array.mapi (fun l row -> share gamma l k * row[m]) |> Array.sum))

    (Array.create case.Nodes (Array.zeroCreate case.Taps), [ 0 .. samples.Length - 1 ])
    ||> List.fold (fun weights update -> combine (Array.mapi (adapt update) weights))

let check (share: float[,] -> int -> int -> float) : Counterexample option =
    let property =
        Properties.FilterMatches(myFilter share, CaseOptions(Strategy = Strategy.AdaptThenCombine))

    Checker.FindCounterexample(property, seed = 1) |> Option.ofObj

match check (fun gamma l k -> gamma[l, k]) with
| None -> printfn "The filter matches on 100 random cases."
| Some found -> failwith (found.ToString())

match check (fun gamma l k -> gamma[k, l]) with
| Some found -> printfn "With the matrix transposed: %O\nSaved in %s" found (found.Save "out")
| None -> failwith "The planted fault was missed."
