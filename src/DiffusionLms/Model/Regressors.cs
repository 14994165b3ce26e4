namespace DiffusionLms;

/// <summary>How one regressor follows another.</summary>
public enum Regressors
{
    /// <summary>A tapped delay line: each regressor is the last one, shifted by a sample.</summary>
    DelayLine,

    /// <summary>Each regressor is drawn afresh, as the theory assumes.</summary>
    Independent,
}
