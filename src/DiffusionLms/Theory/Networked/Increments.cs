using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using DiffusionLms.Theory.Refined;

namespace DiffusionLms.Theory.Networked;

/// <summary>
/// The moments of each node's increment Δ = φ − w = θ(μ(ψ − γw) − ρ·g(w)), where θ is 1 if the node is awake and
/// otherwise 0.
/// </summary>
internal sealed class Increments(BlockLayout layout, NetworkGradients gradients, MomentParts parts, Algorithm algorithm)
{
    private readonly double activity = algorithm.Activity;
    private readonly bool attracts = algorithm.ActiveAttractor is not null;
    private readonly PullMoments pulls = new(algorithm.ActiveAttractor, layout.Count * layout.Size);
    private readonly Jacobian jacobian = new(layout);
    private readonly double[] blocks = new double[layout.Count * layout.Area];
    private readonly double[] gathered = new double[layout.Count * layout.Block];
    private readonly double[] row = new double[layout.Size];

    /// <summary>E Δ of a node that is awake.</summary>
    public double[] Mean { get; } = new double[layout.Count * layout.Size];

    /// <summary>−Cov(y, Δ).</summary>
    public double[] Cross => field ??= new double[Mean.Length * layout.Size];

    /// <summary>Cov(Δ).</summary>
    public double[] Covariance => field ??= new double[Mean.Length * layout.Size];

    private double[] Spare => field ??= new double[Mean.Length * layout.Size];

    /// <summary>
    /// Brings <see cref="Mean"/> up to these moments, to whose variances <paramref name="added"/> is added.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void UpdateMean(int stage, double[] mean, double[] covariance, double added)
    {
        gradients.Update(stage, mean, covariance, added);
        for (int mode = 0; mode < layout.Count; mode++)
        {
            for (int k = 0; k < layout.Nodes; k++)
            {
                for (int i = layout.Place(mode, k), end = i + layout.Block; i < end; i++)
                {
                    if (attracts)
                    {
                        double variance = OfWeights(covariance, i, i % layout.Size) + added;
                        pulls.Update(i, mean[i], Math.Max(0, variance), parts.Parameters.Attraction[k]);
                    }

                    Mean[i] = (parts.Step.Mean[k] * gradients.Drives[i]) - pulls.Pull[i];
                }
            }
        }
    }

    /// <summary>Brings the other moments up to the same.</summary>
    public void UpdateCovariance(int stage, double[] covariance)
    {
        bool stepsVary = parts.Step.Variance.Any(variance => variance > 0);
        if (stepsVary)
        {
            gradients.Slopes.Propagate(covariance, Cross, Spare);
        }

        Linear(isTamed: false).Propagate(covariance, Cross, Covariance);
        gradients.AddNoise(stage, covariance, parts.Step, Covariance);
        if (attracts)
        {
            AddNonlinearPull(covariance);
        }

        for (int k = 0; stepsVary && k < layout.Nodes; k++)
        {
            AddMeanSquare(k, parts.Step.Variance[k], gradients.Drives, Spare);
        }

        if (activity < 1)
        {
            AddSleep();
        }
    }

    /// <summary>L = μ(A + γ) + ρD and K = μγ + ρD, of a node that is awake. Tamed, it only steers the solver.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Jacobian Linear(bool isTamed)
    {
        for (int mode = 0; mode < layout.Count; mode++)
        {
            for (int k = 0; k < layout.Nodes; k++)
            {
                Span<double> rates = jacobian.RatesOf(mode, k);
                TensorPrimitives.Multiply(gradients.Slopes.RatesOf(mode, k), parts.Step.Mean[k], rates);
                for (int m = 0, i = layout.Place(mode, k); m < layout.Block; m++, i++)
                {
                    ref double own = ref rates[m * (layout.Block + 1)];
                    own = isTamed ? ModePowers.Rate(own, pulls.Slope[i]) : own + pulls.Slope[i];
                    jacobian.Anchors[i] = (parts.Step.Mean[k] * gradients.Slopes.Anchors[i]) + pulls.Slope[i];
                }
            }
        }

        return jacobian;
    }

    /// <summary>The covariance of two weights themselves, which are y plus the walk.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double OfWeights(double[] covariance, int weight, int column)
    {
        double own = covariance[layout.Entry(weight, column)];
        if (!layout.HasWalk)
        {
            return own;
        }

        int walkRow = layout.Place(weight / layout.Size, layout.Nodes) + (weight % layout.Block);
        int walkColumn = (layout.Nodes * layout.Block) + (column % layout.Block);
        return own
            + covariance[layout.Entry(weight, walkColumn)]
            + covariance[layout.Entry(walkRow, column)]
            + covariance[layout.Entry(walkRow, walkColumn)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddNonlinearPull(double[] covariance)
    {
        int count = layout.Nodes * layout.Block;
        for (int mode = 0; mode < layout.Count; mode++)
        {
            int first = layout.Place(mode, 0);
            for (int i = first; i < first + count; i++)
            {
                for (int column = 0; layout.HasWalk && column < count; column++)
                {
                    row[column] = OfWeights(covariance, i, column);
                }

                ReadOnlySpan<double> ofWeights = layout.HasWalk ? row : covariance.AsSpan(layout.Entry(i, 0));
                pulls.AddNonlinear(i, first, ofWeights, Covariance.AsSpan(layout.Entry(i, 0), count));
            }
        }
    }

    /// <summary>
    /// With p = E θ, every covariance of two increments takes p², and a node's own gains p(1 − p)·E[ΔΔᵀ].
    /// </summary>
    private void AddSleep()
    {
        for (int k = 0; k < layout.Nodes; k++)
        {
            AddMeanSquare(k, (1 - activity) / activity, Mean, Covariance);
        }

        TensorPrimitives.Multiply(Covariance, activity * activity, Covariance);
        TensorPrimitives.Multiply(Cross, activity, Cross);
    }

    /// <summary>Adds to a node's own block a multiple of the mean square of a quantity with these moments.</summary>
    private void AddMeanSquare(int node, double factor, double[] mean, double[] covariance)
    {
        layout.Gather(covariance, node, node, blocks);
        layout.GatherMean(mean, node, gathered);
        layout.AddOuter(gathered, gathered, blocks);
        layout.Scatter(blocks, factor, node, node, Covariance);
    }
}
