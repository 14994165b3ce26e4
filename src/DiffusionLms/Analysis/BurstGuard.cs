using DiffusionLms.Findings;
using DiffusionLms.Theory.DelayLine;

namespace DiffusionLms.Analysis;

/// <summary>Keeps the delay-line model away from the onset of bursts, which it cannot see.</summary>
internal static class BurstGuard
{
    /// <summary>A step is near the onset if the filter bursts at this multiple of it.</summary>
    private const double Margin = 1.25;

    public static Finding? Find(Scenario scenario, Algorithm algorithm, CancellationToken cancellation)
    {
        if (LineScope.HasStudiedStep(scenario, algorithm))
        {
            return null;
        }

        Algorithm bolder = algorithm.LinearCore with
        {
            Rule = null,
            StepSize = algorithm.StepSize.Values.Select(mu => Margin * mu).ToArray(),
        };
        bool bursts = BurstOnset.BurstsAt(
            scenario.For(algorithm).Network,
            scenario.Input,
            scenario.Taps,
            bolder,
            new SimulationOptions(),
            null,
            cancellation
        );
        return bursts ? new OfTheory.NearBursts(Margin) : null;
    }
}
