using DiffusionLms.Theory;
using DiffusionLms.Theory.Refined;
using MathNet.Numerics.LinearAlgebra;
using static DiffusionLms.Tests.Cases;

namespace DiffusionLms.Tests;

public class RefinedTests
{
    private static readonly SimulationOptions Many = new() { Trials = 4000 };
    private static readonly Algorithm Lrza = Atc(0.04) with
    {
        Leakage = 0.01,
        Attraction = 5e-4,
        Attractor = Attractor.Reweighted(10),
    };

    [Fact]
    public void A_small_step_gives_Sayeds_result()
    {
        const double Mu = 1e-5;
        Scenario scenario = ThreeNodes();
        Vector<double> p = Matrix<double>.Build.DenseOfArray(Uneven.ToMatrix()).Power(500).Column(0);
        double noise = p.Select((share, k) => share * share * scenario.Input.Power(k) * scenario.NoiseVariance[k])
            .Sum();
        double drive = p.Select((share, k) => share * scenario.Input.Power(k)).Sum();
        Close(Mu * 4 / 2 * noise / drive, Predictor.SteadyState(scenario, Atc(Mu)).SteadyMsd, 10 * Mu);
    }

    [Fact]
    public void The_solver_evaluates_the_attractor_about_as_often_at_any_step_size()
    {
        int Evaluations(double mu)
        {
            var counting = new Counting();
            Assert.NotNull(
                Predictor
                    .SteadyState(ThreeNodes(), Atc(mu) with { Attraction = 0.03 * mu, Attractor = counting })
                    .SteadyMsd
            );
            return counting.Calls;
        }

        Assert.InRange(Evaluations(1e-5), 1, 5 * Evaluations(1e-2));
    }

    [
        Theory,
        InlineData(0, Strategy.AdaptThenCombine),
        InlineData(0, Strategy.CombineThenAdapt),
        InlineData(0.7, Strategy.AdaptThenCombine),
        InlineData(0.7, Strategy.CombineThenAdapt)
    ]
    public void The_solved_fixed_point_is_where_the_recursion_ends(double ar1, Strategy strategy)
    {
        Algorithm algorithm = Lrza with { Strategy = strategy };
        Close(
            Predictor.Predict(ThreeNodes(Independent(ar1), 4000), algorithm).Msd[^1],
            Predictor.SteadyState(ThreeNodes(Independent(ar1)), algorithm).SteadyMsd,
            1e-7
        );
    }

    [Theory, InlineData(0, 5e-4), InlineData(-0.6, 0)]
    public void The_cheap_structures_equal_the_full_covariance(double ar1, double attraction)
    {
        Scenario scenario = ThreeNodes(Independent(ar1));
        Algorithm algorithm = Lrza with { Attraction = attraction };
        Assert.IsType<ModalModel>(ModelChoice.Build(scenario, algorithm, TheoryModel.Refined));
        var full = Transient.Run(
            new FullModel(scenario, algorithm, MomentParts.For(scenario, algorithm)),
            scenario.Iterations,
            [],
            null,
            default
        );
        Prediction cheap = Predictor.Predict(scenario, algorithm);
        Close(full.Msd, cheap.Msd);
        Close(full.Emse, cheap.Emse);
        Close(full.Bias, cheap.Bias);
    }

