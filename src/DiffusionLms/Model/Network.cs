using DiffusionLms.Model;

namespace DiffusionLms;

/// <summary>
/// Nodes, numbered from 0, and their combination matrix Γ = [a_lk]. Node k forms Σ_l a_lk φ_l, so each column sums to
/// 1.
/// </summary>
public sealed partial class Network
{
    // Wide enough for a matrix saved with four decimals, as MATLAB shows it.
    private const double RoundingPerEntry = 5.1e-5;

    private Network(
        IReadOnlyList<Entry[]> columns,
        IEnumerable<(int, int)> links,
        IReadOnlyList<(double X, double Y)>? positions
    )
    {
        NodeCount = columns.Count;
        Links = Array.AsReadOnly([.. links]);
        Positions = positions is null ? null : Array.AsReadOnly([.. positions]);
        Sources = [.. columns.SelectMany(column => column.Select(entry => entry.Source))];
        Weights = [.. columns.SelectMany(column => column.Select(entry => entry.Weight))];
        Starts = new int[NodeCount + 1];
        for (int k = 0; k < NodeCount; k++)
        {
            Starts[k + 1] = Starts[k] + columns[k].Length;
        }

        ComponentCount = Components(NodeCount, Links).Distinct().Count();
    }

    /// <summary>N, the number of nodes.</summary>
    public int NodeCount { get; }

    /// <summary>Each undirected link once, lower node first.</summary>
    public IReadOnlyList<(int First, int Second)> Links { get; }

    /// <summary>Where the nodes stand, if that is known.</summary>
    public IReadOnlyList<(double X, double Y)>? Positions { get; }

    /// <summary>The number of groups with no link between them; 1 for a connected network.</summary>
    public int ComponentCount { get; }

    /// <summary>
    /// Column k of Γ is entries Starts[k] to Starts[k + 1] of <see cref="Sources"/> and <see cref="Weights"/>.
    /// </summary>
    internal int[] Starts { get; }

    internal int[] Sources { get; }

    internal double[] Weights { get; }

    /// <summary>Whether Γ is the identity.</summary>
    internal bool IsIsolated => Sources.SequenceEqual(Enumerable.Range(0, NodeCount));

    /// <summary>The mean number of nodes whose weights a node combines, itself included.</summary>
    public double MeanNeighbours => (double)Sources.Length / NodeCount;

    /// <summary>
    /// Builds Γ from undirected links. Repeated links and links from a node to itself change nothing.
    /// </summary>
    public static Network FromLinks(
        int nodes,
        IEnumerable<(int First, int Second)> links,
        CombinationRule rule = CombinationRule.Uniform
    ) => Build(nodes, links, rule, positions: null);

    /// <summary>Takes Γ itself. A column that misses 1 only by four-decimal rounding is rescaled to sum to 1.</summary>
    public static Network FromMatrix(double[,] matrix)
    {
        int nodes = Guard.InRange(matrix.GetLength(0), 1, Limits.Nodes, "The number of rows");
        if (matrix.GetLength(1) != nodes)
        {
            throw Refusal.Of(
                Invariant($"The matrix has {nodes} rows and {matrix.GetLength(1)} columns; it must be square.")
            );
        }

        IEnumerable<int> all = Enumerable.Range(0, nodes);
        IEnumerable<(int, int)> links =
            from k in all
            from l in all
            where l > k && matrix[l, k] + matrix[k, l] > 0
            select (k, l);
        return new Network([.. all.Select(k => CheckedColumn(matrix, k))], links, positions: null);
    }

    /// <summary>Γ as a dense matrix, indexed [l, k].</summary>
    public double[,] ToMatrix()
    {
        var matrix = new double[NodeCount, NodeCount];
        for (int k = 0; k < NodeCount; k++)
        {
            for (int j = Starts[k]; j < Starts[k + 1]; j++)
            {
                matrix[Sources[j], k] = Weights[j];
            }
        }

        return matrix;
    }

