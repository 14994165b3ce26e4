using static System.FormattableString;

namespace DiffusionLms.Benchmarks;

/// <summary>A mixture's network, input, noise and system. The input's power and ‖w_o‖² are about 1.</summary>
internal sealed class MixtureExperiment(Mixture mixture)
{
    public const int Iterations = 1500;

    /// <summary>The noise's variance, apart from impulses.</summary>
    public double Noise { get; } = mixture.DiceOf("noise").LogBetween(0.001, 0.1);

    /// <summary>The share of a lone node's limit that the step acts as.</summary>
    public double Load { get; } =
        mixture.Has("bold")
            ? mixture.DiceOf("step").LogBetween(0.5, 3 * Math.Sqrt(mixture.Nodes))
            : mixture.DiceOf("step").LogBetween(0.03, 0.5);

    /// <summary>About the mean-square limit of LMS at a node on its own.</summary>
    public double LmsLimit => 2 / (mixture.Taps + (2 * Math.Min(mixture.Taps, (1 + Ar1) / (1 - Ar1))));

    /// <summary>How far the noise moves a weight in one update.</summary>
    public double Kick => Math.Min(Load, 0.5) * LmsLimit * Math.Sqrt(Noise);

    private double Ar1 => mixture.Has("ar1") ? mixture.DiceOf("ar1").Between(0.2, 0.9) : 0;

    public static string List(IEnumerable<double> values) =>
        $"[{string.Join(", ", values.Select(value => Invariant($"{value:G4}")))}]";

    public string Text() =>
        string.Join(
            '\n',
            [
                Invariant($"iterations = {Iterations}"),
                "[network]",
                Invariant($"shape = \"random\"\nnodes = {mixture.Nodes}\nseed = {mixture.Seed}"),
                Key("failing links", "link_failure", dice => dice.Between(0.05, 0.7)),
                Key("link noise", "link_noise", dice => Kick * Kick * dice.LogBetween(0.1, 3)),
                "[input]",
                $"variance = {List(AtEachNode("power", 1))}",
                Key("ar1", "ar1", _ => Ar1),
                mixture.Has("filtered") ? $"b = {List([1, mixture.DiceOf("filtered").Between(-0.9, 0.9), 0.3])}" : "",
                mixture.Has("delay line") ? "" : "regressors = \"independent\"",
                "[noise]",
                NoiseText(),
                "[system]",
                SystemText(),
            ]
        );

    private string Key(string ingredient, string key, Func<Dice, double> draw) =>
        mixture.Has(ingredient) ? Invariant($"{key} = {draw(mixture.DiceOf(ingredient)):G4}") : "";

    private double[] AtEachNode(string name, double usual)
    {
        Dice dice = mixture.DiceOf(name);
        return [.. Enumerable.Range(0, mixture.Nodes).Select(_ => usual * dice.Between(0.5, 1.5))];
    }

    private string NoiseText()
    {
        if (mixture.Has("stable noise"))
        {
            double alpha = Math.Round(mixture.DiceOf("stable noise").Between(1, 1.9), 2);
            return Invariant(
                $"distribution = \"stable\"\nalpha = {alpha}\ndispersion = {Math.Pow(Noise / 2, alpha / 2):G4}"
            );
        }

        return string.Join(
            '\n',
            $"variance = {List(AtEachNode("noise at each node", Noise))}",
            mixture.Has("uniform noise") ? "distribution = \"uniform\"" : "",
            mixture.Has("laplace noise") ? "distribution = \"laplace\"" : "",
            Key("impulses", "impulse_variance", dice => Noise * dice.LogBetween(30, 1000)),
            Key("impulses", "impulse_probability", _ => mixture.DiceOf("chance").LogBetween(0.01, 0.1))
        );
    }

    private string SystemText()
    {
        double[] weights = UnitWeights("weights");
        weights = mixture.Has("short filter") ? [.. weights, Math.Sqrt(Noise), -Math.Sqrt(Noise) / 2] : weights;
        Dice tasks = mixture.DiceOf("many tasks");
        IEnumerable<string> rows = Enumerable
            .Range(0, mixture.Nodes)
            .Select(_ => List(weights.Select(w => w * tasks.Between(0.95, 1.05))));
        return string.Join(
            '\n',
            mixture.Has("many tasks") ? $"node_weights = [{string.Join(", ", rows)}]" : $"weights = {List(weights)}",
            Key("short filter", "filter_taps", _ => mixture.Taps),
            Key("drift", "drift", dice => Kick * Kick * dice.LogBetween(0.01, 3)),
            mixture.Has("change")
                ? Invariant($"[[system.change]]\nat = {Iterations / 3}\nweights = {List(UnitWeights("change"))}")
                : ""
        );
    }

    private double[] UnitWeights(string name)
    {
        double[] weights = mixture.DiceOf(name).SparseWeights(mixture.Taps);
        double norm = Math.Sqrt(weights.Sum(w => w * w));
        return [.. weights.Select(w => w / norm)];
    }
}
