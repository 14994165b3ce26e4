using System.Numerics.Tensors;
using DiffusionLms.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace DiffusionLms.Theory.Refined;

/// <summary>
/// An approximate inverse of the <see cref="FullModel"/>'s step. Each connected group of nodes is turned into the
/// eigenvectors of its average correction μ(A + γ) + ρD, where the modes nearly separate into N × N problems. With
/// Perron weights in that average, the slow consensus modes separate exactly. A proportionate gain G makes A
/// symmetric only in the coordinates w/√G, so those are used.
/// </summary>
internal sealed class FullLinearisation(Network network, double[][] gains, Func<int, double[]?> tapGains, int taps)
{
    private const int PerronSteps = 200;

    private readonly int nodes = network.NodeCount;
    private readonly int area = taps * taps;
    private readonly ModePowers powers = new(network, taps);
    private double[]? builtFor;

    private readonly Basis[] bases = new Basis[network.NodeCount];

    public double SlowestRate => powers.SlowestRate;

    private double[] Influence => field ??= PerronWeights(network);

    public bool Update(double[] steps, double[] leakage, double[] slopes)
    {
        double Diagonal(int k, int m) => slopes[(k * taps) + m] + (steps[k] * (gains[k][m * (taps + 1)] + leakage[k]));
        double[] diagonal = [.. slopes.Select((_, i) => Diagonal(i / taps, i % taps))];
        if (builtFor is not null && !ModePowers.Differ(builtFor, diagonal))
        {
            return true;
        }

        builtFor = diagonal;
        ChooseBases(steps, slopes);

        double[][] rates = [.. Enumerable.Range(0, taps).Select(_ => new double[nodes])];
        var product = new double[area];
        for (int k = 0; k < nodes; k++)
        {
            Dense.Multiply(bases[k].Into, gains[k], product, taps);
            for (int mode = 0; mode < taps; mode++)
            {
                Span<double> vector = bases[k].OutTransposed.AsSpan(mode * taps, taps);
                Span<double> row = product.AsSpan(mode * taps, taps);
                double linear = steps[k] * (Math.Max(0, TensorPrimitives.Dot<double>(row, vector)) + leakage[k]);
                TensorPrimitives.Multiply(bases[k].Into.AsSpan(mode * taps, taps), vector, row);
                rates[mode][k] = ModePowers.Rate(
                    linear,
                    TensorPrimitives.Dot<double>(row, slopes.AsSpan(k * taps, taps))
                );
            }
        }

        return Enumerable.Range(0, taps).All(mode => powers.Set(mode, rates[mode]));
    }

    public void SolveMean(double[] x)
    {
        void Turn(Func<int, double[]> basis)
        {
            double[] old = [.. x];
            Array.Clear(x);
            for (int k = 0; k < nodes; k++)
            {
                Dense.MultiplyAdd(old.AsSpan(k * taps), 0, 1, basis(k), taps, x.AsSpan(k * taps), taps, 1, taps, taps);
            }
        }

        Turn(k => bases[k].IntoTransposed);
        double[] scratch = new double[nodes];
        double[] values = new double[nodes];
        for (int mode = 0; mode < taps; mode++)
        {
            for (int k = 0; k < nodes; k++)
            {
                values[k] = x[(k * taps) + mode];
            }

            powers[mode].Sum(values, scratch);
            for (int k = 0; k < nodes; k++)
            {
                x[(k * taps) + mode] = values[k];
            }
        }

        Turn(k => bases[k].OutTransposed);
    }

    public void SolveCovariance(double[] x)
    {
        double[] Half() => GC.AllocateUninitializedArray<double>(area);
        Span<double> Block(int k, int l) => x.AsSpan(((k * nodes) + l) * area, area);

        // X is symmetric, so each turn takes the blocks with l ≥ k, and mirrors them.
        void Turn(Func<int, double[]> left, Func<int, double[]> right) => Cores.For(nodes, x.Length, k =>
            {
                double[] half = Half();
                for (int l = k; l < nodes; l++)
                {
                    Dense.Multiply(left(k), Block(k, l), half, taps);
                    Dense.Multiply(half, right(l), Block(k, l), taps);
                    if (l == k)
                    {
                        Dense.Symmetrise(Block(k, k), Block(k, k), half, taps);
                    }
                    else
                    {
                        Dense.Transpose(Block(k, l), Block(l, k), taps);
                    }
                }
            });

        Turn(k => bases[k].Into, l => bases[l].IntoTransposed);
        Cores.For(taps, x.Length, mode => SolveModes(x, mode));
        Turn(k => bases[k].Out, l => bases[l].OutTransposed);
    }

