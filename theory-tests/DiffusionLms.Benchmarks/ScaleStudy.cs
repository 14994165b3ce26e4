using NAudio.Wave;
using static DiffusionLms.Benchmarks.Bench;

namespace DiffusionLms.Benchmarks;

/// <summary>How time grows with each size, and the time and memory of the largest jobs.</summary>
internal static class ScaleStudy
{
    public static void Run(Bench bench)
    {
        Workload usual = new(20, 64, Repeats(2000), 48);
        Workload theory = usual with { Iterations = Repeats(300), StepSize = 0.001 };
        Console.WriteLine("| Ten times the | Multiplies the time by |\n|---|---|");
        Growth("nodes and links, in simulation", usual.Simulating(), (usual with { Nodes = 200 }).Simulating());
        Growth(
            "links among 100 nodes, in simulation",
            (usual with { Nodes = 100 }).Simulating(),
            (usual with { Nodes = 100, Reach = 20 }).Simulating()
        );
        Growth("taps, in simulation", usual.Simulating(), (usual with { Taps = 640, StepSize = 0.001 }).Simulating());
        Growth(
            "iterations, in simulation",
            usual.Simulating(),
            (usual with { Iterations = 10 * usual.Iterations }).Simulating()
        );
        Growth("trials, in simulation", usual.Simulating(), (usual with { Trials = 480 }).Simulating());
        Growth(
            "nodes and links, from 50, in white theory (N × links gives 100, N³ gives 1000)",
            (theory with { Nodes = 50 }).Recursing(),
            (theory with { Nodes = 500 }).Recursing()
        );

        Console.WriteLine("\n| Job | Time | Peak memory | Allowed |\n|---|---|---|---|");
        void Job(string name, string allowed, Workload? work, params string[] command)
        {
            Execution run = Execute(
                bench.Dlms,
                work is null
                    ? command
                    :
                    [
                        .. command,
                        bench.Save("scale.toml", (work with { Iterations = Repeats(work.Iterations) }).Toml),
                    ],
                watchesMemory: true
            );
            Console.WriteLine($"| {name} | {run.Seconds:F1} s | {run.Megabytes:F0} MB | {allowed} |");
        }

        Workload wide = new(500, 1024, 2000, 1) { StepSize = 0.001 };
        Workload coloured = new(20, 64, 2000, 1) { Ar1 = 0.7 };
        Workload endless = new(5, 5, 10_000_000, 16) { KeepEvery = 1000 };
        Job("`simulate`, 2,000 × 64, 16 trials", "500 MB", new(2000, 64, 2000, 16), "simulate");
        Job("`simulate`, 5 × 5, ten million iterations, one in 1,000 kept", "", endless, "simulate");
        Job(
            "`simulate`, the same, ten thousand iterations, all kept",
            "",
            endless with
            {
                Iterations = 10_000,
                KeepEvery = 1,
            },
            "simulate"
        );
        Job("`predict`, 5 × 5, ten million iterations, one in 1,000 kept", "", endless, "predict");
        Job(
            "`predict --model paper`, 54 × 64, every tap distinct",
            "200 MB",
            new(54, 64, 2000, 1) { IsDense = true },
            "predict",
            "--model",
            "paper"
        );
        Job("`predict`, white, 500 × 1,024, sparse", "2 GB", wide, "predict");
        Job("`predict`, the same, with failing links", "2 GB", wide with { LinkFailure = 0.2 }, "predict");
        Job("`bounds`, white, 500 × 1,024", "2 GB", wide, "bounds");
        Job("`predict`, AR(1) with an attractor, 20 × 64", "1 GB", coloured, "predict");
        Job(
            "`predict`, AR(1) with an attractor, 20 × 128",
            "2 GB",
            coloured with
            {
                Taps = 128,
                StepSize = 0.005,
            },
            "predict"
        );

        // The steady state takes minutes at these sizes however short the run, so a smoke run has fewer taps too.
        static int LineTaps(int taps) => IsSmoke ? taps / 4 : taps;
        Workload line = new(1, LineTaps(64), 200, 1) { Ar1 = 0.7, StepSize = 0.002 };
        Workload lines = line with { Nodes = 5, Taps = LineTaps(20) };
        Job("`predict --model delay-line`, 1 × 64, 200 iterations", "1 GB", line, "predict", "--model", "delay-line");
        Job("The same, 5 × 20", "1 GB", lines, "predict", "--model", "delay-line");
        Job(
            "`bounds`, ten minutes of 16 kHz audio, 128 taps",
            "1 GB",
            null,
            "bounds",
            "--taps",
            "128",
            "--input",
            Audio(bench)
        );
    }

    public static void RunPaper(Bench bench)
    {
        string[] scenarios = Directory
            .GetFiles(Path.Combine(Root, "reports", "paper"), IsSmoke ? "fig07.toml" : "*.toml")
            .Where(path => !path.EndsWith("search.toml", StringComparison.Ordinal))
            .ToArray();
        Execution report = Execute(
            bench.Dlms,
            ["report", IsSmoke ? scenarios[0] : "--paper", "-o", bench.At("paper")],
            watchesMemory: true
        );
        var plain = new Workload(20, 64, 2000, Repeats(1000));
        (Scenario scenario, Algorithm lrza) = plain.Build();
        var atc = new Algorithm(lrza.Strategy, lrza.StepSize);
        double unit = Best(5, () =>
            Seconds(() => Simulator.Run(scenario, atc, new SimulationOptions { Trials = plain.Trials }))
        )[0];
        double alone = scenarios.Sum(path => Execute(bench.Dlms, ["simulate", path]).Seconds);
        FileInfo[] files = new DirectoryInfo(bench.At("paper")).GetFiles("*", SearchOption.AllDirectories);
        Console.WriteLine(
            $"The whole paper takes {report.Seconds:F0} s and {report.Megabytes:F0} MB: "
                + $"{report.Seconds / unit:F0} times 1,000 trials of plain ATC at 20 × 64 ({unit:F2} s), and "
                + $"{report.Seconds / alone:F1} times its simulations alone ({alone:F0} s). Its folder holds "
                + $"{files.Sum(file => file.Length) / 1e6:F1} MB, and its largest PDF "
                + $"{files.Where(file => file.Extension == ".pdf").Max(file => file.Length) / 1e3:F0} kB."
        );
    }

    private static void Growth(string name, Func<double> usual, Func<double> tenfold)
    {
        double[] times = Best(3, usual, tenfold);
        Console.WriteLine($"| {name} | {times[1] / times[0]:F1} |");
    }

    /// <summary>Coloured noise that swells and fades, like speech.</summary>
    private static string Audio(Bench bench)
    {
        using FileStream file = File.Create(bench.At("long.wav"));
        using var writer = new WaveFileWriter(file, new WaveFormat(16_000, 16, 1));
        var normal = new MathNet.Numerics.Distributions.Normal(new Random(1));
        double sample = 0;
        for (int i = 0; i < Repeats(600) * 16_000; i++)
        {
            sample = (0.9 * sample) + (0.05 * Math.Pow(Math.Sin(i / 3000.0), 2) * normal.Sample());
            writer.WriteSample((float)sample);
        }

        return bench.At("long.wav");
    }
}
