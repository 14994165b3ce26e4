using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace DiffusionLms.Benchmarks;

/// <summary>The ways to write one algorithm in a scenario file.</summary>
public enum Spelling
{
    /// <summary>By the name of one of its parts, if any has one.</summary>
    Name,

    /// <summary>As custom, with a formula for each part.</summary>
    Keys,

    /// <summary>The same with needless brackets and factors.</summary>
    Padded,

    /// <summary>As the lines of an update.</summary>
    Lines,
}

/// <summary>A mixture's [[algorithm]].</summary>
internal sealed class MixtureAlgorithm(Mixture mixture, MixtureExperiment experiment)
{
    private static readonly string[] Rules =
    [
        "metropolis",
        "relative-degree",
        "laplacian",
        "maximum-degree",
        "relative-variance",
        "hastings",
        "adaptive",
    ];

    private static readonly string[] Strategies = ["cta", "consensus"];

    private readonly double deviation = Math.Sqrt(experiment.Noise);

    private bool IsNormalised => mixture.Has("normalised") || mixture.Has("apa");

    private Part? Error =>
        First(
            new("sign", "sign(e)", Slope: 1 / deviation),
            new("lmf", "e^3", Slope: 15),
            new("mcc", "e * exp(-e^2 / (2 * sigma^2))", ("sigma", Draw("mcc", 0.2, 3))),
            new("huber", "max(-limit, min(e, limit))", ("limit", deviation * Draw("huber", 1, 100))),
            new("lncosh", "tanh(lambda * e)", ("lambda", Draw("lncosh", 0.3, 10)), Slope: Draw("lncosh", 0.3, 10)),
            Unnamed("cauchy", Invariant($"e / (1 + (e / {Draw("cauchy", 0.3, 3)})^2)")),
            Unnamed("geman-mcclure", Invariant($"e / (1 + (e / {Draw("geman-mcclure", 0.4, 4)})^2)^2")),
            Unnamed("mixed norm", Invariant($"0.7 * e + {0.3 * deviation:G4} * sign(e)")),
            Unnamed("scaled", "2.5 * e") with
            {
                Slope = 2.5,
            }
        );

    private Part? Pull =>
        First(
            new("za", "sign(w)"),
            new("rza", "sign(w) / (1 + epsilon * abs(w))", ("epsilon", Draw("rza", 1, 50))),
            new("l0", "sign(w) * exp(-epsilon * abs(w))", ("epsilon", Draw("l0", 1, 20))),
            new("clipped", "epsilon * abs(w) <= 1 ? sign(w) : 0", ("epsilon", Draw("clipped", 2, 20))),
            Unnamed("pnorm", "sign(w) / (1 + 5 * sqrt(abs(w)))"),
            Unnamed("elastic", Invariant($"sign(w) + {Draw("elastic", 0.1, 1e3)} * w")),
            Unnamed("outward", mixture.Seed % 3 == 0 ? "-sign(w)" : Invariant($"-{Draw("outward", 0.1, 1e2)} * w")),
            Unnamed("cubic", Invariant($"{Draw("cubic", 0.1, 1e3)} * w^3"))
        );

    // In the noise alone, a step settles at 0.05–0.5 of μ.
    private Part? Step =>
        First(
            new("vss", "min(0.97 * step + learn * e^2, mu)", ("learn", Learn), Extra: "forget = 0.97"),
            Unnamed("saturating step", Invariant($"mu * (0.1 + 0.9 * e^2 / ({10 * experiment.Noise:G4} + e^2))")),
            Unnamed("unbounded step", Invariant($"0.97 * step + {Learn * experiment.Noise:G4} * e^2 + 0.003 * mu"))
        );

    private double Mu => Rounded(experiment.Load * (IsNormalised ? 2 : experiment.LmsLimit) / (Error?.Slope ?? 1));

    private double Learn => Rounded(0.03 * Mu * Draw("learn", 0.05, 0.5) / experiment.Noise);

    private double Rho => Rounded(experiment.Kick * Draw("rho", 0.01, 2));

    private double Gamma =>
        mixture.Has("strong leak") ? Rounded(Draw("leak", 0.1, 4) / Mu)
        : mixture.Has("leak") ? Draw("leak", 1e-4, 1e-2)
        : 0;

    private double Proportion => Math.Round(mixture.DiceOf("proportionate").Between(-0.75, 0.5), 2);

    public string Text(Spelling spelling)
    {
        string prefix = mixture.Has("alone") ? "" : $"{Strategies.FirstOrDefault(mixture.Has, "atc")}-";
        (string name, IEnumerable<string> keys) = spelling switch
        {
            _ when mixture.Has("apa") => Projection(spelling),
            Spelling.Lines => ("custom", Lines()),
            _ => Parts(spelling),
        };
        Dice steps = mixture.DiceOf("node steps");
        IEnumerable<double> ofNodes = Enumerable.Range(0, mixture.Nodes).Select(_ => Mu * steps.Between(0.5, 1.5));
        string mu = mixture.Has("node steps")
            ? $"node_mu = {MixtureExperiment.List(ofNodes)}"
            : Invariant($"mu = {Mu}");
        return string.Join('\n', ["[[algorithm]]", $"name = \"{prefix}{name}\"", mu, .. keys, .. Cooperation()]);
    }

