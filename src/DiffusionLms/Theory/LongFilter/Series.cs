using System.Numerics.Tensors;

namespace DiffusionLms.Theory.LongFilter;

/// <summary>Causal filters as power series in the delay, and correlations at lags from 0.</summary>
internal static class Series
{
    /// <summary>A filter ends at its last coefficient above this.</summary>
    private const double Negligible = 1e-6;

    /// <summary>1/(1 + g), to as many terms as g has. g(0) is not read.</summary>
    public static double[] Reciprocal(double[] g)
    {
        int length = Length(g);
        var h = new double[g.Length + length];
        h[0] = 1;
        for (int lag = 0; lag < g.Length && length > 1; lag++)
        {
            Span<double> later = h.AsSpan(lag + 1, length - 1);
            TensorPrimitives.MultiplyAdd(g.AsSpan(1, length - 1), -h[lag], later, later);
        }

        return h[..Length(h.AsSpan(0, g.Length))];
    }

    /// <summary>The first so many terms of a · b.</summary>
    public static double[] Product(double[] a, double[] b, int count)
    {
        var product = new double[count + b.Length];
        for (int lag = 0; lag < Math.Min(count, Length(a)); lag++)
        {
            Span<double> later = product.AsSpan(lag, b.Length);
            TensorPrimitives.MultiplyAdd(b, a[lag], later, later);
        }

        return product[..Length(product.AsSpan(0, count))];
    }

    public static double[] Autocorrelation(double[] h) =>
        [.. h.Select((_, lag) => TensorPrimitives.Dot<double>(h.AsSpan(lag), h.AsSpan(..^lag)))];

    /// <summary>(H ⋆ c)(τ) over lags of both signs, for the first so many τ.</summary>
    public static double[] Convolution(double[] own, double[] c, int count)
    {
        double[] kernel = [.. own.Skip(1).Reverse(), .. own];
        var padded = new double[count + kernel.Length];
        for (int i = 0; i < padded.Length; i++)
        {
            int lag = Math.Abs(i - (own.Length - 1));
            padded[i] = lag < c.Length ? c[lag] : 0;
        }

        var result = new double[count];
        for (int lag = 0; lag < count; lag++)
        {
            result[lag] = TensorPrimitives.Dot<double>(kernel, padded.AsSpan(lag, kernel.Length));
        }

        return result;
    }

    private static int Length(ReadOnlySpan<double> series)
    {
        int length = series.Length;
        while (length > 1 && Math.Abs(series[length - 1]) <= Negligible)
        {
            length--;
        }

        return length;
    }
}
