namespace DiffusionLms.Reports;

/// <summary>How a report is made.</summary>
public sealed record ReportOptions
{
    /// <summary>Changes a scenario's own trials, seed and threads; null keeps them.</summary>
    public Func<SimulationOptions, SimulationOptions>? Simulation { get; init; }

    /// <summary>Whether the bounds include the measured onset of bursts.</summary>
    public bool MeasureBursts { get; init; }
}
