namespace DiffusionLms;

/// <summary>Whether the MSD stays bounded, and on what ground.</summary>
public enum Stability
{
    /// <summary>Nothing that is known settles it.</summary>
    Unknown,

    /// <summary>It does, by a limit that holds for these very regressors.</summary>
    Stable,

    /// <summary>It would with independent Gaussian regressors. On this delay line or recording it may not.</summary>
    StableInTheory,

    /// <summary>No limit says so, but it did in the trials that were run.</summary>
    StableInSimulation,

    /// <summary>It does not.</summary>
    Unstable,
}