    /// <summary>
    /// Solves the N × N problem of one mode with itself and with each later one. Only the blocks with l ≥ k are left
    /// right.
    /// </summary>
    private void SolveModes(double[] x, int mode)
    {
        int pairs = nodes * nodes;
        int count = taps - mode;
        double[] values = GC.AllocateUninitializedArray<double>(count * pairs);
        double[] scratch = new double[pairs];
        int corner = mode * (taps + 1);
        for (int pair = 0; pair < pairs; pair++)
        {
            for (int j = 0; j < count; j++)
            {
                values[(j * pairs) + pair] = x[(pair * area) + corner + j];
            }
        }

        for (int j = 0; j < count; j++)
        {
            powers[mode].Sum(values.AsSpan(j * pairs, pairs), powers[mode + j], scratch);
        }

        for (int k = 0; k < nodes; k++)
        {
            for (int l = k; l < nodes; l++)
            {
                int start = (((k * nodes) + l) * area) + corner;
                for (int j = 0; j < count; j++)
                {
                    x[start + j] = values[(j * pairs) + (k * nodes) + l];
                    x[start + (j * taps)] = values[(j * pairs) + (l * nodes) + k];
                }
            }
        }
    }

    /// <summary>Roughly, p with Γp = p. Averaging each iterate with the last makes a periodic Γ converge too.</summary>
    private static double[] PerronWeights(Network network)
    {
        double[] p = [.. Enumerable.Repeat(1.0, network.NodeCount)];
        for (int step = 0; step < PerronSteps; step++)
        {
            double[] next = [.. p.Select(share => share / 2)];
            for (int k = 0; k < p.Length; k++)
            {
                for (int link = network.Starts[k]; link < network.Starts[k + 1]; link++)
                {
                    next[network.Sources[link]] += network.Weights[link] * p[k] / 2;
                }
            }

            p = next;
        }

        return p;
    }

    private void ChooseBases(double[] steps, double[] slopes)
    {
        int[] labels = network.Groups();
        foreach (IGrouping<int, int> group in Enumerable.Range(0, nodes).GroupBy(k => labels[k]))
        {
            var average = new double[area];
            foreach (int k in group)
            {
                TensorPrimitives.MultiplyAdd(gains[k], Influence[k] * steps[k], average, average);
                for (int m = 0; m < taps; m++)
                {
                    average[m * (taps + 1)] += Influence[k] * slopes[(k * taps) + m];
                }
            }

            double[] roots =
            [
                .. Enumerable.Range(0, taps).Select(m => Math.Sqrt(group.Average(k => tapGains(k)?[m] ?? 1))),
            ];
            var scaled = Matrix<double>.Build.Dense(taps, taps, (m, n) =>
                average[(m * taps) + n] * roots[n] / roots[m]
            );
            Matrix<double> vectors = Eigen.Symmetric((scaled + scaled.Transpose()) / 2).Vectors;
            Matrix<double> into = vectors.MapIndexed((m, _, value) => value / roots[m]).Transpose();
            Matrix<double> back = vectors.MapIndexed((m, _, value) => value * roots[m]);
            var basis = new Basis(
                into.ToRowMajorArray(),
                into.ToColumnMajorArray(),
                back.ToRowMajorArray(),
                back.ToColumnMajorArray()
            );
            foreach (int k in group)
            {
                bases[k] = basis;
            }
        }
    }

    /// <summary>The map from a node's taps to its modes, and the inverse.</summary>
    private sealed record Basis(double[] Into, double[] IntoTransposed, double[] Out, double[] OutTransposed);
}
