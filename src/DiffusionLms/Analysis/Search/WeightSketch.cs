using DiffusionLms.Model;
using DiffusionLms.Numerics;
using DiffusionLms.Theory;
using MathNet.Numerics.LinearAlgebra;

namespace DiffusionLms.Analysis.Search;

/// <summary>
/// A sketch of the steady MSD of one tap as a function of Γ, with its gradient. It only proposes weights, which the
/// refined model then scores.
/// </summary>
/// <remarks>
/// With P the mean of Γᵀ and F = diag(1 − rate), diffusion has C = P(FCF + Q)Pᵀ + N and consensus C = ACAᵀ + Q + N with
/// A = P + F − I. Q holds the gradient noise and the drift, and N the link noise. With Λ = AᵀΛA + I, the gradient of tr
/// C in P is 2ΛP(FCF + Q), or 2ΛAC. The bias between different systems has the same form. An added drift
/// costs what a slow start does, and so trades level for speed.
/// </remarks>
internal sealed class WeightSketch
{
    private const double Negligible = 1e-8;
    private static readonly MatrixBuilder<double> Build = Matrix<double>.Build;

    private readonly Network links;
    private readonly double arrival;
    private readonly bool isConsensus;
    private readonly double drift;
    private readonly Matrix<double> identity;
    private readonly Matrix<double> kept;
    private readonly Matrix<double> noise;

    /// <summary>w_o/√M of each node as a row, and what it adds to the mean at an update.</summary>
    private readonly Matrix<double> truths;
    private readonly Matrix<double> drives;

    /// <summary>Takes a network that lists every node's neighbours.</summary>
    public WeightSketch(Scenario scenario, Algorithm algorithm, Network links)
    {
        this.links = links;
        int nodes = scenario.Nodes;
        Cooperation cooperation = scenario.Cooperation(algorithm);
        arrival = cooperation.Arrival;
        isConsensus = cooperation.IsConsensus;
        drift = scenario.System.Drift;
        TypicalUpdate[] each = TypicalUpdate.OfEachNode(scenario, algorithm);
        double awake = algorithm.Activity;
        identity = Build.DenseIdentity(nodes);
        kept = Build.DiagonalOfDiagonalArray([.. each.Select(node => 1 - (awake * (node.Drive + node.Leak)))]);
        noise = Build.DenseOfDiagonalArray([
            .. each.Select(node => (awake * node.Kick * node.Kick) + Limits.SmallestMagnitude),
        ]);
        truths =
            Build.DenseOfRowArrays(Enumerable.Range(0, nodes).Select(k => scenario.System.Stages[^1].At(k).Values))
            / Math.Sqrt(scenario.Taps);
        drives = Build.DiagonalOfDiagonalArray([.. each.Select(node => awake * node.Drive)]) * truths;
    }

    /// <summary>The added drift that costs about as much as the noise does.</summary>
    public double UsualAddedDrift => noise.Trace() / (links.NodeCount * links.NodeCount);

    /// <summary>
    /// The logarithm of the cost, and its slope in each weight of the links; null if the network is unstable.
    /// </summary>
    public (double Value, double[] Slopes)? Evaluate(double[] weights, double addedDrift)
    {
        int nodes = links.NodeCount;
        Matrix<double> p = Build.DenseOfArray(links.WithWeights(weights).Thinned(arrival).ToMatrix()).Transpose();
        Matrix<double> a = isConsensus ? p + kept - identity : p * kept;
        if (
            MatrixPowers.Build(a.ToColumnMajorArray(), nodes, Negligible) is not { } forward
            || MatrixPowers.Build(a.ToRowMajorArray(), nodes, Negligible) is not { } backward
        )
        {
            return null;
        }

        Matrix<double> q = noise + drift + addedDrift;
        Matrix<double> added = isConsensus ? q : Times(Times(p, q), p.Transpose());
        Matrix<double> c = Lyapunov(
            forward,
            added
                + Build.DenseOfDiagonalArray([
                    .. Enumerable
                        .Range(0, nodes)
                        .Select(k => links.EntriesOf(k).Sum(j => LinkNoise(k, j) * weights[j] * weights[j])),
                ])
        );
        Matrix<double> adjoint = Lyapunov(backward, identity);
        Matrix<double> slopes = 2 * Times(adjoint, isConsensus ? Times(a, c) : Times(p, (kept * c * kept) + q));

        var settling = (identity - a).Inverse();
        Matrix<double> means = settling * (isConsensus ? drives : p * drives);
        Matrix<double> misses = means - truths;
        slopes +=
            2
            * settling
                .TransposeThisAndMultiply(misses)
                .TransposeAndMultiply(isConsensus ? means : (kept * means) + drives);

        double cost = c.Trace() + Math.Pow(misses.FrobeniusNorm(), 2);
        double Slope(int k, int j) =>
            (arrival * (slopes[k, links.Sources[j]] - slopes[k, k]))
            + (2 * adjoint[k, k] * LinkNoise(k, j) * weights[j]);
        return (
            Math.Log(cost),
            [.. from k in Enumerable.Range(0, nodes) from j in links.EntriesOf(k) select Slope(k, j) / cost]
        );
    }

    private static Matrix<double> Lyapunov(MatrixPowers powers, Matrix<double> added)
    {
        double[] values = added.ToRowMajorArray();
        powers.Sum(values, powers, new double[values.Length]);
        return Build.Dense(added.RowCount, added.RowCount, values);
    }

    /// <summary>Column-major storage is the row-major storage of the transpose.</summary>
    private static Matrix<double> Times(Matrix<double> left, Matrix<double> right)
    {
        var product = new double[left.RowCount * left.RowCount];
        Dense.Multiply(right.ToColumnMajorArray(), left.ToColumnMajorArray(), product, left.RowCount);
        return Build.Dense(left.RowCount, left.RowCount, product);
    }

    private double LinkNoise(int node, int entry) => links.Sources[entry] == node ? 0 : arrival * links.LinkNoise;
}
