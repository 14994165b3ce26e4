using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace DiffusionLms;

/// <summary>
/// The statistics of ρ·g(w) for Gaussian weights, through a_j = E[g(m + sZ)·He_j(Z)]/√j!. Then E[g] = a₀, E[g′] = a₁/s
/// (Stein), and Cov(g, g̃) = Σ a_j ã_j r^j for correlation r (Mehler). Three terms are kept, and the rest of each
/// variance goes into one term in r⁸, which keeps the covariance positive semidefinite.
/// </summary>
internal sealed class PullMoments
{
    private const double Reach = 7;
    private const int RuleSize = 24;
    private const int EvenSize = 16;

    /// <summary>A deviation below this share of the mean is lost in rounding.</summary>
    private const double LeastRelativeSpread = 1e-14;

    /// <summary>The square of a smaller deviation would underflow.</summary>
    private const double LeastSpread = 1e-150;

    private static readonly GaussLegendreRule Rule = new(0, 1, RuleSize);
    private static readonly double[] RulePoints = Rule.Abscissas;
    private static readonly double[] RuleWeights = Rule.Weights;

    // With no breakpoint in reach, the trapezoid rule converges faster, and its Gaussian weights are fixed.
    private static readonly double[] EvenPoints =
    [
        .. Enumerable.Range(0, EvenSize).Select(j => Reach * (((2.0 * j) + 1) / EvenSize - 1)),
    ];
    private static readonly double[] EvenWeights =
    [
        .. EvenPoints.Select(z => 2 * Reach / EvenSize * Math.Exp(-z * z / 2)),
    ];

    private readonly Attractor? attractor;
    private readonly double[] breakpoints;
    private readonly double[] points;
    private readonly double[] weights;
    private readonly double[] arguments;
    private readonly double[] pulls;
    private readonly double[] second;
    private readonly double[] third;
    private readonly double[] rest;
    private readonly double[] inverseDeviation;

    public PullMoments(Attractor? attractor, int count)
    {
        this.attractor = attractor;
        breakpoints = attractor is null ? [] : [.. attractor.Breakpoints.Order()];
        double[] Workspace() => new double[((breakpoints.Length + 1) * RuleSize) + 8];
        points = Workspace();
        weights = Workspace();
        arguments = Workspace();
        pulls = Workspace();
        Pull = new double[count];
        Slope = new double[count];
        second = new double[count];
        third = new double[count];
        rest = new double[count];
        inverseDeviation = new double[count];
    }

    /// <summary>ρ·E[g] of each weight.</summary>
    public double[] Pull { get; }

