namespace DiffusionLms;

/// <summary>
/// A largest step size, and the node, numbered from 0, that sets it; null if the network as a whole does.
/// </summary>
public sealed class StepSizeLimit
{
    internal StepSizeLimit(double value, int? node)
    {
        Value = value;
        Node = node;
    }

    /// <summary>The limit on μ.</summary>
    public double Value { get; }

    /// <summary>The node that sets it.</summary>
    public int? Node { get; }
}