    private static double Rounded(double value) => double.Parse(Invariant($"{value:G4}"), CultureInfo.InvariantCulture);

    private static Part Unnamed(string ingredient, string formula) => new(ingredient, formula) { HasName = false };

    private double Draw(string name, double low, double high) => Rounded(mixture.DiceOf(name).LogBetween(low, high));

    private Part? First(params Part[] parts) => parts.FirstOrDefault(part => mixture.Has(part.Name));

    /// <summary>A projection takes no other part. Only that of order 1 has another spelling.</summary>
    private (string, IEnumerable<string>) Projection(Spelling spelling) =>
        (1 + (mixture.Seed % 3), spelling) switch
        {
            (1, Spelling.Lines) => ("custom", ["update = \"w = w + mu * e * u / (0.001 + dot(u, u))\""]),
            (1, not Spelling.Name) => ("custom", ["normalize = true"]),
            var (order, _) => ("apa", [Invariant($"order = {order}")]),
        };

    private (string, IEnumerable<string>) Parts(Spelling spelling)
    {
        Part? named =
            spelling == Spelling.Name
                ? new[] { Error, Pull, Step }.FirstOrDefault(part => part?.HasName == true)
                : null;
        string Key(string key, Part? part) =>
            (part, spelling) switch
            {
                (null, Spelling.Padded) when key == "error" => "error = \"(2 * (e)) / 2\"",
                (null, _) => "",
                _ when part == named => part.Keys,
                (_, Spelling.Padded) => $"{key} = \"(1 * ({part.Numeric}))\"",
                _ => $"{key} = \"{part.Numeric}\"",
            };
        string plainName =
            spelling != Spelling.Name ? "custom"
            : IsNormalised ? "nlms"
            : "lms";
        return (
            named?.Name ?? plainName,
            [
                Key("error", Error),
                Key("attractor", Pull),
                Key("step", Step),
                Pull is null ? "" : Invariant($"rho = {Rho}"),
                Gamma > 0 ? Invariant($"gamma = {Gamma}") : "",
                IsNormalised ? "normalize = true" : "",
                mixture.Has("proportionate") ? Invariant($"proportionate = {Proportion}") : "",
            ]
        );
    }

    private IEnumerable<string> Lines()
    {
        string step = Step is null ? "mu" : "step";
        string gain = mixture.Has("proportionate")
            ? Invariant(
                $"((1 - ({Proportion})) / 2 + taps * (1 + ({Proportion})) * abs(w) / (2 * sum(abs(w)) + 0.001))"
            )
            : "1";
        string norm = IsNormalised ? "(0.001 + dot(u, direction))" : "1";
        return
        [
            Step is null ? "" : "state = { step = \"mu\" }",
            "update = \"\"\"",
            $"direction = {gain} * u",
            $"pull = {(Pull is null ? "0" : Invariant($"{Rho} * ({Pull.Numeric})"))}",
            Invariant(
                $"w = (1 - {step} * {Gamma}) * w + {step} * ({Error?.Numeric ?? "e"}) * direction / {norm} - pull"
            ),
            Step is null ? "" : $"step = {Step.Numeric}",
            "\"\"\"",
        ];
    }

    private IEnumerable<string> Cooperation()
    {
        bool cooperates = !mixture.Has("alone");
        string? rule = Rules.FirstOrDefault(mixture.Has);
        return
        [
            cooperates && rule is not null ? $"rule = \"{rule}\"" : "",
            cooperates && mixture.Has("shared gradients")
                ? $"gradients = \"{(mixture.Seed % 3 == 0 ? "metropolis" : "uniform")}\""
                : "",
            cooperates && mixture.Has("partial sharing") ? Invariant($"share = {Draw("share", 0.1, 0.9)}") : "",
            mixture.Has("sleep") ? Invariant($"activity = {Draw("sleep", 0.3, 0.9)}") : "",
        ];
    }

    /// <summary>A part by its name and as a formula. The slope sets the step at which it acts as LMS does.</summary>
    private sealed record Part(
        string Name,
        string Formula,
        (string Key, double Value)? Parameter = null,
        double Slope = 1,
        string Extra = ""
    )
    {
        public bool HasName { get; init; } = true;

        public string Keys => Parameter is var (key, value) ? Invariant($"{key} = {value}\n{Extra}") : "";

        public string Numeric =>
            Parameter is var (key, value) ? Regex.Replace(Formula, $@"\b{key}\b", Invariant($"{value}")) : Formula;
    }
}
