using System.Numerics.Tensors;
using DiffusionLms.Model;

namespace DiffusionLms;

/// <summary>
/// a_lk in proportion to 1/θ_lk, where θ_lk is a running mean of the squared distance from node k's last combined
/// weights to what it receives from node l.
/// </summary>
internal sealed class AdaptiveLinksRule(Network network, Channel channel, double[] initial) : IExchangeRule
{
    private readonly double[] variances = new double[network.Sources.Length];
    private readonly double[][] last = [.. Enumerable.Range(0, network.NodeCount).Select(_ => initial.ToArray())];

    public void Combine(double[][] sent, double[][] combined)
    {
        channel.Begin();
        for (int k = 0; k < network.NodeCount; k++)
        {
            Array.Clear(combined[k]);
            double total = 0;
            foreach (int j in network.EntriesOf(k))
            {
                double[] received = channel.Receive(sent, network.Sources[j], k);
                double distance = TensorPrimitives.Distance<double>(received, last[k]);
                variances[j] += RuleWeights.AdaptiveRate * ((distance * distance) - variances[j]);
                double weight = 1 / (variances[j] + RuleWeights.LeastEstimate);
                TensorPrimitives.MultiplyAdd(received, weight, combined[k], combined[k]);
                total += weight;
            }

            TensorPrimitives.Divide(combined[k], total, combined[k]);
            combined[k].CopyTo(last[k], 0);
        }
    }
}
