using System.Numerics;
using System.Runtime.CompilerServices;

namespace DiffusionLms.Numerics;

/// <summary>
/// The matrix diag(d) + cK, where K is the same when turned by half a circle. K maps the sums of mirrored rows to sums
/// and their differences to differences, so a product with it costs half of a dense one.
/// </summary>
internal sealed class Centrosymmetric(int size)
{
    /// <summary>The sums take the upper rows and any middle one. The differences take the lower ones.</summary>
    private readonly int sums = (size + 1) / 2;

    private readonly double[] folded = new double[size * size];
    private readonly double[] diagonal = new double[size];

    /// <summary>Takes c, K and d.</summary>
    public void Set(double scale, double[] matrix, ReadOnlySpan<double> d)
    {
        d.CopyTo(diagonal);
        for (int i = 0; i < sums; i++)
        {
            for (int j = 0; j < sums; j++)
            {
                double near = matrix[(i * size) + j];
                double far = matrix[(i * size) + size - 1 - j];
                folded[((size - 1 - i) * size) + size - 1 - j] = scale * (near - far) / 2;
                folded[(i * size) + j] = scale * (near + far) / 2;
            }
        }
    }

    /// <summary>result ← this · x, for a square x. The scratch may be x itself.</summary>
    public void Multiply(ReadOnlySpan<double> x, Span<double> scratch, Span<double> result)
    {
        int pairs = size / 2;
        for (int i = 0, mirror = size - 1; i < pairs; i++, mirror--)
        {
            (double upper, double lower) = (diagonal[i] / 2, diagonal[mirror] / 2);
            Fold(x, result, i, mirror, upper, lower);
            Fold(x, scratch, i, mirror, 1, 1);
        }

        for (int at = pairs * size; at < sums * size; at++)
        {
            result[at] = diagonal[pairs] * x[at];
            scratch[at] = x[at];
        }

        int lowerRows = sums * size;
        Dense.MultiplyAdd(folded, size, 1, scratch, size, result, size, sums, sums, size);
        Dense.MultiplyAdd(
            folded.AsSpan(lowerRows + sums),
            size,
            1,
            scratch[lowerRows..],
            size,
            result[lowerRows..],
            size,
            pairs,
            pairs,
            size
        );
        for (int i = 0; i < pairs; i++)
        {
            Fold(result, result, i, size - 1 - i, 1, 1);
        }
    }

    /// <summary>
    /// Scales two rows, and writes their sum in the upper one's place and their difference in the lower's.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fold(ReadOnlySpan<double> from, Span<double> to, int upper, int lower, double ofUpper, double ofLower)
    {
        ReadOnlySpan<double> top = from.Slice(upper * size, size);
        ReadOnlySpan<double> bottom = from.Slice(lower * size, size);
        Span<double> sum = to.Slice(upper * size, size);
        Span<double> difference = to.Slice(lower * size, size);
        int j = 0;
        for (; j <= top.Length - Vector<double>.Count; j += Vector<double>.Count)
        {
            Vector<double> a = ofUpper * new Vector<double>(top[j..]);
            Vector<double> b = ofLower * new Vector<double>(bottom[j..]);
            (a + b).CopyTo(sum[j..]);
            (a - b).CopyTo(difference[j..]);
        }

        for (; j < top.Length; j++)
        {
            (double a, double b) = (ofUpper * top[j], ofLower * bottom[j]);
            (sum[j], difference[j]) = (a + b, a - b);
        }
    }
}
