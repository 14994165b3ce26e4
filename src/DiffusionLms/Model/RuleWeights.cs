namespace DiffusionLms.Model;

/// <summary>The weights that a rule gives.</summary>
/// <param name="rule">The rule.</param>
/// <param name="heard">Each node's neighbours, itself included.</param>
/// <param name="variances">θ of each node, if it is known.</param>
internal sealed class RuleWeights(CombinationRule rule, HashSet<int>[] heard, double[]? variances)
{
    /// <summary>The share by which the adaptive rule's estimates move towards each new squared distance.</summary>
    public const double AdaptiveRate = 0.05;

    /// <summary>Added to each of its estimates, which start at zero.</summary>
    public const double LeastEstimate = 1e-150;

    private readonly int mostNeighbours = heard.Max(neighbours => neighbours.Count);

    private double[] Theta =>
        variances
        ?? throw Refusal.Of(
            $"The rule {rule} depends on the nodes' steps and signals. Give it as an algorithm's Rule."
        );

    public static bool NeedsSignals(CombinationRule? rule) =>
        rule is CombinationRule.RelativeVariance or CombinationRule.Hastings;

    /// <summary>The nodes that node k weighs, in rising order, with their a_lk.</summary>
    public IEnumerable<(int Source, double Weight)> Column(int k)
    {
        int[] neighbours = [.. heard[k].Order()];
        IEnumerable<(int, double)> InProportion(Func<int, double> size)
        {
            double sum = neighbours.Sum(size);
            return neighbours.Select(l => (l, size(l) / sum));
        }

        IEnumerable<(int, double)> WithRest(Func<int, double> weight) =>
            neighbours.Select(l => (l, l == k ? 1 - neighbours.Where(j => j != k).Sum(weight) : weight(l)));

        return rule switch
        {
            CombinationRule.Uniform => InProportion(_ => 1),
            CombinationRule.Metropolis => WithRest(l => 1.0 / Math.Max(heard[k].Count, heard[l].Count)),
            CombinationRule.RelativeDegree => InProportion(l => heard[l].Count),
            CombinationRule.None => [(k, 1)],
            CombinationRule.Laplacian => WithRest(_ => 1.0 / mostNeighbours),
            CombinationRule.MaximumDegree => WithRest(_ => 1.0 / heard.Length),
            CombinationRule.RelativeVariance => InProportion(l => 1 / Theta[l]),
            CombinationRule.Hastings => WithRest(l =>
                Theta[k] / Math.Max(heard[k].Count * Theta[k], heard[l].Count * Theta[l])
            ),
            CombinationRule.Adaptive => throw Refusal.Of(
                "The adaptive rule has no fixed weights. Give it as an algorithm's Rule."
            ),
            _ => throw Guard.Refuse(nameof(rule), (int)rule, "a member of CombinationRule"),
        };
    }
}
