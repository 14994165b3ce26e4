using System.Globalization;
using DiffusionLms.Reports;

namespace DiffusionLms.Cli.Commands;

/// <summary>Reads --sweep: a key, and a list of values or the ends of a range.</summary>
internal static class SweepRequest
{
    private const int Points = 9;
    private const int MostPoints = 100;

    /// <summary>A range that spans at least this ratio is spaced logarithmically.</summary>
    private const double WideRatio = 20;

    private static readonly string[] WholeKeys =
    [
        "iterations",
        "nodes",
        "rows",
        "taps",
        "filter_taps",
        "offset",
        "at",
        "order",
    ];

    public static Sweep Parse(string text)
    {
        static double Number(string word) =>
            double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                ? value
                : double.NaN;

        string[] sides = text.Split('=');
        double[] values = sides[^1].Split(':') is [var first, var last]
            ? Between(Number(first), Number(last))
            : [.. sides[^1].Split(',').Select(Number)];
        bool isWholeRange =
            sides[^1].Contains(':', StringComparison.Ordinal) && WholeKeys.Contains(sides[0].Trim().Split('.')[^1]);
        values = isWholeRange ? [.. values.Select(value => Math.Round(value)).Distinct()] : values;
        return sides.Length == 2 && values.Length is > 1 and <= MostPoints && values.All(double.IsFinite)
            ? new Sweep(sides[0].Trim(), values)
            : throw Refusal.Of(
                Invariant(
                    $"--sweep is {Wording.Quote(text)}; it must be a key with 2 to {MostPoints} values, as in "
                        + $"noise.snr_db=0,10,20, or with a range, as in mu=0.001:0.1."
                )
            );
    }

    private static double[] Between(double first, double last)
    {
        bool isWide = first > 0 && last >= WideRatio * first;
        double At(double share) => isWide ? first * Math.Pow(last / first, share) : first + ((last - first) * share);
        return
        [
            .. Enumerable
                .Range(0, Points)
                .Select(j => double.Parse(Invariant($"{At(j / (Points - 1.0)):G6}"), CultureInfo.InvariantCulture)),
        ];
    }
}
