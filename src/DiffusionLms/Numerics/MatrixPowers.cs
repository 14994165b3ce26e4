using System.Numerics.Tensors;

namespace DiffusionLms.Numerics;

/// <summary>
/// The powers A, A², A⁴, … of a stable matrix, which sum geometric series in a logarithmic number of steps (Smith's
/// doubling). Unlike an eigendecomposition, this is indifferent to repeated, defective and complex eigenvalues.
/// </summary>
internal sealed class MatrixPowers
{
    // 2^48 steps: a mode that decays by less than 1e-13 a step cannot be told from one that does not decay.
    public const int MostLevels = 48;

    /// <summary>Powers of this norm are taken to be growing for good.</summary>
    private const double Exploded = 1e50;

    private const double GelfandPower = 1L << 44;

    private readonly List<double[]> transposedPowers;
    private readonly int size;

    private MatrixPowers(List<double[]> transposedPowers, int size)
    {
        this.transposedPowers = transposedPowers;
        this.size = size;
    }

    /// <summary>Takes Aᵀ, and keeps it. Null unless the powers fall below <paramref name="negligible"/>.</summary>
    public static MatrixPowers? Build(double[] transposed, int size, double negligible = 1e-17)
    {
        List<double[]> powers = [transposed];
        while (powers.Count <= MostLevels)
        {
            double[] square = GC.AllocateUninitializedArray<double>(size * size);
            Dense.Multiply(powers[^1], powers[^1], square, size);
            double norm = TensorPrimitives.Norm<double>(square);
            if (norm < negligible)
            {
                return new MatrixPowers(powers, size);
            }

            if (!(norm < Exploded))
            {
                return null;
            }

            Dense.Flush(square);
            powers.Add(square);
        }

        return null;
    }

    /// <summary>The spectral radius, as ‖Aⁿ‖^(1/n) with n = 2^44 (Gelfand's formula). Overwrites the matrix.</summary>
    public static double SpectralRadius(double[] matrix, int size)
    {
        double[] square = new double[matrix.Length];
        double logRadius = 0;
        for (double power = 1; power <= GelfandPower; power *= 2)
        {
            double norm = TensorPrimitives.Norm<double>(matrix);
            if (norm == 0)
            {
                return 0;
            }

            logRadius += Math.Log(norm) / power;
            TensorPrimitives.Multiply(matrix, 1 / norm, matrix);
            Dense.Flush(matrix);
            Dense.Multiply(matrix, matrix, square, size);
            (matrix, square) = (square, matrix);
        }

        return Math.Exp(logRadius);
    }

    /// <summary>x ← (I − A)⁻¹x. The scratch holds one vector.</summary>
    public void Sum(Span<double> x, Span<double> scratch)
    {
        foreach (double[] power in transposedPowers)
        {
            x.CopyTo(scratch);
            Dense.MultiplyAdd(scratch, 0, 1, power, size, x, size, 1, size, size);
        }
    }

    /// <summary>
    /// X ← Σ Aⁿ X Bⁿᵀ, which solves Y = A Y Bᵀ + X, where B is <paramref name="right"/>. The scratch holds one matrix.
    /// </summary>
    public void Sum(Span<double> x, MatrixPowers right, Span<double> scratch)
    {
        for (int level = 0; level < Math.Min(transposedPowers.Count, right.transposedPowers.Count); level++)
        {
            Dense.Multiply(x, right.transposedPowers[level], scratch, size);
            Dense.MultiplyAdd(transposedPowers[level], 1, size, scratch, size, x, size, size, size, size);
        }
    }
}
