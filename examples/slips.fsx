// Shows a slip of the paper in numbers. Give an equation's number, or none for all of them.
#r "nuget: DiffusionLms.FSharp"

open DiffusionLms
open DiffusionLms.FSharp
open MathNet.Numerics.LinearAlgebra

let experiment (network: Network) (power: float) (noise: float[]) (weights: float list) : Scenario =
    let input = InputSignal.Gaussian(PerNode power, 0.0, Regressors.Independent)
    Scenario(network, input, PerNode noise, UnknownSystem weights, 2000)

let simulated (scenario: Scenario) (algorithm: Algorithm) : float =
    Dlms.decibels (Dlms.simulate 2000 scenario algorithm).SteadyMsd.Value

// A star whose hub is noisy, with uniform weights, so that its matrix is not symmetric.
let noise = [| 0.2; 0.01; 0.01; 0.01; 0.01 |]
let star = experiment (Network.Star 5) 1.0 noise [ 0.0; 0.0; 1.0; 0.0; 0.0 ]
let gamma = CreateMatrix.DenseOfArray(star.Network.ToMatrix())

/// (36) for DLMS with unit white input, where each of the five taps has the same covariance.
let starMsd (p: Matrix<float>) (mu: float) : float =
    let step (w: Matrix<float>) _ =
        p
        * ((1.0 - mu) ** 2.0 * w + mu * mu * CreateMatrix.DenseOfDiagonalArray noise)
        * p.Transpose()

    Dlms.decibels ((Seq.fold step (CreateMatrix.Dense(5, 5)) [ 1..2000 ]).Trace())

// One node with one unit tap and a strong leak, where every matrix of the paper is a number.
let mu, leak, noisePower = 0.01, 0.5, 0.01
let single = experiment (Network.Line 1) 1.0 [| noisePower |] [ 1.0 ]
let leaky = Algorithm.atc mu |> Algorithm.withLeak leak
let a, b = 1.0 - mu, mu * leak
let meanError = b / (1.0 - a + b)

let index () : unit =
    let adapted = CreateVector.DenseOfArray [| 1.0; 2.0; 3.0; 4.0; 5.0 |]
    let printed = gamma.ColumnSums().PointwiseMultiply adapted
    printfn "(8), (9): the hub combines 1 to 5 into %g as printed, and %g by (10)." printed[0] (adapted * gamma).[0]

let transpose () : unit =
    let seen = simulated star (Algorithm.atc 0.03)
    let printed, mended = starMsd gamma 0.03, starMsd (gamma.Transpose()) 0.03
    printfn "(30): %.1f dB as printed, %.1f dB transposed, %.1f dB simulated." printed mended seen

let norm () : unit =
    printfn "(39): the star's matrix has 2-norm %.2f, not at most 1." (gamma.L2Norm())

let meanBound () : unit =
    let weak = experiment (Network.Line 1) 0.1 [| 0.01 |] [ 1.0 ]
    let bounds = Dlms.bounds weak (Algorithm.atc 1.0 |> Algorithm.withLeak 0.1)
    printfn "(41): %g as printed, but 1 - mu (0.1 + 0.1) reaches -1 at %g." bounds.MeanPrinted.Value bounds.Mean.Value

let fourthMoment () : unit =
    let large = Algorithm.atc 0.2
    let paper = Predictor.SteadyState(star, large, TheoryModel.Paper).SteadyMsd.Value
    let kept = Dlms.decibels (Dlms.steadyMsd star large).Value
    let seen = simulated star large

    printfn
        "(36): %.1f dB as printed, %.1f dB with the fourth moment, %.1f dB simulated."
        (Dlms.decibels paper)
        kept
        seen

let strayStep () : unit =
    let equations = PrintedEquations(single, leaky)

    let last =
        1.0 - mu * equations.MatrixJ()[0, 0] + mu * mu * equations.MatrixK()[0, 0]

    let rest = mu * mu * (3.0 + leak * leak + 2.0 * leak) - 2.0 * mu * leak
    let printed, mended = 1.0 - mu * (1.0 + mu) + rest, 1.0 - mu * (1.0 + 1.0) + rest
    printfn "(43): the middle is %.6f as printed and %.6f mended; the last line is %.6f." printed mended last

let signs () : unit =
    let msd (sign: float) =
        let drive =
            b * b * (1.0 + sign * 2.0 * meanError)
            + mu * mu * noisePower
            + 2.0 * a * b * meanError

        Dlms.decibels (drive / (1.0 - (a - b) ** 2.0))

    let limit =
        Predictor.Predict(single, leaky, TheoryModel.Paper).Msd
        |> Seq.last
        |> Dlms.decibels

    printfn "(49), (55): %.3f dB as printed, %.3f dB with minus signs; (36) ends at %.3f dB." (msd 1.0) (msd -1.0) limit

let implicitMean () : unit =
    let seen = 1.0 - (Dlms.simulate 2000 single leaky).Steady.MeanWeights[0][0]

    printfn
        "(50), (54): the mean error is %.3f with w_o on the right, %.3f solved, %.3f simulated."
        (b / (1.0 - a))
        meanError
        seen

let slips =
    [
        "8", index
        "30", transpose
        "36", fourthMoment
        "39", norm
        "41", meanBound
        "43", strayStep
        "49", signs
        "50", implicitMean
    ]

let wanted =
    match List.tail (List.ofArray fsi.CommandLineArgs) with
    | [] -> List.map fst slips
    | given -> given

for number in wanted do
    match List.tryFind (fst >> (=) number) slips with
    | Some(_, show) -> show ()
    | None ->
        eprintfn "There is no slip %s. Use one of: %s." number (String.concat ", " (List.map fst slips))
        exit 2
