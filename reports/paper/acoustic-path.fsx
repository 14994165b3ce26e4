// Prints acoustic-path.csv: a direct sound and five weaker echoes, each a short damped ring, scaled to unit norm.
// Run: dotnet fsi reports/paper/acoustic-path.fsx

let arrivals = [ 8, 1.0; 19, -0.55; 31, 0.35; 50, -0.2; 74, 0.12; 101, -0.06 ]

let ring (age: int) : float =
    if age < 0 then
        0.0
    else
        exp (-float age / 3.5) * cos (0.9 * float age)

let path =
    Array.init 128 (fun tap -> arrivals |> List.sumBy (fun (delay, gain) -> gain * ring (tap - delay)))

let norm = path |> Array.sumBy (fun weight -> weight * weight) |> sqrt

printfn "weight"

for weight in path do
    printfn $"%.8f{weight / norm + 0.0}"
