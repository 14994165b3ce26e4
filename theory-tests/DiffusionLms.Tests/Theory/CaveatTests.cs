namespace DiffusionLms.Tests;

public class CaveatTests
{
    private static readonly Algorithm Lmf = Cases.Atc(0.005) with { Error = ErrorFunction.Cube };

    private static Scenario Alone(int taps, double noise) =>
        new(
            Network.Line(1),
            InputSignal.Gaussian(1, 0, Regressors.Independent),
            noise,
            new UnknownSystem([1, .. new double[taps - 1]]),
            1500
        );

    private static bool IsSteep(Prediction prediction) => prediction.Findings.Any(note => note.Code == "steep-error");

    [Fact]
    public void A_steep_error_function_on_few_taps_says_that_its_curve_reads_low()
    {
        Scenario scenario = Alone(taps: 2, noise: 0.01);
        Prediction theory = Predictor.Predict(scenario, Lmf);
        Simulation run = Simulator.Run(scenario, Lmf, new SimulationOptions { Trials = 400 });
        Assert.True(run.Msd[^1] - theory.Msd[^1] > 5 * run.MsdStandardError[^1]);
        Assert.True(IsSteep(theory));
    }

    [Fact]
    public void Many_taps_loud_noise_or_a_gentle_function_need_no_such_note()
    {
        Assert.False(IsSteep(Predictor.Predict(Alone(taps: 16, noise: 0.01), Lmf with { StepSize = 0.002 })));
        Assert.False(IsSteep(Predictor.Predict(Alone(taps: 2, noise: 1), Lmf with { StepSize = 0.001 })));
        Assert.False(IsSteep(Predictor.Predict(Alone(taps: 2, noise: 0.01), Lmf with { Error = ErrorFunction.Sign })));
    }

    [Theory, InlineData(1, true), InlineData(2, false)]
    public void An_error_function_on_one_tap_has_a_note(int taps, bool expected)
    {
        Prediction theory = Predictor.Predict(Alone(taps, noise: 0.01), Lmf with { Error = ErrorFunction.Sign });
        Assert.Equal(expected, theory.Findings.Any(note => note.Code == "one-tap"));
    }

    [Fact]
    public void With_no_noise_a_step_that_dies_away_ends_at_zero_and_the_sign_of_the_error_does_not()
    {
        Scenario quiet = Alone(taps: 4, noise: 0);
        Algorithm fading = Cases.Atc(0.02) with { StepRule = StepRule.KwongJohnston(0.97, 0.01, 0) };
        Assert.Equal(0, Predictor.Predict(quiet, fading).SteadyMsd);

        // The sign-error filter's floor is in proportion to μ², however small that makes it.
        double? Floor(double mu) =>
            Predictor.Predict(quiet, Cases.Atc(mu) with { Error = ErrorFunction.Sign }).SteadyMsd;
        Assert.Equal(1e-6, (Floor(1e-5) / Floor(1e-2)).Value, 1e-8);
    }

    [Fact]
    public void The_delay_line_solver_shows_its_progress()
    {
        var scenario = new Scenario(
            Network.Line(1),
            InputSignal.Gaussian(1, 0.6),
            0.01,
            new UnknownSystem([1, 0, 0, 1]),
            4
        );
        var shares = new Shares();
        Predictor.Predict(scenario, Cases.Atc(0.02), TheoryModel.DelayLine, progress: shares);
        Assert.Contains(shares, share => share is > 0.2 and < 0.8);
        Assert.Equal(shares.Order(), shares);
    }

    private sealed class Shares : List<double>, IProgress<double>
    {
        public void Report(double value) => Add(value);
    }
}
