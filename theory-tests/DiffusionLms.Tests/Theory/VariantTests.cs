using DiffusionLms.Theory;
using DiffusionLms.Theory.Refined;
using static DiffusionLms.Tests.Cases;

namespace DiffusionLms.Tests;

public class VariantTests
{
    private static readonly Dictionary<string, Algorithm> Variants = new()
    {
        ["nlms"] = Atc(0.4) with { Normalization = 0.01, Leakage = 0.002 },
        ["sign"] = Cta(0.01) with { Error = ErrorFunction.Sign },
        ["normalised huber"] = Atc(0.3) with { Error = ErrorFunction.Huber(0.5), Normalization = 0.01 },
        ["not odd"] = Atc(0.04) with { Error = PartExpression.Error("e > 0 ? e : e / 4") },
        ["vss"] = Cta(0.05) with { StepRule = StepRule.KwongJohnston(0.95, 0.01), Leakage = 0.01 },
        ["ipnlms"] = Atc(0.2) with { Normalization = 0.01, Proportionate = -0.5 },
    };

    private static readonly Dictionary<string, NoiseModel> Noises = new()
    {
        ["uniform"] = NoiseModel.Uniform(0.05),
        ["laplace"] = NoiseModel.Laplace(0.05),
        ["impulses"] = NoiseModel.Gaussian(0.05).WithImpulses(0.3, 10),
        ["cauchy"] = NoiseModel.Stable(1, 0.1),
        ["stable"] = NoiseModel.Stable(1.6, 0.05),
    };

    public static TheoryData<string> Names => [.. Variants.Keys];

    [Theory, InlineData(3, 0.3), InlineData(16, 1), InlineData(64, 1.7)]
    public void White_NLMS_has_its_known_steady_state_and_a_limit_of_2(int taps, double mu)
    {
        Scenario scenario = OneNode(taps, power: 2.5, noise: 0.03);
        Algorithm nlms = Atc(mu) with { Normalization = 0 };
        Close(mu * 0.03 * taps / ((2 - mu) * (taps - 2) * 2.5), Predictor.SteadyState(scenario, nlms).SteadyMsd, 1e-7);
        Close(2, StepSizeBounds.Of(scenario, nlms).Limit.Value, 1e-7);
    }

    [Theory, InlineData(1e-5), InlineData(1e-9)]
    public void The_sign_error_filter_tends_to_its_known_EMSE(double mu) =>
        Close(
            mu * 8 * 2.5 * 0.2 * Math.Sqrt(Math.PI / 8),
            Predictor
                .SteadyState(OneNode(8, power: 2.5, noise: 0.04), Atc(mu) with { Error = ErrorFunction.Sign })
                .Steady.Emse,
            1e-3
        );

    [Theory, MemberData(nameof(Names))]
    public void The_modal_and_the_full_form_agree(string name)
    {
        Algorithm algorithm = Variants[name];
        Scenario scenario = ThreeNodes(Independent(algorithm.Proportionate is null ? 0.6 : 0), 80);
        double[] Curve(MomentModel model) => Transient.Run(model, scenario.Iterations, [], null, default).Msd;
        double[] modal = Curve(new ModalModel(scenario, algorithm, MomentParts.For(scenario, algorithm)));
        double[] full = Curve(new FullModel(scenario, algorithm, MomentParts.For(scenario, algorithm)));

        // The modal form leaves the covariance between modes out of the variance of s, which only these parts read.
        double allowed = algorithm is { Error: null, StepRule: null } ? 1e-9 : 0.05;
        Assert.All(modal.Zip(full), pair => WithinDb(allowed, pair.First, pair.Second));
    }

    [Theory, MemberData(nameof(Names))]
    public void The_steady_state_is_where_the_curve_ends(string name)
    {
        Scenario scenario = ThreeNodes(Independent(0.4), 4000);
        Algorithm algorithm = Variants[name] with { Attraction = 1e-4, Attractor = Attractor.Reweighted(5) };
        Close(
            Predictor.Predict(scenario, algorithm).Msd[^1],
            Predictor.SteadyState(scenario, algorithm).SteadyMsd,
            1e-6
        );
    }

    [Theory, MemberData(nameof(Names))]
    public void Validate_agrees_on_coloured_input_and_rejects_a_smaller_step(string name) =>
        AgreesAndCatches(ThreeNodes(Independent(0.5)), Variants[name]);

