using System.Runtime.CompilerServices;

namespace DiffusionLms.Shared;

/// <summary>Argument checks. Every message gives the name, the value and the range.</summary>
internal static class Guard
{
    public static int InRange(
        int value,
        int least,
        int most,
        [CallerArgumentExpression(nameof(value))] string name = ""
    ) =>
        value >= least && value <= most
            ? value
            : throw Refuse(name, value, Invariant($"a whole number from {least:N0} to {most:N0}"));

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is >= Limits.SmallestMagnitude and <= Limits.LargestMagnitude
            ? value
            : throw Refuse(name, value, "above 0, between 1e-50 and 1e50");

    public static double NotNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is >= 0 and <= Limits.LargestMagnitude ? value : throw Refuse(name, value, "0 or more, up to 1e50");

    public static double Probability(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is >= 0 and <= 1 ? value : throw Refuse(name, value, "from 0 to 1");

    public static PerNode Each(
        PerNode values,
        Func<double, string, double> check,
        [CallerArgumentExpression(nameof(values))] string name = ""
    )
    {
        ArgumentNullException.ThrowIfNull(values, name);
        foreach (double value in values.Values)
        {
            check(value, name);
        }

        return values;
    }

    public static void Samples(ReadOnlySpan<double> values, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!(Math.Abs(values[i]) <= Limits.LargestMagnitude))
            {
                throw Refuse(Invariant($"{name}[{i}]"), values[i], "a finite number, at most 1e50 in size");
            }
        }
    }

    public static void OneOrEachNode(int count, int nodes, string name)
    {
        if (count != 1 && count != nodes)
        {
            throw Refusal.Of(Invariant($"{name} has {count} entries for {nodes} nodes; give one, or one a node."));
        }
    }

    public static ArgumentException Refuse(string name, double value, string range) =>
        Refusal.Of(Invariant($"{name} is {value}; it must be {range}."));
}
