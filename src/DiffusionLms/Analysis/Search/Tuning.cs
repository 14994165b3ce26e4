namespace DiffusionLms;

/// <summary>The best parameters that a search found, and what simulation makes of them. Values are linear.</summary>
public sealed class Tuning
{
    internal Tuning(Algorithm algorithm, ConvergenceGoal goal, Network network)
    {
        Network = network;
        Algorithm = algorithm;
        Goal = goal;
    }

    /// <summary>The winner, or the starting point if nothing met the goal.</summary>
    public Algorithm Algorithm { get; }

    /// <summary>The network, with the winning Γ if that was searched.</summary>
    public Network Network { get; }

    /// <summary>The deadline that it was held to.</summary>
    public ConvergenceGoal Goal { get; }

    /// <summary>The theory that was searched; null if the search was by simulation.</summary>
    public TheoryModel? Model { get; internal set; }

    /// <summary>Its value for each range that was searched.</summary>
    public IReadOnlyList<double> Values { get; internal init; } = [];

    /// <summary>Its predicted steady MSD; null if nothing met the goal.</summary>
    public double? SteadyMsd { get; internal init; }

    /// <summary>The starting point's predicted steady MSD.</summary>
    public double? StartSteadyMsd { get; internal init; }

    /// <summary>Its simulated steady MSD, from a run that is lengthened to settle; null if it did not.</summary>
    public double? SimulatedMsd => Simulated?.Msd;

    /// <summary>The same with its standard error, for comparing winners.</summary>
    public SteadyLevel? Simulated { get; internal set; }

    /// <summary>The updates that its simulation took to reach the goal's level.</summary>
    public int? SimulatedUpdates { get; internal set; }

    /// <summary>Whether simulation bears the prediction out; null if it cannot be told.</summary>
    public bool? Confirmed { get; internal set; }

    /// <summary>Which values lie on the edge of their range, and whatever else qualifies the result.</summary>
    public IReadOnlyList<string> Notes => Finding.Texts(Findings);

    /// <summary>The <see cref="Notes"/>, each with its code.</summary>
    public IReadOnlyList<Finding> Findings { get; internal set; } = [];
}