    [
        Theory,
        InlineData("uniform"),
        InlineData("laplace"),
        InlineData("impulses"),
        InlineData("cauchy"),
        InlineData("stable")
    ]
    public void The_sign_error_filter_is_predicted_in_each_noise(string noise) =>
        AgreesAndCatches(ThreeNodes().WithNoise(Noises[noise]), Variants["sign"]);

    [Fact]
    public void NLMS_on_a_short_filter_with_its_own_colouring_at_each_node_is_exact()
    {
        static double[,] Ar(double a) =>
            MathNet
                .Numerics.LinearAlgebra.Matrix<double>.Build.Dense(7, 7, (i, j) => Math.Pow(a, Math.Abs(i - j)))
                .ToArray();
        UnknownSystem system = new UnknownSystem([1, 0, -0.5, 0, 0.2, 0.3, -0.1])
            .ChangeAt(150, [0, 1, 0, 0, 0, 0, 0.4])
            .WithFilterTaps(5);
        var scenario = new Scenario(Uneven, InputSignal.FromCovariances([Ar(0.6), Ar(-0.3), Ar(0)]), 0.02, system, 300);
        Algorithm nlms = Variants["nlms"] with { InitialWeights = [-1, 0.5] };
        Simulation run = Simulator.Run(scenario, nlms, new SimulationOptions { Trials = 4000 });
        Assert.InRange(WorstScore(Predictor.Predict(scenario, nlms).Msd, run), 0, 4.5);
        Assert.True(WorstScore(Predictor.Predict(scenario, nlms with { Normalization = 0.3 }).Msd, run) > 4.5);
    }

    [Fact]
    public void Filtered_input_on_a_delay_line_has_the_covariance_of_its_filter()
    {
        // With a vanishing step, the EMSE is the power of u·w_o from the first update on.
        InputSignal input = InputSignal.Filtered(2, [2, 1], [2, -1]);
        double Power(int lag) => 2 * (2 + (2 * (5.0 / 7) * Math.Pow(0.5, lag - 1)));
        Close(Power(2), input.OutputPower(0, [1, 0, 1]));
        var scenario = new Scenario(Network.Line(1), input, 0, new UnknownSystem([1, 0, 1]), 6);
        Simulation run = Simulator.Run(scenario, Atc(1e-12), new SimulationOptions { Trials = 100_000 });
        double tolerance = 4.5 * Math.Sqrt(2.0 / run.Trials);
        Assert.All(run.Emse, emse => Close(Power(2), emse, tolerance));
        Assert.True(Math.Abs((run.Emse[0] / Power(1)) - 1) > tolerance);
    }

    [Theory, MemberData(nameof(Names))]
    public void The_papers_model_says_that_it_does_not_apply(string name) =>
        Assert.Equal(
            "paper-needs-lms",
            Predictor.Predict(ThreeNodes(), Variants[name], TheoryModel.Paper).Findings.Single().Code
        );

    [Fact]
    public void A_filter_that_does_not_cooperate_ignores_the_links()
    {
        Scenario unlinked = ThreeNodes().With(network: Network.FromLinks(3, []));
        var alone = new Algorithm(Strategy.NonCooperative, 0.05);
        Close(Predictor.Predict(unlinked, Atc(0.05)).Msd, Predictor.Predict(ThreeNodes(), alone).Msd);
        Close(Simulator.Run(unlinked, Atc(0.05)).Msd, Simulator.Run(ThreeNodes(), alone).Msd);
    }

    private static Scenario OneNode(int taps, double power, double noise) =>
        new(
            Network.Line(1),
            InputSignal.Gaussian(power, 0, Regressors.Independent),
            noise,
            new UnknownSystem([1, .. new double[taps - 1]]),
            100
        );

    private static void AgreesAndCatches(Scenario scenario, Algorithm algorithm)
    {
        Simulation run = Simulator.Run(scenario, algorithm, new SimulationOptions { Trials = 1000 });
        bool? Agrees(Algorithm predicted) =>
            Validator.Judge(scenario, algorithm, Predictor.Predict(scenario, predicted), run).Agrees;
        Assert.True(Agrees(algorithm));
        Assert.False(Agrees(algorithm with { StepSize = 0.7 * algorithm.StepSize[0] }));
    }
}
