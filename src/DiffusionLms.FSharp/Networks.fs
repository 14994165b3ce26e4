/// Draws and simplifies networks.
module internal DiffusionLms.FSharp.Networks

open DiffusionLms
open FsCheck
open FsCheck.FSharp

let private normalise (nodes: int) (entry: int -> int -> float) : Network =
    let sums = Array.init nodes (fun k -> Seq.sum (Seq.init nodes (fun l -> entry l k)))

    Network.FromMatrix(Array2D.init nodes nodes (fun l k -> entry l k / sums[k]))

/// Half follow a rule. The others have uneven weights, so that Γ is far from its transpose.
let generate (mostNodes: int) : Gen<Network> =
    gen {
        let! nodes = Gen.choose (1, mostNodes)
        let! draws = Gen.array2DOfDim nodes nodes (Gen.choose (0, 5))
        let! rule = Gen.choose (0, 5)

        let links =
            [
                for k in 0 .. nodes - 1 do
                    for l in 0 .. k - 1 do
                        if draws[l, k] >= 3 then
                            struct (l, k)
            ]

        return
            if rule < 3 then
                Network.FromLinks(nodes, links, enum<CombinationRule> rule)
            else
                normalise nodes (fun l k -> float (max (draws[l, k] - 1) (if l = k then 1 else 0)))
    }

// A node that would hear nobody hears itself.
let private keepingAlive (nodes: int) (entry: int -> int -> float) : Network =
    let isDeaf k =
        Seq.forall (fun l -> entry l k = 0.0) [ 0 .. nodes - 1 ]

    normalise nodes (fun l k -> if l = k && isDeaf k then 1.0 else entry l k)

/// The network less each node in turn, with that node's number.
let withoutNodes (network: Network) : seq<int * Network> =
    let matrix = network.ToMatrix()

    seq {
        if network.NodeCount > 1 then
            for gone in 0 .. network.NodeCount - 1 do
                let old k = if k < gone then k else k + 1
                gone, keepingAlive (network.NodeCount - 1) (fun l k -> matrix[old l, old k])
    }

/// The network less each link in turn.
let withoutLinks (network: Network) : seq<Network> =
    let matrix = network.ToMatrix()

    seq {
        for struct (first, second) in network.Links do
            keepingAlive network.NodeCount (fun l k ->
                if (min l k, max l k) = (first, second) then
                    0.0
                else
                    matrix[l, k])
    }
