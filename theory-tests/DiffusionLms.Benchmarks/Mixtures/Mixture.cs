using DiffusionLms.IO;

namespace DiffusionLms.Benchmarks;

/// <summary>
/// A random experiment that draws on all the parts and all the ingredients of a network at once. Each ingredient takes
/// its numbers from the seed alone, so leaving one out changes no other.
/// </summary>
/// <param name="Seed">Fixes every number.</param>
/// <param name="Nodes">N.</param>
/// <param name="Taps">M.</param>
/// <param name="Ingredients">What it has beyond ATC-LMS at a gentle step, on white and independent regressors.</param>
public sealed record Mixture(int Seed, int Nodes, int Taps, string[] Ingredients)
{
    /// <summary>Each row is drawn with its chance, and then gives one of its choices.</summary>
    private static readonly (double Chance, string[] Choices)[] Menu =
    [
        (0.5, ["delay line"]),
        (0.5, ["ar1", "ar1", "filtered"]),
        (0.4, ["uniform noise", "laplace noise", "impulses", "impulses", "stable noise"]),
        (0.6, ["sign", "lmf", "mcc", "huber", "lncosh", "cauchy", "geman-mcclure", "mixed norm", "scaled", "apa"]),
        (0.3, ["normalised"]),
        (0.12, ["proportionate"]),
        (0.2, ["vss", "vss", "saturating step", "unbounded step"]),
        (0.3, ["leak", "leak", "leak", "strong leak"]),
        (0.4, ["za", "za", "rza", "rza", "l0", "pnorm", "clipped", "elastic", "outward", "cubic"]),
        (0.6, ["cta", "cta", "consensus", "alone"]),
        (
            0.4,
            [
                "metropolis",
                "relative-degree",
                "laplacian",
                "maximum-degree",
                "relative-variance",
                "hastings",
                "adaptive",
            ]
        ),
        (0.2, ["failing links"]),
        (0.15, ["link noise"]),
        (0.15, ["partial sharing"]),
        (0.15, ["sleep"]),
        (0.15, ["shared gradients"]),
        (0.1, ["node steps"]),
        (0.15, ["many tasks"]),
        (0.2, ["drift"]),
        (0.1, ["short filter"]),
        (0.1, ["change"]),
    ];

    public ScenarioFile File => ScenarioFile.Parse(Text(Spelling.Name));

    /// <summary>
    /// 1–8 nodes and 2–24 taps, or at most 64 weights on coloured input. Even seeds have a bold step.
    /// </summary>
    public static Mixture Draw(int seed)
    {
        var dice = new Dice(seed, stream: 4);
        string[] drawn =
        [
            .. from row in Menu
            where dice.Between(0, 1) < row.Chance
            select row.Choices[dice.Below(row.Choices.Length)],
            .. seed % 2 == 0 ? new[] { "bold" } : [],
        ];
        int taps = (int)dice.LogBetween(2, 25);
        bool isColoured = drawn.Contains("ar1") || drawn.Contains("filtered");
        int nodes = 1 + dice.Below(isColoured ? Math.Min(8, 64 / taps) : 8);
        return new Mixture(seed, nodes, taps, [.. drawn.Where(name => !IsRefused(name, drawn))]);
    }

    public bool Has(string ingredient) => Ingredients.Contains(ingredient);

    /// <summary>The same with one ingredient, node or tap fewer.</summary>
    public IEnumerable<Mixture> Simpler() =>
        [
            .. Ingredients.Select(name => this with { Ingredients = [.. Ingredients.Except([name])] }),
            .. Nodes > 1 ? new[] { this with { Nodes = Nodes / 2 } } : [],
            .. Taps > 2 ? new[] { this with { Taps = Math.Max(2, Taps / 2) } } : [],
        ];

    /// <summary>As a scenario file.</summary>
    public string Text(Spelling spelling)
    {
        var experiment = new MixtureExperiment(this);
        return $"{experiment.Text()}\n{new MixtureAlgorithm(this, experiment).Text(spelling)}";
    }

    public override string ToString() => $"seed {Seed}, {Nodes} × {Taps}: {string.Join(", ", Ingredients)}";

    /// <summary>The draws of one ingredient.</summary>
    internal Dice DiceOf(string ingredient) =>
        new(Seed, stream: ingredient.Aggregate(5, (hash, letter) => ((31 * hash) + letter) % 1_000_003));

    /// <summary>The pairs that a scenario file refuses.</summary>
    private static bool IsRefused(string name, string[] others) =>
        name switch
        {
            "apa" => others.Intersect(["normalised", "proportionate", "shared gradients"]).Any(),
            "adaptive" => others.Contains("consensus"),
            _ => false,
        };
}
