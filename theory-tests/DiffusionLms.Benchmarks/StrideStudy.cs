using DiffusionLms.Shared;
using DiffusionLms.Theory;
using DiffusionLms.Theory.Refined;

namespace DiffusionLms.Benchmarks;

/// <summary>How far the full model's curve in strides is from the same curve update by update.</summary>
public static class StrideStudy
{
    private const int MostIterations = 6000;

    public static void Run(int count)
    {
        double[] gaps = [.. Dice.ForEachSeed(count, seed => WorstGap(Draw(seed)))];
        Console.WriteLine(
            $"Over {count} scenarios, the largest gap along a curve has a median of "
                + $"{Gaps.Quantile(gaps, 0.5):F4} dB, a 95th percentile of {Gaps.Quantile(gaps, 0.95):F4} dB, "
                + $"and a worst of {gaps.Max():F4} dB (seed {Array.IndexOf(gaps, gaps.Max()) + 1})."
        );
    }

    /// <summary>
    /// A case of the accuracy study, on AR(1) input up to 0.95, with a change of system and one of five attractors.
    /// One in five is a ring whose links go one way, so that Γ has complex eigenvalues.
    /// </summary>
    public static StudyCase Draw(int seed)
    {
        var drawn = StudyCase.Draw(seed, Regressors.Independent);
        var dice = new Dice(seed, stream: 2);
        (int nodes, int taps) = (drawn.Scenario.Nodes, drawn.Scenario.Taps);
        double ar1 = dice.Between(0.3, 0.95);
        var input = InputSignal.Gaussian(
            Enumerable.Range(0, nodes).Select(drawn.Scenario.Input.Power).ToArray(),
            ar1,
            Regressors.Independent
        );
        var oneWay = new double[nodes, nodes];
        for (int k = 0; k < nodes; k++)
        {
            oneWay[k, k] += 0.4;
            oneWay[(k + 1) % nodes, k] += 0.6;
        }

        Network network = dice.Below(5) == 0 ? Network.FromMatrix(oneWay) : drawn.Scenario.Network;
        double mu = drawn.StepShare * StepSizeBounds.Compute(Network.FromLinks(nodes, []), input, taps).Combined!.Value;
        string[] others = ["sign(w) * exp(-10 * abs(w))", "tanh(50 * w)", "abs(w) < 0.1 ? sign(w) : 0"];
        var algorithm = new Algorithm(drawn.Algorithm.Strategy, mu)
        {
            Leakage = drawn.Algorithm.Leakage,
            Attraction = drawn.Algorithm.Attraction[0] * mu / drawn.Algorithm.StepSize[0],
            Attractor =
                dice.Below(2) == 0
                    ? drawn.Algorithm.Attractor
                    : IO.AttractorExpression.Parse(others[dice.Below(others.Length)]),
        };
        int iterations = Math.Min(MostIterations, drawn.Scenario.Iterations);
        UnknownSystem system = drawn.Scenario.System.ChangeAt(iterations / 2, dice.SparseWeights(taps));
        return drawn with
        {
            Scenario = new Scenario(network, input, drawn.Scenario.NoiseVariance, system, iterations),
            Algorithm = algorithm,
            Ar1 = ar1,
        };
    }

    /// <summary>In dB, over every point of the MSD, the EMSE and the MSE.</summary>
    public static double WorstGap(StudyCase study)
    {
        Scenario scenario = study.Scenario;
        Algorithm algorithm = study.Algorithm;
        FullModel Model() => new(scenario, algorithm, MomentParts.For(scenario, algorithm));
        static IEnumerable<double> Points(Transient curves) => [.. curves.Msd, .. curves.Emse, .. curves.Mse];
        var plain = Transient.Run(Model(), scenario.Iterations, [], null, default);
        var quick = Transient.Stride(Model(), scenario.Iterations, [], null, default);
        return Points(plain).Zip(Points(quick), (a, b) => Gaps.Size(Wording.ToDecibels(a / b))).Max();
    }
}
