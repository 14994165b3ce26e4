using System.Globalization;

namespace DiffusionLms.Cli.Commands;

/// <summary>One item of --over: a parameter, and perhaps the ends of its range.</summary>
internal sealed record RangeRequest(string Key, double[] Ends)
{
    public static RangeRequest[] ParseAll(string text) =>
        [.. text.Split(',', StringSplitOptions.TrimEntries).Select(Parse).DistinctBy(request => request.Key)];

    /// <summary>Null if no ends were given.</summary>
    public SearchRange? Given(NamedAlgorithm curve) =>
        Ends is [var least, var most] ? new SearchRange(Key, curve.Parameters[Key], least, most) : null;

    private static RangeRequest Parse(string text)
    {
        static double Number(string word) =>
            double.TryParse(word, CultureInfo.InvariantCulture, out double end) ? end : double.NaN;

        string[] parts = text.Split('=', ':');

        double[] ends = [.. parts.Skip(1).Select(Number)];
        bool isRange = ends is [> 0 and var least, < Limits.LargestMagnitude and var most] && least < most;
        return ends is [] || isRange
            ? new RangeRequest(parts[0], ends)
            : throw Refusal.Of(
                $"--over has the range {Wording.Quote(text)}; it must be two rising "
                    + "numbers above 0, as in rho=1e-5:1e-3."
            );
    }
}
