using static DiffusionLms.Benchmarks.Bench;

namespace DiffusionLms.Benchmarks;

/// <summary>The time of the long-filter model, beside what it stands in for.</summary>
internal static class LongFilterSpeed
{
    private const int Rounds = 3;

    public static void Run(Bench bench)
    {
        Console.WriteLine(
            "| The long-filter model | Ours | Baseline | Ours ÷ baseline | Target |\n|---|---|---|---|---|"
        );
        Func<(Scenario, Algorithm)> echo = () => Load(Echo(512));
        Row(
            "NLMS, 512 taps, AR(1) 0.8, 30,000 updates, against 1,000 trials",
            "1",
            Best(Rounds, Predicting(echo, TheoryModel.LongFilter), Simulating(echo))
        );
        Workload[] attracting = [new(1, 64, 2000, 1) { Reach = 0 }, new(8, 32, 1500, 1), new(20, 64, 2000, 1)];
        foreach (Workload plain in attracting)
        {
            Workload work = plain with { Ar1 = 0.7, Iterations = Repeats(plain.Iterations) };
            Row(
                $"LRZA, {work.Nodes} × {work.Taps}, AR(1) 0.7, against the refined model",
                "1.5",
                Best(
                    Rounds,
                    Predicting(work.Build, TheoryModel.LongFilter),
                    Predicting(work.Build, TheoryModel.Refined)
                )
            );
        }

        string longest = bench.Save("echo.toml", Echo(IsSmoke ? 64 : 2048));
        Execution run = Execute(bench.Dlms, ["predict", longest, "--model", "long-filter"], watchesMemory: true);
        Console.WriteLine($"\nWith 2,048 taps, dlms predict takes {run.Seconds:F0} s and {run.Megabytes:F0} MB.");
    }

    /// <summary>NLMS on a path that dies away.</summary>
    private static string Echo(int taps) =>
        $$"""
            iterations = {{Repeats(30_000)}}
            input = { variance = 1, ar1 = 0.8 }
            noise = { variance = 0.001 }
            system = { weights = [{{string.Join(
                ", ",
                Enumerable.Range(0, taps).Select(m => Math.Sin(m * m) * Math.Exp(-4.0 * m / taps))
            )}}], normalize = true }
            algorithm = [{ name = "nlms", mu = 0.5 }]
            """;

    private static (Scenario Scenario, Algorithm Algorithm) Load(string text)
    {
        var file = IO.ScenarioFile.Parse(text);
        return (file.Scenario, file.Algorithms[0].Algorithm);
    }

    /// <summary>Each turn builds its scenario afresh, so that no table is left from the last.</summary>
    private static Func<double> Predicting(Func<(Scenario, Algorithm)> build, TheoryModel model) =>
        () =>
        {
            (Scenario scenario, Algorithm algorithm) = build();
            return Seconds(() => Predictor.Predict(scenario, algorithm, model));
        };

    private static Func<double> Simulating(Func<(Scenario, Algorithm)> build)
    {
        (Scenario scenario, Algorithm algorithm) = build();
        return () =>
            Seconds(() => Simulator.Run(scenario, algorithm, new SimulationOptions { Trials = Repeats(1000) }));
    }

    private static void Row(string name, string target, double[] times) =>
        Console.WriteLine($"| {name} | {times[0]:G3} s | {times[1]:G3} s | {times[0] / times[1]:F2} | {target} |");
}
