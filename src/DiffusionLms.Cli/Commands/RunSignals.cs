using System.Text.RegularExpressions;

namespace DiffusionLms.Cli.Commands;

/// <summary>What the run command filters.</summary>
/// <param name="Input">One array a channel, or one a tap if <paramref name="AreRegressors"/>.</param>
/// <param name="AreRegressors">Whether the input is whole regressors.</param>
/// <param name="Desired">One array a channel.</param>
/// <param name="Taps">The filter's length.</param>
/// <param name="SampleRate">In Hz, if either file is audio.</param>
internal sealed partial record RunSignals(
    double[][] Input,
    bool AreRegressors,
    double[][] Desired,
    int Taps,
    int? SampleRate
)
{
    /// <summary>Reads both files, and holds their rates and lengths to each other.</summary>
    public static RunSignals Read(SignalSource input, bool areRegressors, SignalSource desired, int nodes, int? taps)
    {
        if (taps is null && !areRegressors)
        {
            throw Refusal.Of("The filter's length is not known; add --taps.");
        }

        int? inputRate = null;
        int? desiredRate = null;
        TableOptions inputOptions = input.Options with
        {
            OnRead = input.Options.OnRead + (file => inputRate = file.SampleRate),
        };
        TableOptions desiredOptions = desired.Options with
        {
            OnRead = desired.Options.OnRead + (file => desiredRate = file.SampleRate),
        };
        double[][] u = areRegressors
            ? DataFiles.ReadRegressors(input.Path, inputOptions, nodes, taps)
            : DataFiles.ReadRecording(input.Path, inputOptions, nodes, taps: 1);
        double[][] d = ReadDesired(desired.Path, desiredOptions, nodes);
        if (inputRate is { } rate && (desiredRate ?? rate) != rate)
        {
            throw new InputException(
                desired.Path,
                0,
                Invariant(
                    $"it is sampled at {desiredRate:N0} Hz, and {input.Path} at {rate:N0} Hz. "
                        + $"Resample one, as with sox x.wav -r {desiredRate} y.wav."
                )
            );
        }

        if (u[0].Length != d[0].Length)
        {
            bool mayBeHeader = input.Options.Header is not null && Math.Abs(u[0].Length - d[0].Length) == 1;
            string hint = mayBeHeader ? " If only one has a header, add --desired-header or --desired-no-header." : "";
            throw new InputException(
                desired.Path,
                0,
                Invariant(
                    $"it has {d[0].Length:N0} samples, and {input.Path} has {u[0].Length:N0}. "
                        + $"Cut them to the same length.{hint}"
                )
            );
        }

        if (taps is null && nodes > 1 && u.Length % nodes == 0)
        {
            throw new InputException(
                input.Path,
                0,
                Invariant(
                    $"its {u.Length} values a row may be one regressor for all {nodes} nodes, "
                        + $"or one for each. Give --taps {u.Length} or --taps {u.Length / nodes}."
                )
            );
        }

        return new RunSignals(u, areRegressors, d, taps ?? u.Length, inputRate ?? desiredRate);
    }

    /// <summary>The input comes so many samples later, after zeros.</summary>
    public RunSignals Delayed(int samples)
    {
        Guard.InRange(samples, 0, Input[0].Length - 1, "--delay");
        return samples == 0
            ? this
            : this with
            {
                Input = [.. Input.Select(values => (double[])[.. new double[samples], .. values[..^samples]])],
            };
    }

    [GeneratedRegex("--(?=columns|layout|header|no-header|decimal)")]
    private static partial Regex TableFlag();

    /// <summary>The readers' advice names the input's options, which here become those of the desired signal.</summary>
    private static double[][] ReadDesired(string path, TableOptions options, int nodes)
    {
        static string Renamed(string message) => TableFlag().Replace(message, "--desired-");
        try
        {
            return DataFiles.ReadRecording(
                path,
                options with
                {
                    Warn = warning => options.Warn?.Invoke(Renamed(warning)),
                },
                nodes,
                taps: 1
            );
        }
        catch (InputException refusal)
        {
            throw Refusal.Of(Renamed(refusal.Message));
        }
    }
}

/// <summary>A file, and what the user has settled about it.</summary>
internal sealed record SignalSource(string Path, TableOptions Options);
