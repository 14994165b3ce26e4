using MathNet.Numerics.LinearAlgebra;

namespace DiffusionLms.Tests;

/// <summary>
/// The delay-line model as docs/theory.md states it, with every expectation summed over Wick's pairings one by one.
/// </summary>
internal sealed class PlainDelayLine
{
    private static readonly MatrixBuilder<double> Build = Matrix<double>.Build;

    private readonly Scenario scenario;
    private readonly Algorithm algorithm;
    private readonly int taps;
    private readonly int last;
    private readonly Matrix<double>[] r;
    private readonly Matrix<double> psi;
    private readonly Delta[] deltas;
    private Matrix<double> w;
    private Dictionary<Delta, Matrix<double>> v;

    public PlainDelayLine(Scenario scenario, Algorithm algorithm)
    {
        this.scenario = scenario;
        this.algorithm = algorithm;
        taps = scenario.Taps;
        last = scenario.Nodes * taps;
        double Correlation(int k, int lag) =>
            scenario.Input.TimesCovariance(k, [1, .. new double[taps]])[Math.Abs(lag)];
        r =
        [
            .. Enumerable
                .Range(0, scenario.Nodes)
                .Select(k => Build.Dense(taps, taps, (p, q) => Correlation(k, p - q))),
        ];
        psi = Build.Dense(taps, taps, (p, q) => Correlation(0, p - 1 - q)) * r[0].Inverse();
        deltas =
        [
            .. from k in Enumerable.Range(0, scenario.Nodes) from p in Taps from q in Taps select new Delta(k, p, q),
        ];
        w = Build.Dense(last + 1, last + 1, (i, j) => i == last && j == last ? 1 : 0);
        v = deltas.ToDictionary(delta => delta, _ => Build.Dense(last + 1, last + 1));
    }

    private IEnumerable<int> Taps => Enumerable.Range(0, taps);

    public IEnumerable<(double Msd, double Emse)> Run()
    {
        double[,] gamma = scenario.Network.ToMatrix();
        Matrix<double> combine = Build.Dense(last + 1, last + 1, (i, j) =>
            i == last || j == last ? (i == j ? 1 : 0) : (i % taps == j % taps ? gamma[j / taps, i / taps] : 0)
        );
        IReadOnlyList<double> before = new double[taps];
        for (int update = 0; update < scenario.Iterations; update++)
        {
            IReadOnlyList<double> truth = scenario.System.WeightsAt(update);
            Transform(
                Build.Dense(last + 1, last + 1, (i, j) =>
                    (i == j ? 1 : 0) + (j == last && i < last ? truth[i % taps] - before[i % taps] : 0)
                )
            );
            before = truth;

            // Combining equal weights changes nothing but their rounding, which a jump of the attractor would magnify.
            Transform(algorithm.CombinesLast || update == 0 ? Build.DenseIdentity(last + 1) : combine);
            Adapt(truth);
            v = deltas.ToDictionary(
                d => d,
                d =>
                    deltas
                        .Where(old => old.Node == d.Node)
                        .Select(old => psi[d.P, old.P] * psi[d.Q, old.Q] * v[old])
                        .Aggregate((a, b) => a + b)
            );
            Transform(algorithm.CombinesLast ? combine : Build.DenseIdentity(last + 1));
            double emse = deltas.Sum(d =>
                (r[d.Node][d.P, d.Q] * w[At(d.Node, d.P), At(d.Node, d.Q)]) + v[d][At(d.Node, d.P), At(d.Node, d.Q)]
            );
            yield return ((w.Trace() - 1) / scenario.Nodes, emse / scenario.Nodes);
        }
    }

    private int At(int node, int tap) => (node * taps) + tap;

    private void Transform(Matrix<double> map)
    {
        w = map * w * map.Transpose();
        v = v.ToDictionary(pair => pair.Key, pair => map * pair.Value * map.Transpose());
    }

