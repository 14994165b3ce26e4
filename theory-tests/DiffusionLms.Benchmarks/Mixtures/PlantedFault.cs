namespace DiffusionLms.Benchmarks;

/// <summary>What an analysis would take an algorithm for, if it forgot or misread one of its parts.</summary>
public static class PlantedFault
{
    public static Algorithm ForgetsLeak(Algorithm algorithm) => algorithm with { Leakage = 0 };

    public static Algorithm ForgetsPull(Algorithm algorithm) => algorithm with { Attraction = 0 };

    public static Algorithm ForgetsStepRule(Algorithm algorithm) => algorithm with { StepRule = null };

    public static Algorithm ForgetsNormalization(Algorithm algorithm) => algorithm with { Normalization = null };

    public static Algorithm ForgetsErrorFunction(Algorithm algorithm) => algorithm with { Error = null };
}
