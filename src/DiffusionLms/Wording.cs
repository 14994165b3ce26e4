namespace DiffusionLms;

/// <summary>How numbers are written in notes, tables and reports.</summary>
internal static class Wording
{
    public static double ToDecibels(double linear) => 10 * Math.Log10(linear);

    /// <summary>A linear power in dB, or a dash if it does not exist.</summary>
    public static string Decibels(double? linear) => linear switch
    {
        0 => "−∞ dB",
        > 0 and < double.PositiveInfinity => Minus(Invariant($"{ToDecibels(linear.Value):F2} dB")),
        _ => "—",
    };

    /// <summary>A difference that is already in dB, with its sign.</summary>
    public static string Gap(double? decibels) => decibels is { } gap && double.IsFinite(gap) ? Minus(Invariant($"{gap:+0.00;-0.00;0.00} dB")) : "—";

    public static string Number(double? value) => value is { } x && double.IsFinite(x) ? Invariant($"{x:g4}") : "—";

    public static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    private static string Minus(string text) => text.Replace('-', '−');
}
