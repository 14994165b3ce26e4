using DiffusionLms.Theory;
using DiffusionLms.Theory.Refined;
using static DiffusionLms.Tests.Cases;

namespace DiffusionLms.Tests;

/// <summary>A part that the models have never seen gives the right answer, with no edit to their equations.</summary>
public class SeamTests
{
    [Theory, InlineData(true), InlineData(false)]
    public void A_random_step_meets_its_closed_form(bool modal)
    {
        const int Taps = 4;
        const double Mean = 0.05;
        const double Variance = 0.002;
        const double Noise = 0.1;
        var system = new UnknownSystem([1, 0, 0, 0]);
        var scenario = new Scenario(Network.Line(1), InputSignal.Gaussian(1), Noise, system, 2000);
        MomentParts parts = MomentParts.For(scenario, Atc(Mean)) with { Step = new RandomStep([Mean], [Variance]) };
        MomentModel model = modal
            ? new ModalModel(scenario, Atc(Mean), parts)
            : new FullModel(scenario, Atc(Mean), parts);

        // For unit white input, MSD ← (1 − 2Eμ + Eμ²(M + 2)) MSD + Eμ² M σ²_v.
        double square = (Mean * Mean) + Variance;
        double expected = square * Taps * Noise / ((2 * Mean) - (square * (Taps + 2)));
        Close(expected, Transient.Run(model, scenario.Iterations, [], null, default).Msd[^1]);
    }

    private sealed record RandomStep(double[] Mean, double[] Variance) : IStepMoments;
}
