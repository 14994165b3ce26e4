namespace DiffusionLms.Reports;

/// <summary>What a report itself has to say about a curve.</summary>
internal static class OfReport
{
    public sealed record TooSlow()
        : Finding(
            "theory-left-out",
            "The theory curve is left out, since such curves together take many times as long as the rest of this "
                + "report. dlms report --paper --full includes them."
        );

    public sealed record TooLarge(ProblemTooLargeException Refusal) : Finding("theory-too-large", Refusal.Message);
}
