using System.Diagnostics;

namespace DiffusionLms.Released;

/// <summary>Prints each job's name and its least time in milliseconds, with a tab between.</summary>
internal static class Timings
{
    private static readonly bool IsSmoke = Environment.GetEnvironmentVariable("DLMS_SMOKE") is not null;
    private static readonly int Turns = IsSmoke ? 1 : 8;

    /// <summary>This takes many seconds, so it has one turn.</summary>
    public static void PrintRecording()
    {
        // Coloured noise that swells and fades, like speech.
        var random = new Random(1);
        var signal = new double[80_000];
        for (int i = 1; i < signal.Length; i++)
        {
            signal[i] = (0.9 * signal[i - 1]) + (Math.Pow(Math.Sin(i / 3000.0), 2) * (random.NextDouble() - 0.5));
        }

        long start = Stopwatch.GetTimestamp();
        StepSizeBounds.Compute(Network.Line(1), InputSignal.Recorded([signal]), taps: IsSmoke ? 16 : 1024);
        double milliseconds = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        Console.WriteLine(FormattableString.Invariant($"Limits of 80,000 samples, 1,024 taps\t{milliseconds}"));
    }

    public static void Print()
    {
        var plain = new Algorithm(Strategy.AdaptThenCombine, 0.01);
        Algorithm lrza = plain with { Leakage = 0.002, Attraction = 5e-4, Attractor = Attractor.Reweighted(1) };
        Algorithm cta = lrza with { Strategy = Strategy.CombineThenAdapt };
        Algorithm dapa = plain with { Projection = new AffineProjection(2, 1e-3) };
        var few = new SimulationOptions { Trials = 48, Threads = 1 };
        Time("Simulation, 20 × 64, ATC-LRZA", () => Simulator.Run(Ring(20, 64), lrza, few));
        Time("Simulation, 20 × 64, CTA-LRZA", () => Simulator.Run(Ring(20, 64), cta, few));
        Time("Simulation, 20 × 64, DLMS", () => Simulator.Run(Ring(20, 64), plain, few));
        Time("Simulation, 20 × 64, DAPA", () => Simulator.Run(Ring(20, 64), dapa, few));
        Time("Simulation, 5 × 5, ATC-LRZA", () => Simulator.Run(Ring(5, 5), lrza, few with { Trials = 800 }));
        Time("Theory, 20 × 64, white, LRZA", () => Predictor.Predict(Ring(20, 64), lrza));
        Time("Theory, 20 × 64, AR(1), DLMS", () => Predictor.Predict(Ring(20, 64, ar1: 0.7), plain));
        Time("Theory, 5 × 16, AR(1), LRZA", () => Predictor.Predict(Ring(5, 16, ar1: 0.7), lrza));
    }

    private static Scenario Ring(int nodes, int taps, double ar1 = 0) =>
        new(
            Network.Ring(nodes),
            InputSignal.Gaussian(1, ar1),
            0.05,
            new UnknownSystem([1, .. new double[taps - 1]]),
            2000
        );

    private static void Time(string name, Action work)
    {
        double Once()
        {
            var clock = Stopwatch.StartNew();
            work();
            return clock.Elapsed.TotalMilliseconds;
        }

        Console.WriteLine($"{name}\t{Enumerable.Range(0, Turns).Min(_ => Once())}");
    }
}
