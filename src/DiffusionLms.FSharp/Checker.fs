namespace DiffusionLms.FSharp

open System
open System.Globalization
open System.IO
open FsCheck

/// The smallest case that was found to fail a property.
[<Sealed>]
type Counterexample internal (case: Case, reason: string) =
    /// The case.
    member _.Case: Case = case

    /// What differed, or what your code threw.
    member _.Reason: string = reason

    /// Writes scenario.toml, input.csv and desired.csv into a new folder inside the given one, and returns its path.
    /// There, `dlms run scenario.toml --input input.csv --desired desired.csv` gives our filter's weights, and
    /// `dlms predict scenario.toml` our theory.
    member _.Save(directory: string) : string =
        let folder =
            Seq.initInfinite (fun n -> Path.Combine(directory, $"counterexample-%d{n + 1}"))
            |> Seq.find (Path.Exists >> not)

        let samples = Samples case

        let write (name: string) (row: int -> float[]) =
            let line (cells: seq<string>) = String.Join(",", cells)

            let number (value: float) =
                value.ToString("R", CultureInfo.InvariantCulture)

            let header =
                line (Seq.init case.Nodes (fun k -> "node_" + string (char (int 'a' + k))))

            let rows = List.init samples.Length (row >> Seq.map number >> line)
            File.WriteAllLines(Path.Combine(folder, name), header :: rows)

        Directory.CreateDirectory folder |> ignore
        File.WriteAllText(Path.Combine(folder, "scenario.toml"), string<Case> case)
        write "input.csv" samples.Input
        write "desired.csv" samples.Desired
        folder

    /// The reason, then the scenario file.
    override _.ToString() : string = $"%s{reason}\n\n%O{case}"

/// Runs one of the ready Properties with no test framework.
[<AbstractClass; Sealed>]
type Checker =
    /// Tries 100 cases, which the seed fixes. Returns null if all pass, and otherwise the shrunk failure.
    static member FindCounterexample(property: Property, seed: int) : Counterexample | null =
        let result = ref None

        let runner =
            { new IRunner with
                member _.OnStartFixture _ = ()
                member _.OnArguments(_, _, _) = ()
                member _.OnShrink(_, _) = ()
                member _.OnFinished(_, outcome) = result.Value <- Some outcome
            }

        let replay = { Rnd = Rnd(uint64 seed); Size = None }
        Check.One(Config.Quick.WithMaxTest(100).WithReplay(Some replay).WithRunner(runner), property)

        match result.Value with
        | Some(TestResult.Passed _) -> null
        | Some(TestResult.Failed(data, _, [ :? Case as case ], outcome, _, _, _)) ->
            match outcome with
            | Outcome.Failed error when data.Labels.IsEmpty -> Counterexample(case, $"It threw: %s{error.Message}")
            | _ -> Counterexample(case, String.Join(" ", data.Labels))
        | _ -> invalidArg (nameof property) "The property must be over one Case, and must not discard its cases."
