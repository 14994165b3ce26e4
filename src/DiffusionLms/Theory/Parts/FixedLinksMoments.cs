namespace DiffusionLms;

/// <summary>m ← Pm and C ← PCPᵀ with P = Γᵀ ⊗ I, for links that lose and add nothing.</summary>
internal sealed class FixedLinksMoments(Network network) : IExchangeMoments
{
    public void MapMeans(ReadOnlySpan<double> means, Span<double> result, int width) =>
        Mixing.Rows(network, means, result, width);

    public void MapMode(Span<double> covariance, Span<double> scratch) =>
        Mixing.Symmetric(network, covariance, scratch, network.NodeCount);

    public void MapBlocks(double[] covariance, double[] scratch, int area, bool upperOnly) =>
        Mixing.Blocks(network, covariance, scratch, area, upperOnly);
}
