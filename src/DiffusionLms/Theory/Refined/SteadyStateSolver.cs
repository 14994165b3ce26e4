using System.Numerics.Tensors;
using DiffusionLms.Numerics;

namespace DiffusionLms.Theory.Refined;

/// <summary>
/// Finds the fixed point of the refined model's step, in a number of steps that does not grow as μ shrinks.
/// </summary>
/// <remarks>
/// Each round settles the means for the present variances by a damped Newton method, then corrects the covariance by
/// solving the Lyapunov equation of the linearised step. Anderson mixing takes care of what that leaves out: the
/// input's fourth moment, and the attractor's dependence on the variances.
/// </remarks>
internal sealed class SteadyStateSolver
{
    private const int Rounds = 120;
    private const int Attempts = 3;
    private const int PlainSteps = 300;
    private const double Tolerance = 1e-9;

    /// <summary>The means are settled this much more finely than the variances have just moved.</summary>
    private const double MeansAhead = 1e-3;

    /// <summary>A small change counts only after a round whose change was below this.</summary>
    private const double NearlyThere = 1e-3;

    /// <summary>A variance is judged against no less than this share of the average variance.</summary>
    private const double LeastShare = 1e-6;

    /// <summary>No variance loses more than this share in one round, so that the means can follow.</summary>
    private const double MostFall = 0.99;

    /// <summary>A fall below this share of the floor is ignored.</summary>
    private const double NegligibleFall = 1e-3;

    /// <summary>A mixture that takes a variance below this share of its plain value is dropped.</summary>
    private const double LeastMixedShare = 0.25;

    private readonly MomentModel model;
    private readonly IRefinedModel refined;
    private readonly IProgress<double>? progress;
    private readonly CancellationToken cancellation;
    private readonly int stage;
    private readonly int[] diagonal;
    private readonly double[] previous;
    private readonly double[] correction;
    private readonly double[] savedMean;

    private readonly MeanSolver means;

    /// <summary>The share of the wanted digits that the best round has reached.</summary>
    private double done;

    private SteadyStateSolver(MomentModel model, IProgress<double>? progress, CancellationToken cancellation)
    {
        this.progress = progress;
        this.model = model;
        refined = (IRefinedModel)model;
        this.cancellation = cancellation;
        stage = model.Scenario.System.Stages.Count - 1;
        diagonal = [.. Enumerable.Range(0, model.Mean.Length).Select(model.VarianceIndex)];
        means = new MeanSolver(model, refined, diagonal);
        previous = new double[model.Covariance.Length];
        correction = new double[model.Covariance.Length];
        savedMean = new double[diagonal.Length];
    }

    /// <summary>Starts from the model's state just after a combination. Null if no fixed point was found.</summary>
    public static Breakdown? Solve(MomentModel model, IProgress<double>? progress, CancellationToken cancellation)
    {
        // A linear filter has one fixed point. Rising to it from zero is fast even when it is far below the start.
        if (model.Algorithm is { ActiveAttractor: null, IsLinear: true })
        {
            Array.Clear(model.Covariance);
        }

        var solver = new SteadyStateSolver(model, progress, cancellation);
        double[] mean = [.. model.Mean];
        double[] covariance = [.. model.Covariance];
        for (int attempt = 0; attempt < Attempts && double.IsFinite(model.Measure(solver.stage).Msd); attempt++)
        {
            if (solver.Converge(accelerated: attempt != 1))
            {
                if (!model.Algorithm.CombinesLast)
                {
                    model.Adapt(solver.stage);
                }

                return model.Describe(solver.stage);
            }

            // Go back, and follow the real recursion further before trying again.
            mean.CopyTo(model.Mean, 0);
            covariance.CopyTo(model.Covariance, 0);
            for (int step = 0; step < PlainSteps * (attempt + 1) && attempt + 1 < Attempts; step++)
            {
                cancellation.ThrowIfCancellationRequested();
                model.Adapt(solver.stage);
                model.Combine();
            }
        }

        return null;
    }

    private bool Converge(bool accelerated)
    {
        var mixer = new AndersonMixer();
        double change = 1;
        for (int round = 0; round < Rounds; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            MeanOutcome outcome = means.Settle(Math.Max(Tolerance, MeansAhead * Math.Min(1, change)));
            if (outcome == MeanOutcome.Failed || (model.Parts.Step.IsVariable && !refined.SettleSteps(stage)))
            {
                return false;
            }

            if (!model.Algorithm.IsLms && !refined.Linearise())
            {
                return false;
            }

            FindCorrection();

            // Rounding in the means sets a floor under the variances, which matters when there is no noise.
            double floor =
                Math.Pow(means.RoundingError, 2) + (LeastShare * diagonal.Average(i => previous[i])) + Limits.Tiny;
            double[] residual = [.. diagonal.Select(i => correction[i])];
            double[] scales = [.. diagonal.Select(i => previous[i] + floor)];
            double lastChange = change;
            change = Enumerable.Range(0, residual.Length).Max(j => Math.Abs(residual[j]) / scales[j]);
            if (!double.IsFinite(change))
            {
                return false;
            }

            done = Math.Clamp(Math.Log(change) / Math.Log(Tolerance), done, 1);
            progress?.Report(done);
            double damping = Damping(floor);
            TensorPrimitives.MultiplyAdd(correction, damping, previous, model.Covariance);
            bool isFixed = change <= Tolerance + means.RelativeRounding && lastChange < NearlyThere;
            bool hasVanished = diagonal.All(i => previous[i] <= floor && correction[i] <= floor);
            if (outcome == MeanOutcome.Settled && (isFixed || hasVanished))
            {
                return true;
            }

            if (!accelerated || damping < 1 || change > 2 * lastChange)
            {
                mixer.Forget();
            }

            if (accelerated && damping == 1)
            {
                Mix(mixer, residual, scales);
            }
        }

        return false;
    }

    /// <summary>Solves the Lyapunov equation for what one step does to the covariance, with the means held.</summary>
    private void FindCorrection()
    {
        model.Covariance.CopyTo(previous, 0);
        model.Mean.CopyTo(savedMean, 0);
        model.Parts.Line?.MoveToRest();
        model.Adapt(stage);
        model.Combine();
        savedMean.CopyTo(model.Mean, 0);
        TensorPrimitives.Subtract(model.Covariance, previous, correction);
        refined.SolveCovariance(correction);
    }

    private double Damping(double floor)
    {
        double Allowed(int i) => correction[i] < -NegligibleFall * floor ? -MostFall * previous[i] / correction[i] : 1;
        return Math.Min(1, diagonal.Min(Allowed));
    }

    private void Mix(AndersonMixer mixer, double[] residual, double[] scales)
    {
        mixer.Mix(model.Covariance, residual, scales);
        bool IsSound(int i) =>
            model.Covariance[i] >= LeastMixedShare * Math.Min(previous[i], previous[i] + correction[i]);
        if (!diagonal.All(IsSound))
        {
            TensorPrimitives.Add(previous, correction, model.Covariance);
            mixer.Forget();
        }
    }
}