    [Theory, InlineData(Strategy.AdaptThenCombine), InlineData(Strategy.CombineThenAdapt)]
    public void Any_covariance_parameters_and_schedules_at_each_node_match_simulation(Strategy strategy)
    {
        double[][,] covariances =
        [
            .. Enumerable
                .Range(1, 3)
                .Select(k => Matrix<double>.Build.Dense(4, 8, Noise(32, k)))
                .Select(x => (x.TransposeAndMultiply(x) / 8).ToArray()),
        ];
        var scenario = new Scenario(
            Uneven,
            InputSignal.FromCovariances(covariances),
            new[] { 0.1, 0.01, 0.03 },
            new UnknownSystem([0, 1, 0, -0.4]).ChangeAt(200, [0.5]),
            400
        );
        var algorithm = new Algorithm(strategy, new[] { 0.02, 0.06, 0.04 })
        {
            Leakage = new[] { 0.2, 0, 0.05 },
            StepSizeSchedule = i => i < 100 ? 1.5 : 1,
            LeakageSchedule = i => 1 / (1 + (i / 50.0)),
        };
        Simulation run = Simulator.Run(scenario, algorithm, Many);
        Assert.InRange(WorstScore(Predictor.Predict(scenario, algorithm).Msd, run), 0, 4.5);
        Assert.True(WorstScore(Predictor.Predict(scenario, algorithm with { LeakageSchedule = null }).Msd, run) > 4.5);
        Assert.True(WorstScore(Predictor.Predict(scenario, algorithm with { StepSizeSchedule = null }).Msd, run) > 4.5);
    }

    [Fact]
    public void A_scheduled_attraction_at_each_node_matches_simulation()
    {
        Algorithm algorithm = Lrza with
        {
            Attraction = new[] { 2e-3, 0, 1e-3 },
            AttractionSchedule = i => i < 200 ? 0 : 1,
        };
        Simulation run = Simulator.Run(ThreeNodes(), algorithm, Many);
        Assert.True(Validator.Judge(ThreeNodes(), algorithm, Predictor.Predict(ThreeNodes(), algorithm), run).Agrees);
        Assert.False(
            Validator
                .Judge(
                    ThreeNodes(),
                    algorithm,
                    Predictor.Predict(ThreeNodes(), algorithm with { AttractionSchedule = null }),
                    run
                )
                .Agrees
        );
    }

    [Fact]
    public void Every_detail_matches_simulation_and_those_of_the_other_strategy_do_not()
    {
        Scenario scenario = ThreeNodes(Independent(0.5), 30);
        Algorithm algorithm = Cta(0.1) with { Leakage = 0.1 };
        static double[] Flat(Breakdown detail) =>
            [
                .. detail.NodeMsd,
                .. detail.NodeEmse,
                detail.Bias,
                detail.Variance,
                .. detail.MeanWeights.SelectMany(weights => weights),
            ];

        // The spread between forty independent runs gives each quantity's standard error.
        double[][] runs =
        [
            .. Enumerable
                .Range(1, 40)
                .Select(seed =>
                    Flat(
                        Simulator
                            .Run(
                                scenario,
                                algorithm,
                                new SimulationOptions
                                {
                                    Trials = 1000,
                                    Seed = seed,
                                    Snapshots = [20],
                                }
                            )
                            .Snapshots[20]
                    )
                ),
        ];
        double Worst(Algorithm predicted) =>
            Flat(Predictor.Predict(scenario, predicted, snapshots: [20]).Snapshots[20])
                .Select(
                    (value, j) =>
                        Math.Abs(value - runs.Average(run => run[j]))
                        / MathNet.Numerics.Statistics.Statistics.StandardDeviation(runs.Select(run => run[j]))
                        * Math.Sqrt(runs.Length)
                )
                .Max();
        Assert.InRange(Worst(algorithm), 0, 4.5);
        Assert.True(Worst(algorithm with { Strategy = Strategy.AdaptThenCombine }) > 4.5);
    }

    [Fact]
    public void The_papers_model_gives_its_reason_where_it_does_not_apply()
    {
        Prediction cta = Predictor.Predict(ThreeNodes(), Cta(0.01), TheoryModel.Paper);
        Prediction coloured = Predictor.Predict(ThreeNodes(Independent(0.5)), Atc(0.01), TheoryModel.Paper);
        Assert.True(cta.Msd is null && coloured.Msd is null);
        Says(cta.Notes, "not CTA");
        Says(coloured.Notes, "not coloured");
    }

    [Fact]
    public void A_delay_line_with_a_large_step_is_flagged()
    {
        Says(Predictor.SteadyState(ThreeNodes(InputSignal.Gaussian(1)), Atc(0.2)).Notes, "large step for a delay line");
        Assert.Empty(Predictor.SteadyState(ThreeNodes(), Atc(0.2)).Notes);
    }