    /// <summary>ρ·E[g′] of each weight, the jumps of g included.</summary>
    public double[] Slope { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(int weight, double mean, double variance, double attraction)
    {
        if (attractor is null)
        {
            return;
        }

        double s = Math.Sqrt(variance);
        bool isSpread = s > LeastRelativeSpread * Math.Abs(mean) && s > LeastSpread;
        Hermite a = attractor switch
        {
            _ when !isSpread => new Hermite(attractor.Evaluate(mean), 0, 0, 0, 0),
            ReweightedAttractor { Epsilon: 0 } => OfSign(mean / s),
            _ => Integrate(attractor, mean, s),
        };
        inverseDeviation[weight] = isSpread ? 1 / s : 0;
        Pull[weight] = attraction * a.A0;
        Slope[weight] = attraction * a.A1 * inverseDeviation[weight];
        second[weight] = attraction * a.A2;
        third[weight] = attraction * a.A3;
        rest[weight] = attraction * Math.Sqrt(Math.Max(0, a.Variance - (a.A1 * a.A1) - (a.A2 * a.A2) - (a.A3 * a.A3)));
    }

    /// <summary>Adds what Cov(ρg, ρg̃) holds beyond its linear term, between one weight and a run of others.</summary>
    /// <param name="weight">The one weight.</param>
    /// <param name="firstOther">The first of the others.</param>
    /// <param name="covariances">The covariances of the weights themselves.</param>
    /// <param name="result">Has the terms added to it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddNonlinear(int weight, int firstOther, ReadOnlySpan<double> covariances, Span<double> result)
    {
        double inverse = inverseDeviation[weight];
        double a2 = second[weight];
        double a3 = third[weight];
        double a8 = rest[weight];
        if (inverse == 0)
        {
            return;
        }

        int j = 0;
        int l = firstOther;
        for (; j <= result.Length - Vector<double>.Count; j += Vector<double>.Count, l += Vector<double>.Count)
        {
            var r = Vector.ClampNative(
                new Vector<double>(covariances[j..]) * inverse * new Vector<double>(inverseDeviation, l),
                -Vector<double>.One,
                Vector<double>.One
            );
            Vector<double> r2 = r * r;
            Vector<double> r4 = r2 * r2;
            Vector<double> sum =
                (r2 * ((a2 * new Vector<double>(second, l)) + (r * a3 * new Vector<double>(third, l))))
                + (r4 * r4 * a8 * new Vector<double>(rest, l));
            (new Vector<double>(result[j..]) + sum).CopyTo(result[j..]);
        }

        for (; j < result.Length; j++, l++)
        {
            double r = Math.Clamp(covariances[j] * inverse * inverseDeviation[l], -1, 1);
            double r2 = r * r;
            double r4 = r2 * r2;
            result[j] += (r2 * ((a2 * second[l]) + (r * a3 * third[l]))) + (r4 * r4 * a8 * rest[l]);
        }
    }

    private static Hermite OfSign(double z)
    {
        double mean = SpecialFunctions.Erf(z / Constants.Sqrt2);
        double density = 2 * Constants.InvSqrt2Pi * Math.Exp(-z * z / 2);
        return new Hermite(
            mean,
            density,
            -density * z / Constants.Sqrt2,
            density * ((z * z) - 1) / Math.Sqrt(6),
            1 - (mean * mean)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Hermite Integrate(Attractor g, double mean, double s)
    {
        int count = PlacePoints(mean, s);
        for (int j = 0; j < count; j += Vector<double>.Count)
        {
            ((new Vector<double>(points, j) * s) + new Vector<double>(mean)).CopyTo(arguments, j);
        }

        // Integrating g − g(m) keeps a small variance from drowning in a large mean.
        arguments[count] = mean;
        g.Evaluate(arguments.AsSpan(0, count + 1), pulls.AsSpan(0, count + 1));
        Vector<double> centre = new(pulls[count]);
        Vector<double> m0 = default;
        Vector<double> m1 = default;
        Vector<double> m2 = default;
        Vector<double> m3 = default;
        Vector<double> square = default;
        Vector<double> mass = default;
        for (int j = 0; j < count; j += Vector<double>.Count)
        {
            Vector<double> z = new(points, j);
            Vector<double> change = new Vector<double>(pulls, j) - centre;
            Vector<double> term = new Vector<double>(weights, j) * change;
            m0 += term;
            m1 += term * z;
            m2 += term * z * z;
            m3 += term * z * z * z;
            square += term * change;
            mass += new Vector<double>(weights, j);
        }

        // Dividing by the rule's own mass keeps E[g] from jumping, by the weight of the tails, where g(m) does.
        double norm = 1 / Vector.Sum(mass);
        double e0 = norm * Vector.Sum(m0);
        double e1 = norm * Vector.Sum(m1);
        double e2 = norm * Vector.Sum(m2);
        double e3 = norm * Vector.Sum(m3);
        return new Hermite(
            pulls[count] + e0,
            e1,
            (e2 - e0) / Constants.Sqrt2,
            (e3 - (3 * e1)) / Math.Sqrt(6),
            (norm * Vector.Sum(square)) - (e0 * e0)
        );
    }

    /// <summary>
    /// Lays a Gauss–Legendre rule between each two breakpoints within reach, and returns the number of points.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int PlacePoints(double mean, double s)
    {
        int count = 0;
        double left = -Reach;
        for (int b = 0; b <= breakpoints.Length && left < Reach; b++)
        {
            double right = b < breakpoints.Length ? Math.Min(Reach, (breakpoints[b] - mean) / s) : Reach;
            if (left == -Reach && right == Reach)
            {
                EvenPoints.CopyTo(points, 0);
                EvenWeights.CopyTo(weights, 0);
                return EvenSize;
            }

            for (int j = 0; right > left && j < RuleSize; j += Vector<double>.Count, count += Vector<double>.Count)
            {
                Vector<double> z = (new Vector<double>(RulePoints, j) * (right - left)) + new Vector<double>(left);
                z.CopyTo(points, count);
                (z * z * -0.5).CopyTo(arguments, count);
                (new Vector<double>(RuleWeights, j) * (right - left)).CopyTo(weights, count);
            }

            left = Math.Max(left, right);
        }

        TensorPrimitives.Exp(arguments.AsSpan(0, count), pulls);
        TensorPrimitives.Multiply(weights.AsSpan(0, count), pulls.AsSpan(0, count), weights);
        return count;
    }

    /// <summary>The first Hermite coefficients of g, and its variance.</summary>
    private readonly record struct Hermite(double A0, double A1, double A2, double A3, double Variance);
}
