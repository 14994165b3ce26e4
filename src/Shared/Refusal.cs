namespace DiffusionLms.Shared;

/// <summary>
/// Marks the <see cref="ArgumentException"/> that reports a user's mistake. One without the mark is a fault of ours.
/// </summary>
/// <remarks>A mark, unlike a subclass, keeps the type that was released, and every package can read it.</remarks>
internal static class Refusal
{
    private const string Mark = "DiffusionLms.Refusal";

    /// <summary>For a value that is refused before anything runs.</summary>
    public static ArgumentException Of(string message) => new(message) { Data = { [Mark] = false } };

    /// <summary>For a user's formula that turns negative or undefined while the filter runs.</summary>
    public static ArgumentException OfRun(string message) => new(message) { Data = { [Mark] = true } };

    public static bool Is(Exception error) => error is ProblemTooLargeException || error.Data.Contains(Mark);

    public static bool IsOfRun(Exception error) => error.Data[Mark] is true;
}
