namespace DiffusionLms.Cli.Output;

/// <summary>What a command itself has to say about a curve.</summary>
internal static class OfCommand
{
    public sealed record SteadyOnly() : Finding("steady-only", "The curves were not asked for (--steady-only).");

    public sealed record OfRefinedRow(Finding Note) : Finding(Note.Code, $"The refined row: {Note.Text}");

    public sealed record NothingToTune()
        : Finding("nothing-to-tune", "It has none of these parameters, so it is left as it is.");

    public sealed record UnusedKeys(string[] Keys, string Name)
        : Finding("unused-parameters", $"{string.Join(", ", Keys)}: not used by {Name}.");

    public sealed record NoWinner(string[] Labels)
        : Finding(
            "no-winner",
            $"It is first by the theory, but is not shown to be best, since {string.Join("; ", Labels)} ended on "
                + "the edge of a range or was not confirmed. --by-simulation compares them on equal terms."
        );

    public sealed record TooClose(string[] Rivals)
        : Finding(
            "too-close",
            $"It is first by the theory, but simulation does not show it lower than {string.Join("; ", Rivals)}: "
                + "too close to call."
        );
}
