using System.Runtime.CompilerServices;
using DiffusionLms.Numerics;

namespace DiffusionLms;

/// <summary>The combination step on means and covariances. Each costs in proportion to the links, never N³.</summary>
internal static unsafe class Mixing
{
    private const int Panel = 1024;
    private const int BlockStrip = 128;

    /// <summary>The values in a line of the cache.</summary>
    private const int LineValues = 8;

    /// <summary>result ← ΓᵀX, where X has one row of <paramref name="width"/> values for each node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Rows(Network network, ReadOnlySpan<double> x, Span<double> result, int width)
    {
        fixed (
            double* from = x[..(network.NodeCount * width)],
                to = result[..(network.NodeCount * width)]
        )
        {
            for (int start = 0; start < width; start += Panel)
            {
                Strip(
                    network,
                    new Strided(from + start, width),
                    new Strided(to + start, width),
                    Math.Min(Panel, width - start),
                    firstNode: 0
                );
            }
        }
    }

    /// <summary>
    /// C ← PCPᵀ in place, for N × N blocks of <paramref name="area"/> values. The same few places of every block are
    /// copied to where they fit the cache, and mixed from both sides there. With <paramref name="upperOnly"/>, the
    /// blocks with l &lt; k are left as they were.
    /// </summary>
    public static void Blocks(Network network, double[] covariance, double[] scratch, int area, bool upperOnly)
    {
        int nodes = network.NodeCount;
        int width = Math.Min(area, BlockStrip);
        int strips = (area + width - 1) / width;
        int room = nodes * (nodes + 1) * width;
        int tasks = Math.Min((scratch.Length - LineValues) / room, Math.Min(strips, Environment.ProcessorCount));
        double[] work = tasks > 0 ? scratch : new double[room + LineValues];
        tasks = Math.Max(1, tasks);
        Cores.For(tasks, covariance.Length, task =>
        {
            fixed (
                double* whole = covariance.AsSpan(0, nodes * nodes * area),
                    unaligned = work
            )
            {
                nuint line = LineValues * sizeof(double);
                double* column = (double*)(((nuint)unaligned + line - 1) / line * line) + (task * room);
                double* half = column + (nodes * width);
                for (int strip = task * strips / tasks; strip < (task + 1) * strips / tasks; strip++)
                {
                    double* places = whole + (strip * width);
                    int count = Math.Min(width, area - (strip * width));
                    for (int l = 0; l < nodes; l++)
                    {
                        for (int k = 0; k < nodes; k++)
                        {
                            new Span<double>(places + (((k * nodes) + l) * area), count).CopyTo(
                                new(column + (k * width), count)
                            );
                        }

                        Strip(network, new(column, width), new(half + (l * width), nodes * width), count, firstNode: 0);
                    }

                    for (int k = 0; k < nodes; k++)
                    {
                        Strip(
                            network,
                            new(half + (k * nodes * width), width),
                            new(places + (k * nodes * area), area),
                            count,
                            firstNode: upperOnly ? k : 0
                        );
                    }
                }
            }
        });
    }

    /// <summary>C ← PCPᵀ with P = Γᵀ ⊗ I, for a symmetric C of <paramref name="size"/> rows.</summary>
    public static void Symmetric(Network network, Span<double> covariance, Span<double> scratch, int size)
    {
        int width = size / network.NodeCount * size;
        Rows(network, covariance, scratch, width);
        Dense.Transpose(scratch, covariance, size);
        Rows(network, covariance, scratch, width);
        scratch[..(size * size)].CopyTo(covariance);
    }

    /// <summary>
    /// The transpose of (Γᵀ ⊗ I) · diag(F_k), where <paramref name="entry"/> gives F_k[i, j] of symmetric blocks.
    /// </summary>
    public static double[] TransposedStep(Network network, int block, Func<int, int, int, double> entry)
    {
        int size = network.NodeCount * block;
        var matrix = new double[size * size];
        for (int k = 0; k < network.NodeCount; k++)
        {
            for (int link = network.Starts[k]; link < network.Starts[k + 1]; link++)
            {
                for (int i = 0, l = network.Sources[link]; i < block * block; i++)
                {
                    matrix[(((l * block) + (i / block)) * size) + (k * block) + (i % block)] =
                        network.Weights[link] * entry(l, i / block, i % block);
                }
            }
        }

        return matrix;
    }

    /// <summary>Mixes the first <paramref name="count"/> values of each node's row, from one node on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Strip(Network network, Strided from, Strided to, int count, int firstNode)
    {
        int j = Lanes.Has512 ? Columns<Lanes512>(network, from, to, firstNode, 0, count) : 0;
        j = Lanes.Has256 ? Columns<Lanes256>(network, from, to, firstNode, j, count) : j;
        for (j = Columns<Lanes128>(network, from, to, firstNode, j, count); j < count; j++)
        {
            for (int k = firstNode; k < network.NodeCount; k++)
            {
                double sum = 0;
                for (int link = network.Starts[k]; link < network.Starts[k + 1]; link++)
                {
                    sum += network.Weights[link] * from.Row(network.Sources[link])[j];
                }

                to.Row(k)[j] = sum;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static int Columns<T>(Network network, Strided from, Strided to, int firstNode, int start, int end)
        where T : unmanaged, ILanes<T>
    {
        int last = start + ((end - start) / T.Count * T.Count);
        fixed (
            int* sources = network.Sources,
                starts = network.Starts
        )
        fixed (double* shares = network.Weights)
        {
            for (int k = firstNode; k < network.NodeCount && last > start; k++)
            {
                int first = starts[k];
                int stop = starts[k + 1];
                int j = start;
                for (; j + (4 * T.Count) <= last; j += 4 * T.Count)
                {
                    T s0 = default;
                    T s1 = default;
                    T s2 = default;
                    T s3 = default;
                    for (int link = first; link < stop; link++)
                    {
                        T* row = (T*)(from.Row(sources[link]) + j);
                        T share = T.All(shares[link]);
                        s0 = T.MultiplyAdd(row, share, s0);
                        s1 = T.MultiplyAdd(row + 1, share, s1);
                        s2 = T.MultiplyAdd(row + 2, share, s2);
                        s3 = T.MultiplyAdd(row + 3, share, s3);
                    }

                    T* sums = (T*)(to.Row(k) + j);
                    sums[0] = s0;
                    sums[1] = s1;
                    sums[2] = s2;
                    sums[3] = s3;
                }

                for (; j < last; j += T.Count)
                {
                    T sum = default;
                    for (int link = first; link < stop; link++)
                    {
                        sum = T.MultiplyAdd((T*)(from.Row(sources[link]) + j), T.All(shares[link]), sum);
                    }

                    *(T*)(to.Row(k) + j) = sum;
                }
            }
        }

        return last;
    }

    /// <summary>One row for each node, a fixed distance apart.</summary>
    private readonly struct Strided(double* first, nint down)
    {
        public double* Row(int node) => first + (node * down);
    }
}