    /// <summary>A label for each node, equal among nodes that exchange weights directly or through others.</summary>
    internal int[] Groups() => Components(NodeCount, IsIsolated ? [] : Links);

    /// <summary>The network with Γᵀ for Γ. Its columns need not sum to 1.</summary>
    internal Network Transposed()
    {
        List<Entry>[] rows = [.. Enumerable.Range(0, NodeCount).Select(_ => new List<Entry>())];
        for (int k = 0; k < NodeCount; k++)
        {
            for (int j = Starts[k]; j < Starts[k + 1]; j++)
            {
                rows[Sources[j]].Add(new Entry(k, Weights[j]));
            }
        }

        return new Network([.. rows.Select(row => row.ToArray())], Links, Positions).Like(this);
    }

    private static Network Build(
        int nodes,
        IEnumerable<(int First, int Second)> links,
        CombinationRule rule,
        IReadOnlyList<(double X, double Y)>? positions,
        double[]? variances = null
    )
    {
        IEnumerable<int> all = Indexes(nodes);
        HashSet<int>[] heard = [.. all.Select(k => new HashSet<int> { k })];
        int count = 0;
        foreach ((int first, int second) in links)
        {
            Guard.InRange(first, 0, nodes - 1, "A link's node");
            Guard.InRange(second, 0, nodes - 1, "A link's node");
            bool isNew = heard[first].Add(second);
            heard[second].Add(first);
            count += isNew ? 1 : 0;
            if (count > Limits.Links)
            {
                throw new ProblemTooLargeException(
                    Invariant(
                        $"The network has more than {Limits.Links:N0} links; use fewer nodes or a smaller radius."
                    )
                );
            }
        }

        IEnumerable<(int, int)> distinct = from k in all from l in heard[k].Order() where l > k select (k, l);
        var weights = new RuleWeights(rule, heard, variances);
        Entry[] Column(int k) => [.. weights.Column(k).Select(entry => new Entry(entry.Source, entry.Weight))];
        return new Network([.. all.Select(Column)], distinct, positions);
    }

    private static int[] Components(int nodes, IEnumerable<(int First, int Second)> links)
    {
        int[] parent = [.. Enumerable.Range(0, nodes)];
        int Root(int k)
        {
            while (parent[k] != k)
            {
                parent[k] = parent[parent[k]];
                k = parent[k];
            }

            return k;
        }

        foreach ((int first, int second) in links)
        {
            parent[Root(first)] = Root(second);
        }

        return [.. Enumerable.Range(0, nodes).Select(Root)];
    }

    private static Entry[] CheckedColumn(double[,] matrix, int k)
    {
        static bool SumsToOne(IEnumerable<double> line) =>
            Math.Abs(line.Sum() - 1) <= RoundingPerEntry * line.Count(a => a != 0);

        IEnumerable<int> all = Enumerable.Range(0, matrix.GetLength(0));
        double[] column = [.. all.Select(l => matrix[l, k])];
        int bad = Array.FindIndex(column, a => !(a >= 0));
        if (bad >= 0)
        {
            throw Guard.Refuse(Invariant($"The entry in row {bad + 1}, column {k + 1}"), column[bad], "0 or more");
        }

        double sum = column.Sum();
        if (!SumsToOne(column))
        {
            bool rowsSumToOne = all.All(l => SumsToOne(all.Select(j => matrix[l, j])));
            string remedy = rowsSumToOne
                ? "The rows sum to 1, so the matrix looks transposed: transpose it."
                : "Divide each column by its sum.";
            throw Refusal.Of(
                Invariant($"Column {k + 1} of the matrix sums to {sum:G6}; each column must sum to 1. {remedy}")
            );
        }

        return [.. all.Where(l => column[l] > 0).Select(l => new Entry(l, column[l] / sum))];
    }

    /// <summary>One a_lk of a column of Γ.</summary>
    private readonly record struct Entry(int Source, double Weight);
}
