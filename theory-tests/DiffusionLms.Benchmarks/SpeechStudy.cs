using System.Numerics;
using DiffusionLms.IO;
using DiffusionLms.Model;
using DiffusionLms.Shared;
using MathNet.Numerics.IntegralTransforms;

namespace DiffusionLms.Benchmarks;

/// <summary>NLMS on recorded speech through a measured room. DLMS_DATA names the folder of the two files.</summary>
internal static class SpeechStudy
{
    public static void Run()
    {
        string folder = Environment.GetEnvironmentVariable("DLMS_DATA")
            ?? throw new InvalidOperationException("Set DLMS_DATA to the folder of speech_xmas.wav and rir_clap.wav.");
        Console.WriteLine(
            "| Taps | μ | Input | Refined: along the curve | EMSE at the end | Long-filter: along the curve "
                + "| EMSE at the end |\n|---|---|---|---|---|---|---|"
        );
        foreach ((int taps, double mu) in new[] { (64, 0.1), (64, 0.5), (256, 0.1), (256, 0.5) })
        {
            var file = ScenarioFile.Parse(
                $$"""
                iterations = 20000
                input = { file = "speech_xmas.wav" }
                noise = { snr_db = 30 }
                system = { weights = "rir_clap.wav", offset = 64, taps = {{taps}}, normalize = true }
                algorithm = [{ name = "nlms", mu = {{mu}} }]
                """,
                Path.Combine(folder, "speech.toml")
            );
            Algorithm nlms = file.Algorithms[0].Algorithm;
            Scenario speech = file.Scenario;
            Row($"{taps} | {mu} | speech", speech, nlms);
            Row($"{taps} | {mu} | steady noise", speech.With(input: Scrambled((RecordedInput)speech.Input)), nlms);
        }
    }

    /// <summary>The same spectrum with random phases, which is stationary and Gaussian.</summary>
    private static InputSignal Scrambled(RecordedInput speech)
    {
        var dice = new Dice(seed: 1, stream: 7);
        Complex[] spectrum = [.. speech.Channels[0].Select(sample => (Complex)sample)];
        Fourier.Forward(spectrum);
        spectrum = [.. spectrum.Select(bin => Complex.FromPolarCoordinates(bin.Magnitude, dice.Between(0, Math.Tau)))];
        Fourier.Inverse(spectrum);
        return InputSignal.Recorded([
            [.. spectrum.Select(sample => Math.Sqrt(2) * sample.Real)],
        ]);
    }

    private static void Row(string name, Scenario scenario, Algorithm algorithm)
    {
        Simulation run = Simulator.Run(scenario, algorithm, new SimulationOptions { Trials = 400 });
        double End(IEnumerable<double> curve) => curve.Skip(scenario.TailStart).Average();
        string Cells(TheoryModel model)
        {
            Prediction theory = Predictor.Predict(scenario, algorithm, model);
            double ofEmse = Wording.ToDecibels(End(theory.Emse!) / End(run.Emse));
            return $"{Gaps.AlongTheCurve(theory.Msd!, run):F1} dB | {ofEmse:+0.0;−0.0} dB";
        }

        Console.WriteLine($"| {name} | {Cells(TheoryModel.Refined)} | {Cells(TheoryModel.LongFilter)} |");
    }
}
