using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using DiffusionLms.Model;
using DiffusionLms.Theory.Errors;

namespace DiffusionLms;

/// <summary>
/// A step that follows a rule. Each node carries its first three moments, and the rule is applied to the two steps that
/// have them, over the distribution of e.
/// </summary>
internal sealed class VariableStepMoments(StepRule rule, NodeParameters parameters, NoiseModel noise) : IStepMoments
{
    /// <summary>A fault of the rule counts at errors that have at least this probability.</summary>
    private const double Plausible = 1e-9;

    /// <summary>A deviation below this share of the mean is rounding.</summary>
    private const double LeastSpread = 1e-9;

    /// <summary>A step below this share of μ has died away.</summary>
    private const double Dead = 1e-12;

    private const int MostCycles = 300;
    private const int UpdatesPerCycle = 4;
    private const double Tolerance = 1e-14;

    /// <summary>One extrapolation changes a moment by at most this factor.</summary>
    private const double MostLeap = 4;

    private readonly ErrorGrid[] grids = NoiseMixture.ForEachNode(
        noise,
        parameters.StepSize.Length,
        parts => new ErrorGrid(parts)
    );
    private readonly double[] thirds = new double[parameters.StepSize.Length];
    private double[] workspace = [];

    public double[] Mean { get; } = [.. parameters.StepSize];

    public double[] Variance { get; } = new double[parameters.StepSize.Length];

    public bool IsVariable => true;

    public void Advance(int node, ExcessPower excess)
    {
        ReadOnlySpan<double> weights = grids[node].Weights(excess, out double[] sizes);
        Store(node, Next(Load(node), node, sizes, weights, mustBeValid: true));
    }

    /// <summary>A slow rule would take many updates, so every few are extrapolated by Aitken's method.</summary>
    public bool Settle(int node, ExcessPower excess)
    {
        double[] weights = [.. grids[node].Weights(excess, out double[] sizes)];
        Moments Run(Moments from) =>
            Enumerable
                .Range(0, UpdatesPerCycle)
                .Aggregate(from, (at, _) => Next(at, node, sizes, weights, mustBeValid: false));
        Moments now = Load(node);
        for (
            int cycle = 0;
            cycle < MostCycles && now.Mean > Dead * parameters.StepSize[node] && now.Mean < Limits.LargestMagnitude;
            cycle++
        )
        {
            Moments first = Run(now);
            Moments second = Run(first);
            now = Run(second);
            if (now.IsNear(second))
            {
                Store(node, now);
                return true;
            }

            double mean = Leap(first.Mean, second.Mean, now.Mean);
            now = new Moments(
                mean,
                Leap(first.Variance, second.Variance, now.Variance),
                Leap(first.Third, second.Third, now.Third)
            );
        }

        return false;
    }

    private static double Leap(double first, double second, double third)
    {
        double ratio = (third - second) / (second - first);
        if (!(ratio > 0))
        {
            return third;
        }

        double target =
            ratio < 1 ? third + ((third - second) * ratio / (1 - ratio)) : third + ((third - second) / Tolerance);
        return third * Math.Clamp(third == 0 ? 1 : target / third, 1 / MostLeap, MostLeap);
    }

    private Moments Load(int node) => new(Mean[node], Variance[node], thirds[node]);

    private void Store(int node, Moments moments) => (Mean[node], Variance[node], thirds[node]) = moments;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Moments Next(Moments now, int node, double[] sizes, ReadOnlySpan<double> weights, bool mustBeValid)
    {
        // Each of the two steps meets each size of error, with both signs.
        int quarter = sizes.Length;
        int count = 4 * quarter;
        workspace = workspace.Length < 5 * count ? new double[5 * count] : workspace;
        Span<double> steps = workspace.AsSpan(0, count);
        Span<double> errors = workspace.AsSpan(count, count);
        Span<double> mus = workspace.AsSpan(2 * count, count);
        Span<double> chances = workspace.AsSpan(3 * count, count);
        Span<double> next = workspace.AsSpan(4 * count, count);
        var points = TwoPoints.Of(now.Mean, now.Variance, now.Third);
        mus.Fill(parameters.StepSize[node]);
        for (int part = 0; part < 4; part++)
        {
            bool isLow = part < 2;
            steps.Slice(part * quarter, quarter).Fill(isLow ? points.Low : points.High);
            TensorPrimitives.Multiply(sizes, part % 2 == 0 ? 1 : -1, errors[(part * quarter)..]);
            TensorPrimitives.Multiply(
                weights,
                (isLow ? points.LowWeight : points.HighWeight) / 2,
                chances[(part * quarter)..]
            );
        }

        rule.Evaluate(steps, errors, mus, next);
        bool isSound = TensorPrimitives.Min<double>(next) >= 0;
        for (int i = 0; !isSound && i < count; i++)
        {
            next[i] =
                mustBeValid && chances[i] > Plausible
                    ? StepProbe.Require(rule, steps[i], errors[i], next[i])
                    : double.MaxNumber(0, next[i]);
        }

        double mean = TensorPrimitives.Dot<double>(chances, next);
        TensorPrimitives.Subtract(next, mean, next);
        TensorPrimitives.Multiply(chances, next, chances);
        double variance = TensorPrimitives.Dot<double>(chances, next);
        TensorPrimitives.Multiply(chances, next, chances);
        bool isSpread = variance > LeastSpread * LeastSpread * mean * mean;
        return isSpread
            ? new Moments(mean, variance, TensorPrimitives.Dot<double>(chances, next))
            : new Moments(mean, 0, 0);
    }

    /// <summary>A step's mean, and its second and third central moments.</summary>
    private readonly record struct Moments(double Mean, double Variance, double Third)
    {
        public bool IsNear(Moments other)
        {
            double size = Mean + Math.Sqrt(Variance);
            return Math.Abs(Mean - other.Mean) <= Tolerance * size
                && Math.Abs(Variance - other.Variance) <= Tolerance * size * size;
        }
    }
}
