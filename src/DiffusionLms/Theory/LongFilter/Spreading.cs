namespace DiffusionLms.Theory.LongFilter;

/// <summary>How a node's update spreads over the network: the powers of the mean combination.</summary>
internal sealed class Spreading
{
    private readonly int nodes;
    private readonly double[][] powers;

    /// <summary>The diagonals of the powers, as far as a sample stays in the line.</summary>
    private readonly double[][] diagonals;

    public Spreading(Network links, int lags, int taps)
    {
        nodes = links.NodeCount;
        double[] power = [.. Enumerable.Range(0, nodes * nodes).Select(i => i % (nodes + 1) == 0 ? 1.0 : 0)];
        powers = new double[lags][];
        diagonals = new double[taps + 1][];
        for (int lag = 0; lag < Math.Max(lags, diagonals.Length); lag++)
        {
            if (lag < lags)
            {
                powers[lag] = power;
            }

            if (lag < diagonals.Length)
            {
                diagonals[lag] = [.. Enumerable.Range(0, nodes).Select(k => power[k * (nodes + 1)])];
            }

            var next = new double[power.Length];
            Mixing.Rows(links, power, next, nodes);
            power = next;
        }
    }

    public int Nodes => nodes;

    /// <summary>The share of one node's update that another holds after so many combinations.</summary>
    public double Share(int from, int to, int combinations) => powers[combinations][(to * nodes) + from];

    /// <summary>The share of its own update that a node holds after so many combinations, up to M.</summary>
    public double Kept(int node, int combinations) => diagonals[combinations][node];
}