    [Fact]
    public void A_pull_that_is_too_strong_or_points_outwards_is_flagged()
    {
        var scenario = new Scenario(Uneven, Independent(), 0.01, new UnknownSystem(new double[8]), 100);
        IReadOnlyList<string> Notes(double attraction, string pull) =>
            Predictor
                .SteadyState(
                    scenario,
                    Cta(0.02) with
                    {
                        Attraction = attraction,
                        Attractor = AttractorExpression.Parse(pull),
                    }
                )
                .Notes;
        Says(Notes(0.05, "sign(w)"), "stronger than the gradient noise");
        Says(Notes(0.001, "-sign(w)"), "pushes away from zero");
        Assert.Empty(Notes(0.001, "sign(w)"));
    }

    [Fact]
    public void An_attractor_that_leaves_no_fixed_point_gives_no_number()
    {
        Prediction prediction = Predictor.Predict(
            ThreeNodes(),
            Atc(0.01) with
            {
                Attraction = 0.1,
                Attractor = Attractor.FromFunction(w => w > 0 ? -w : -2 * w),
            }
        );
        Assert.Null(prediction.SteadyMsd);
        Says(prediction.Notes, "no fixed point");
    }

    [Fact]
    public void A_full_covariance_that_is_too_large_is_refused_before_allocating()
    {
        Scenario Sized(int taps) =>
            new(Network.Ring(20), InputSignal.Gaussian(1, 0.7), 0.01, new UnknownSystem(new double[taps]), 10);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Refuses(() => Predictor.Predict(Sized(512), Lrza), "20 nodes × 512 taps", "What would fit: taps = ");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10e6);
    }

    [Fact]
    public void Long_calls_report_progress_and_stop_when_cancelled()
    {
        Action<IProgress<double>, CancellationToken>[] calls =
        [
            (progress, token) =>
                Predictor.Predict(ThreeNodes(iterations: 1_000_000), Lrza, progress: progress, cancellation: token),
            (progress, token) => Simulator.Run(ThreeNodes(iterations: 1_000_000), Lrza, Many, progress, token),
            (progress, token) => StepSizeBounds.Compute(Uneven, Independent(), 4, null, Many, progress, token),
            (progress, token) =>
                Validator.Validate(
                    ThreeNodes(iterations: 1_000_000),
                    Lrza,
                    Many,
                    progress: progress,
                    cancellation: token
                ),
            (progress, token) =>
                Tuner.Tune(
                    ThreeNodes(),
                    values => Lrza with { Attraction = values[0] },
                    [SearchRange.Attraction(ThreeNodes(), Lrza)],
                    progress: progress,
                    cancellation: token
                ),
        ];
        Assert.All(calls, call =>
        {
            using var stop = new CancellationTokenSource();
            Assert.ThrowsAny<OperationCanceledException>(() => call(new CancelOnReport(stop), stop.Token));
        });
    }

    [Fact]
    public void Concurrent_calls_on_shared_objects_give_the_same_results()
    {
        var typed = Lrza with { Attractor = AttractorExpression.Parse("sign(w) / (1 + 10 * abs(w))") };
        Scenario scenario = ThreeNodes(Independent(0.5), 100);
        (double?, double?)[] results =
        [
            .. Enumerable
                .Range(0, 8)
                .AsParallel()
                .WithDegreeOfParallelism(8)
                .Select(_ => (Predictor.Predict(scenario, typed).SteadyMsd, Simulator.Run(scenario, typed).SteadyMsd)),
        ];
        Assert.Single(results.Distinct());
    }

    private sealed class CancelOnReport(CancellationTokenSource stop) : IProgress<double>
    {
        public void Report(double value) => stop.Cancel();
    }

    private sealed class Counting : Attractor
    {
        public int Calls { get; private set; }

        public override IReadOnlyList<double> Breakpoints => [0];

        public override double Evaluate(double weight)
        {
            Calls++;
            return Math.Sign(weight) / (1 + Math.Abs(weight));
        }
    }
}
