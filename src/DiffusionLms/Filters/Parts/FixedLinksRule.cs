using System.Numerics.Tensors;

namespace DiffusionLms;

/// <summary>w_k = Σ_l a_lk φ_l, over links that lose and add nothing.</summary>
internal sealed class FixedLinksRule(Network network) : IExchangeRule
{
    public void Combine(double[][] sent, double[][] combined)
    {
        for (int k = 0; k < network.NodeCount; k++)
        {
            Array.Clear(combined[k]);
            for (int j = network.Starts[k]; j < network.Starts[k + 1]; j++)
            {
                TensorPrimitives.MultiplyAdd(sent[network.Sources[j]], network.Weights[j], combined[k], combined[k]);
            }
        }
    }
}