    private void Adapt(IReadOnlyList<double> truth)
    {
        double Covariance(int i, int j) => w[i, j] - (w[i, last] * w[j, last]);
        var pulls = new PullMoments(algorithm.ActiveAttractor, last);
        for (int i = 0; i < last; i++)
        {
            pulls.Update(
                i,
                truth[i % taps] - w[i, last],
                Math.Max(0, Covariance(i, i)),
                algorithm.Attraction[i / taps]
            );
        }

        // z⁺ = Fz − μδw̃ − μuᵀv.
        Term[] Row(int i)
        {
            (int k, int a) = Math.DivRem(i, taps);
            double mu = algorithm.StepSize[k];
            double leak = mu * algorithm.Leakage[k];
            return
            [
                new(1 - leak - pulls.Slope[i], i, []),
                new((leak * truth[a]) + pulls.Pull[i] + (pulls.Slope[i] * w[i, last]), last, []),
                .. Taps.Select(b => new Term(-mu * r[k][a, b], At(k, b), [])),
                .. Taps.Select(b => new Term(-mu, At(k, b), [new(k, a, b)])),
            ];
        }

        Term[][] rows = [.. Enumerable.Range(0, last).Select(Row), [new(1, last, [])]];
        double Noise(int i, int j, Delta[] h)
        {
            int k = i / taps;
            return i == last || j / taps != k
                ? 0
                : Math.Pow(algorithm.StepSize[k], 2)
                    * scenario.NoiseVariance[k]
                    * (
                        (r[k][i % taps, j % taps] * Expect(last, last, h))
                        + Expect(last, last, [new(k, i % taps, j % taps), .. h])
                    );
        }

        Matrix<double> Next(params Delta[] h) =>
            Build.Dense(last + 1, last + 1, (i, j) =>
                Noise(i, j, h)
                + rows[i]
                    .Sum(x =>
                        rows[j]
                            .Sum(y => x.Factor * y.Factor * Expect(x.Entry, y.Entry, [.. x.Deltas, .. y.Deltas, .. h]))
                    )
            );

        double[][] next = Next().ToRowArrays();
        for (int i = 0; i < last; i++)
        {
            pulls.AddNonlinear(
                i,
                0,
                [.. Enumerable.Range(0, last).Select(j => Covariance(i, j))],
                next[i].AsSpan(0, last)
            );
        }

        v = deltas.ToDictionary(delta => delta, delta => Next(delta));
        w = Build.DenseOfRowArrays(next);
    }

    /// <summary>E[z_i z_j Πδ].</summary>
    private double Expect(int i, int j, Delta[] factors) =>
        Pairings(
            i,
            j,
            [
                .. factors.SelectMany(
                    (delta, owner) => new Sample[] { new(delta.Node, delta.P, owner), new(delta.Node, delta.Q, owner) }
                ),
            ],
            mayUseMemory: true
        );

    /// <summary>
    /// At most one pair goes to V, the others go to R, no δ pairs with itself through R, and no pair joins two nodes.
    /// </summary>
    private double Pairings(int i, int j, Sample[] samples, bool mayUseMemory)
    {
        if (samples is not [var first, .. var rest])
        {
            return mayUseMemory ? w[i, j] : 1;
        }

        double With(Sample other, int place)
        {
            Sample[] left = [.. rest[..place], .. rest[(place + 1)..]];
            double throughR =
                other.Owner == first.Owner
                    ? 0
                    : r[first.Node][first.Tap, other.Tap] * Pairings(i, j, left, mayUseMemory);
            return throughR
                + (
                    mayUseMemory
                        ? v[new(first.Node, first.Tap, other.Tap)][i, j] * Pairings(i, j, left, mayUseMemory: false)
                        : 0
                );
        }

        return rest.Select((other, place) => other.Node == first.Node ? With(other, place) : 0).Sum();
    }

    private sealed record Delta(int Node, int P, int Q);

    private sealed record Sample(int Node, int Tap, int Owner);

    private sealed record Term(double Factor, int Entry, Delta[] Deltas);
}
