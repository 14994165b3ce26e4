using System.Text.RegularExpressions;
using DiffusionLms.Shared;
using DiffusionLms.Theory;
using NWaves.Filters.Adaptive;
using static DiffusionLms.Benchmarks.Bench;

namespace DiffusionLms.Benchmarks;

/// <summary>Our times beside their baselines', each the best of several turns in one run.</summary>
internal static partial class SpeedStudy
{
    private const int Rounds = 5;

    private static readonly Workload Large = new(20, 64, 2000, 100);
    private static readonly Workload Small = new(5, 5, 2000, 2000);

    public static void Run(Bench bench)
    {
        Console.WriteLine(
            $"{Execute(bench.Dlms, ["--version"]).Output}\n| Work | Ours | Baseline | "
                + "Baseline ÷ ours | Target |\n|---|---|---|---|---|"
        );
        AgainstTuned(bench);
        AgainstC(bench, bench.Dlms, "`dlms simulate`, 20 × 64, against C", Large, "native", "");
        AgainstC(bench, bench.Native, "The same, native build", Large, "native", "");
        AgainstC(bench, bench.Dlms, "`dlms simulate`, 5 × 5, against C", Small, "native", "4");
        if (System.Runtime.Intrinsics.X86.Avx2.IsSupported)
        {
            AgainstC(bench, bench.Dlms, "`dlms simulate`, 20 × 64, both held to AVX2", Large, "x86-64-v3", "2");
        }

        Workload some = Large with { Trials = 400 };
        Row(
            "Simulation, 20 × 64, against NumPy",
            "ns",
            "",
            Best(3, PerTap(some), () =>
                Figures(Execute(Python, [Baseline("simulate.py"), .. (Large with { Trials = 20 }).Arguments]))[1]
            )
        );
        Row("One node, 64 taps, against NWaves", "ns", "", AgainstNWaves());
        Row("Two threads, against one", "ns", "1.8", Best(3 * Rounds, PerTap(some, threads: 2), PerTap(some)));
        Row(
            "An expression, against the built-in",
            "ns",
            "0.25",
            Best(Rounds, PerTap(some with { Expression = "sign(w) / (1 + epsilon * abs(w))" }), PerTap(some))
        );
        Workload drawn = Large with { IsIndependent = true, Iterations = Repeats(2000) };
        Row(
            "Six curves on independent regressors, against one",
            "s",
            "0.286",
            Best(Rounds, drawn.SimulatingAll(6), drawn.SimulatingAll(1))
        );
        Theory();
        StartUp(bench);
    }

    /// <summary>The baseline is vectorised by hand and draws no random numbers, so it is the practical limit.</summary>
    public static void AgainstTuned(Bench bench)
    {
        string program = bench.At("tuned");
        Execute("cc", ["-O3", "-march=native", Baseline("tuned.c"), "-o", program]);
        Row(
            "Simulation, 20 × 64, against hand-vectorised C",
            "ns",
            "0.7",
            Best(2 * Rounds, PerTap(Large with { Trials = Repeats(800) }), () => Figures(Execute(program, []))[0])
        );
    }

    [GeneratedRegex(@"-?\d+\.\d+")]
    private static partial Regex Number();

    private static double[] Figures(Execution run) =>
        [.. Number().Matches(run.Output).Select(match => double.Parse(match.Value, null))];

    private static Func<double> Times(double factor, Func<double> measure) => () => factor * measure();

    private static Func<double> PerTap(Workload work, int threads = 1) =>
        Times(1e9 / work.TapUpdates, work.Simulating(threads));

    private static void Row(string name, string unit, string target, double[] times) =>
        Console.WriteLine(
            $"| {name} | {times[0]:G3} {unit} | {times[1]:G3} {unit} | {times[1] / times[0]:G3} | {target} |"
        );

    private static void RequireSame(double ours, double theirs, double allowedDb)
    {
        if (!(Math.Abs(ours - theirs) <= allowedDb))
        {
            throw new InvalidOperationException(
                $"We reach {ours} dB and the baseline {theirs} dB, so they did not do the same work."
            );
        }
    }

    /// <summary>
    /// Ours is the whole dlms process, with more trials so that its start does not decide the result.
    /// </summary>
    private static void AgainstC(Bench bench, string dlms, string name, Workload work, string processor, string target)
    {
        Workload longer = work with { Trials = Repeats(32) * work.Trials };
        string program = bench.At("simulate");
        string scenario = bench.Save("speed.toml", longer.Toml);
        string? disabled = processor == "native" ? null : "DOTNET_EnableAVX512";
        Execute("cc", ["-O3", $"-march={processor}", "-ffast-math", Baseline("simulate.c"), "-o", program, "-lm"]);
        if (
            disabled is not null
            && !Execute(dlms, ["--version"], setToZero: disabled).Output.Contains("256 bits", StringComparison.Ordinal)
        )
        {
            throw new InvalidOperationException("The runtime could not be held to AVX2.");
        }

        double theirLevel = Figures(Execute(program, work.Arguments))[0];
        double Ours()
        {
            Execution run = Execute(dlms, ["simulate", scenario, "--threads", "1", "--json"], setToZero: disabled);
            RequireSame(
                Wording.ToDecibels(
                    (double)System.Text.Json.Nodes.JsonNode.Parse(run.Output)!["algorithms"]![0]!["steady_msd"]!
                ),
                theirLevel,
                0.2
            );
            return 1e9 * run.Seconds / longer.TapUpdates;
        }

        Row(name, "ns", target, Best(Rounds, Ours, () => Figures(Execute(program, work.Arguments))[1]));
    }

