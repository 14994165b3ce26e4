using System.Numerics.Tensors;

namespace DiffusionLms;

/// <summary>w_k = Σ_l a_lk times what node k receives from node l.</summary>
internal sealed class LossyLinksRule(Network network, Channel channel) : IExchangeRule
{
    public void Combine(double[][] sent, double[][] combined)
    {
        channel.Begin();
        for (int k = 0; k < network.NodeCount; k++)
        {
            Array.Clear(combined[k]);
            foreach (int j in network.EntriesOf(k))
            {
                TensorPrimitives.MultiplyAdd(
                    channel.Receive(sent, network.Sources[j], k),
                    network.Weights[j],
                    combined[k],
                    combined[k]
                );
            }
        }
    }
}
