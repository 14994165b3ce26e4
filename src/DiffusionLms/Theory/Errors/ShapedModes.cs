using System.Numerics;
using System.Runtime.CompilerServices;

namespace DiffusionLms.Theory.Errors;

/// <summary>
/// A and Q of ψ = f(e)·uᵀ/n for one node, in coordinates where R is diagonal.
/// </summary>
/// <remarks>
/// 1/n = ∫e^(−tn)dt and 1/n² = ∫t·e^(−tn)dt. Under the factor e^(−t‖u‖²), u is still Gaussian, with variances λ/(1 +
/// 2tλ) and mass Π(1 + 2tλ)^(−1/2). So Stein's lemma applies at each t. With no normalisation there is one term, at t =
/// 0.
/// </remarks>
/// <param name="response">That of the node's error function and noise.</param>
/// <param name="delta">δ, or null for no normalisation.</param>
/// <param name="sizes">How many coordinates each mode stands for.</param>
internal sealed class ShapedModes(IResponse response, double? delta, int[] sizes)
{
    // The trapezoid rule runs over x, where t·(δ + tr R) = exp(x − e^(−x)). It is good to about nine digits.
    private const double Spacing = 0.4;
    private const double FirstPlace = -3.2;
    private const int MostTerms = 400;
    private const double NegligibleTerm = 1e-11;

    private static readonly double[] Times = [.. Places.Select(x => Math.Exp(x - Math.Exp(-x)))];
    private static readonly double[] Widths = [.. Places.Select(x => Spacing * (1 + Math.Exp(-x)))];

    private readonly List<Term> terms = [];
    private int count;

    /// <summary>The diagonal of A.</summary>
    public double[] Gains { get; } = new double[sizes.Length];

    /// <summary>The diagonal that β gives Q. The rest of Q is <see cref="Cross"/> times W, entry by entry.</summary>
    public double[] Noise { get; } = new double[sizes.Length];

    private static IEnumerable<double> Places => Enumerable.Range(0, MostTerms).Select(j => FirstPlace + (j * Spacing));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetEigenvalues(ReadOnlySpan<double> eigenvalues)
    {
        count = 0;
        if (delta is not { } offset)
        {
            Term only = AddTerm(eigenvalues, 0, out _);
            only.First = 1;
            only.Second = 1;
            return;
        }

        double trace = 0;
        double least = double.PositiveInfinity;
        for (int m = 0; m < sizes.Length; m++)
        {
            trace += sizes[m] * eigenvalues[m];
            least = eigenvalues[m] > 0 ? Math.Min(least, eigenvalues[m]) : least;
        }

        // The weakest mode's integral of 1/n² is the last to converge.
        double sum = 0;
        double latest = 1;
        while (trace > 0 && count < MostTerms && latest > NegligibleTerm * sum)
        {
            double t = Times[count] / (offset + trace);
            double width = t * Widths[count];
            Term term = AddTerm(eigenvalues, t, out double logMass);
            term.First = width * Math.Exp(logMass - (t * offset));
            term.Second = t * term.First;
            latest = term.Second / (1 + (2 * t * least));
            sum += latest;
        }
    }

    /// <summary>Takes the diagonal of W, and how s varies about its mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetErrors(ReadOnlySpan<double> meanSquares, ExcessPower excess)
    {
        TwoPoints spread = response.IsLinear ? TwoPoints.OfGamma(0) : excess.Spread;
        Array.Clear(Gains);
        Array.Clear(Noise);
        for (int j = 0; j < count; j++)
        {
            Term term = terms[j];
            double[] variances = term.Variances;
            double power = 0;
            for (int m = 0; m < variances.Length; m++)
            {
                power += sizes[m] * variances[m] * meanSquares[m];
            }

            Response mean = Average(power, spread, excess.Residual);
            term.Cross = term.Second * mean.Kappa;
            AddMultiple(Gains, term.First * mean.Alpha, variances, squared: false);
            AddMultiple(Noise, term.Second * mean.Beta, variances, squared: false);
        }
    }

    /// <summary>Writes <see cref="Cross"/> of each mode with itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteOwnCross(double[] result)
    {
        Array.Clear(result);
        AddMultiple(result, -1, Gains, squared: true);
        for (int j = 0; j < count; j++)
        {
            AddMultiple(result, terms[j].Cross, terms[j].Variances, squared: true);
        }
    }

    /// <summary>The factor on W_mn in Q − AWA.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Cross(int m, int n)
    {
        double sum = -Gains[m] * Gains[n];
        for (int j = 0; j < count; j++)
        {
            sum += terms[j].Cross * terms[j].Variances[m] * terms[j].Variances[n];
        }

        return sum;
    }

    /// <summary>
    /// Adds a multiple of the values or of their squares. It rounds each product, as on any processor.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddMultiple(double[] sums, double factor, double[] values, bool squared)
    {
        int m = 0;
        for (; m <= sums.Length - Vector<double>.Count; m += Vector<double>.Count)
        {
            var value = new Vector<double>(values, m);
            (new Vector<double>(sums, m) + (squared ? factor * value * value : factor * value)).CopyTo(sums, m);
        }

        for (; m < sums.Length; m++)
        {
            sums[m] += squared ? factor * values[m] * values[m] : factor * values[m];
        }
    }

    /// <summary>E β, and α and κ weighted by s, since they multiply the error that makes it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Response Average(double power, TwoPoints spread, double residual)
    {
        Response low = spread.LowWeight * response.At((spread.Low * power) + residual);
        Response high =
            spread.HighWeight > 0 ? spread.HighWeight * response.At((spread.High * power) + residual) : default;
        Response weighted = (spread.Low * low) + (spread.High * high);
        return weighted with { Beta = low.Beta + high.Beta };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Term AddTerm(ReadOnlySpan<double> eigenvalues, double t, out double logMass)
    {
        if (count == terms.Count)
        {
            terms.Add(new Term(new double[sizes.Length]));
        }

        Term term = terms[count];
        count++;
        logMass = 0;
        for (int m = 0; m < sizes.Length; m++)
        {
            double shrink = 1 + (2 * t * eigenvalues[m]);
            term.Variances[m] = eigenvalues[m] / shrink;
            logMass -= sizes[m] * Math.Log(shrink) / 2;
        }

        return term;
    }

    /// <summary>One t: the variances of u there, and its weights in the integrals of 1/n and 1/n².</summary>
    private sealed class Term(double[] variances)
    {
        public double[] Variances => variances;

        public double First { get; set; }

        public double Second { get; set; }

        /// <summary>The second weight times κ.</summary>
        public double Cross { get; set; }
    }
}