    /// <summary>NWaves runs LMS in single precision on samples that are made beforehand.</summary>
    private static double[] AgainstNWaves()
    {
        const int Taps = 64;
        const int Samples = 200_000;
        const int Trials = 32;
        float[] input =
        [
            .. MathNet
                .Numerics.Distributions.Normal.Samples(new Random(1), 0, 1)
                .Take(Samples + 1)
                .Select(x => (float)x),
        ];
        var scenario = new Scenario(
            Network.Line(1),
            InputSignal.Gaussian(1),
            0.05,
            new UnknownSystem([1, .. new double[Taps - 1]]),
            Samples
        );
        void Theirs()
        {
            var filter = new LmsFilter(Taps, 0.01f);
            for (int i = 0; i < Samples; i++)
            {
                filter.Process(input[i], input[i] + (0.22f * input[Samples - i]));
            }
        }

        return Best(
            Rounds,
            () =>
                1e9
                / Taps
                / Samples
                / Trials
                * Seconds(() =>
                    Simulator.Run(
                        scenario,
                        new Algorithm(Strategy.AdaptThenCombine, 0.01),
                        new SimulationOptions { Trials = Trials, Threads = 1 }
                    )
                ),
            () => 1e9 / Taps / Samples * Seconds(Theirs)
        );
    }

    private static void Theory()
    {
        Row(
            "Refined curve, white, against 100 trials on all cores",
            "ms",
            "2",
            Best(4 * Rounds, Times(1e3, Large.Recursing()), Times(1e3, Large.Simulating(Environment.ProcessorCount)))
        );
        foreach (double mu in new[] { 0.1, 0.01, 1e-5 })
        {
            (Scenario scenario, Algorithm algorithm) = (Large with { StepSize = mu }).Build();
            void Solve() =>
                _ = Predictor.SteadyState(scenario, algorithm).SteadyMsd
                    ?? throw new InvalidOperationException("There is no steady state.");
            Row(
                $"Refined steady state at μ = {mu}, against that curve",
                "ms",
                "5",
                Best(20 * Rounds, () => 1e3 * Seconds(Solve), Times(1e3, Large.Recursing()))
            );
        }

        Workload coloured = Large with { Ar1 = 0.7, Iterations = 20 };
        Workload longer = coloured with { Iterations = 200 };
        Workload whole = coloured with { Iterations = Repeats(2000), Trials = Repeats(1000) };
        (Scenario slow, Algorithm attracting) = whole.Build();
        Row(
            "Refined curve and its limit, AR(1), against 1,000 trials on all cores",
            "s",
            "0.5",
            Best(
                Rounds,
                () => Seconds(() => Predictor.Predict(slow, attracting)),
                whole.Simulating(Environment.ProcessorCount)
            )
        );
        (Scenario full, Algorithm lrza) = coloured.Build();
        double ourLevel = Wording.ToDecibels(
            Transient
                .Run(ModelChoice.Build(full, lrza, TheoryModel.Refined), coloured.Iterations, [], null, default)
                .Msd[^1]
        );
        double Dense()
        {
            double[] figures = Figures(Execute(Python, [Baseline("dense_step.py"), .. coloured.Arguments[..3]]));
            RequireSame(ourLevel, figures[0], 1e-5);
            return figures[1];
        }

        Row(
            "Refined step, AR(1), against dense NumPy, all cores",
            "ms",
            "10",
            Best(Rounds, Times(1e3 / longer.Iterations, longer.Recursing()), Dense)
        );
    }

    private static void StartUp(Bench bench)
    {
        bench.Save("empty/Program.cs", "return 0;");
        string project = bench.Save(
            "empty/empty.csproj",
            "<Project Sdk=\"Microsoft.NET.Sdk\"><PropertyGroup><OutputType>Exe</OutputType>"
                + "<TargetFramework>net10.0</TargetFramework></PropertyGroup></Project>"
        );
        string empty = Path.Combine(bench.Publish(project, "nothing"), "empty");
        foreach ((string name, string program) in new[] { ("as packed", bench.Dlms), ("native build", bench.Native) })
        {
            Row(
                $"`dlms bounds`, five nodes, {name}, against an empty program",
                "ms",
                "0.333",
                Best(
                    4 * Rounds,
                    () => 1e3 * Execute(program, ["bounds", Path.Combine(Root, "reports", "five-nodes.toml")]).Seconds,
                    () => 1e3 * Execute(empty, []).Seconds
                )
            );
        }
    }
}
