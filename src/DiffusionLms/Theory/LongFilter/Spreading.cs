namespace DiffusionLms.Theory.LongFilter;

/// <summary>How a node's update spreads over the network: the powers of the mean combination.</summary>
internal sealed class Spreading
{
    private readonly int nodes;
    private readonly double[][] powers;
    private readonly double[] lasting;

    public Spreading(Network links, int lags, int taps)
    {
        nodes = links.NodeCount;
        double[] power = [.. Enumerable.Range(0, nodes * nodes).Select(i => i % (nodes + 1) == 0 ? 1.0 : 0)];
        powers = new double[lags][];
        lasting = [];
        for (int lag = 0; lag < Math.Max(lags, (taps / 4) + 1); lag++)
        {
            if (lag < lags)
            {
                powers[lag] = power;
            }

            if (lag == taps / 4)
            {
                lasting = [.. Enumerable.Range(0, nodes).Select(k => power[k * (nodes + 1)])];
            }

            var next = new double[power.Length];
            Mixing.Rows(links, power, next, nodes);
            power = next;
        }
    }

    public int Nodes => nodes;

    /// <summary>The share of one node's update that another holds after so many combinations.</summary>
    public double Share(int from, int to, int combinations) => powers[combinations][(to * nodes) + from];

    /// <summary>The share that a node still holds when a sample is a quarter of the way down its line.</summary>
    public double Lasting(int node) => lasting[node];
}
