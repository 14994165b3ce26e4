using System.Runtime.CompilerServices;
using DiffusionLms.Model;

namespace DiffusionLms.Theory.Networked;

/// <summary>The moments of w_k = φ_k + Σ_l a_lk·b_lk·s_l ∘ (φ_l + n_lk − φ_k).</summary>
/// <remarks>
/// The mean map is that of Γ thinned by βσ, where β = E b and σ = E s. Beyond it, the covariance between tap m of node
/// k and tap m′ of node k′ gains Σ_l a_lk·a_lk′·Cov(b_lk s_lm, b_lk′ s_lm′)·E[(φ_l − φ_k)_m (φ_l − φ_k′)_m′]. That
/// covariance of the draws is σ²β(1 − β) if k = k′, plus β²σ(1 − σ) if m = m′, plus βσ(1 − β)(1 − σ) if both.
/// </remarks>
internal sealed class LossyLinksMoments(Cooperation cooperation, double share, BlockLayout layout)
{
    private readonly Network links = cooperation.Links;
    private readonly Network listeners = cooperation.Links.Transposed();
    private readonly Network thinned = cooperation.Links.Thinned(cooperation.Arrival, layout.HasWalk ? 1 : 0);
    private readonly double delivery = 1 - cooperation.Links.LinkFailure;
    private readonly double[] scratch = new double[layout.Size * layout.Size];
    private readonly List<(int Entry, double Value)> additions = [];

    /// <summary>result ← the mean map times a matrix or a vector, of one mode.</summary>
    public void MapRows(ReadOnlySpan<double> values, Span<double> result) =>
        Mixing.Rows(thinned, values, result, values.Length / thinned.NodeCount);

    public void MapMean(double[] mean)
    {
        for (int mode = 0; mode < layout.Count; mode++)
        {
            Span<double> own = mean.AsSpan(mode * layout.Size, layout.Size);
            MapRows(own, scratch);
            scratch.AsSpan(0, own.Length).CopyTo(own);
        }
    }

    /// <summary>Takes the mean from before the exchange.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MapCovariance(double[] mean, double[] covariance)
    {
        for (int mode = 0; mode < layout.Count; mode++)
        {
            Span<double> matrix = layout.MatrixOf(covariance, mode);
            var moments = new Differences(mean.AsSpan(mode * layout.Size, layout.Size), matrix, layout.Block);
            additions.Clear();
            for (int k = 0; k < layout.Nodes; k++)
            {
                AddOwnLinks(moments, k);
                if (share < 1)
                {
                    AddSharedTaps(moments, k);
                }
            }

            Mixing.Symmetric(thinned, matrix, scratch, layout.Size);
            foreach ((int entry, double value) in additions)
            {
                matrix[entry] += value;
            }
        }
    }

    /// <summary>What one node gains from its links' failures and noise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddOwnLinks(Differences moments, int k)
    {
        double anyTaps = share * share * delivery * (1 - delivery);
        double sameTap = delivery * share * (1 - delivery) * (1 - share);
        int block = layout.Block;
        for (int at = 0; at < layout.Area; at++)
        {
            (int m, int n) = Math.DivRem(at, block);
            double sum = 0;
            for (int j = links.Starts[k]; j < links.Starts[k + 1]; j++)
            {
                int l = links.Sources[j];
                double noise = m == n && l != k ? delivery * share * links.LinkNoise : 0;
                double losses = (anyTaps + (m == n ? sameTap : 0)) * moments.Product(l, k, m, k, n);
                sum += links.Weights[j] * links.Weights[j] * (losses + noise);
            }

            additions.Add((layout.Entry((k * block) + m, (k * block) + n), sum));
        }
    }

    /// <summary>What each pair of a node's listeners gains, since they miss the same taps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSharedTaps(Differences moments, int l)
    {
        double sameTap = delivery * delivery * share * (1 - share);
        int block = layout.Block;
        for (int first = listeners.Starts[l]; first < listeners.Starts[l + 1]; first++)
        {
            for (int second = listeners.Starts[l]; second < listeners.Starts[l + 1]; second++)
            {
                int k = listeners.Sources[first];
                int other = listeners.Sources[second];
                double factor = sameTap * listeners.Weights[first] * listeners.Weights[second];
                for (int m = 0; m < block; m++)
                {
                    additions.Add(
                        (
                            layout.Entry((k * block) + m, (other * block) + m),
                            factor * moments.Product(l, k, m, other, m)
                        )
                    );
                }
            }
        }
    }

    /// <summary>One mode's moments.</summary>
    private readonly ref struct Differences(ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance, int block)
    {
        private readonly ReadOnlySpan<double> mean = mean;
        private readonly ReadOnlySpan<double> covariance = covariance;

        /// <summary>E[(φ_l − φ_k)_m (φ_l − φ_other)_n].</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Product(int l, int k, int m, int other, int n)
        {
            int sentFirst = (l * block) + m;
            int ownFirst = (k * block) + m;
            int sentSecond = (l * block) + n;
            int ownSecond = (other * block) + n;
            double spread =
                At(sentFirst, sentSecond)
                - At(sentFirst, ownSecond)
                - (At(ownFirst, sentSecond) - At(ownFirst, ownSecond));
            return spread + ((mean[sentFirst] - mean[ownFirst]) * (mean[sentSecond] - mean[ownSecond]));
        }

        private double At(int row, int column) => covariance[(row * mean.Length) + column];
    }
}
