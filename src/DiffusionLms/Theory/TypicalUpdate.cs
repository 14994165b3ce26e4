using DiffusionLms.Model;
using DiffusionLms.Theory.Errors;

namespace DiffusionLms.Theory;

/// <summary>
/// What one update does to a weight near zero once the filter is near the solution, at a node or on average over them.
/// </summary>
/// <param name="Drive">The share of its error that is corrected: μσ²_u for LMS.</param>
/// <param name="Leak">The share of it that leaks.</param>
/// <param name="Kick">How far the noise moves it: μσ_uσ_v for LMS.</param>
internal sealed record TypicalUpdate(double Drive, double Leak, double Kick)
{
    public static TypicalUpdate Of(Scenario scenario, Algorithm algorithm, NodeParameters parameters, double excess = 0)
    {
        double[] steps = Steps(scenario, algorithm, parameters);
        TypicalUpdate[] each = OfEachNode(scenario, algorithm, parameters, steps, excess);
        double kick = !algorithm.Gradient.Traits.IsLms
            ? each.Average(node => node.Kick)
            : steps.Average() * Math.Sqrt(scenario.MeanInputPower * scenario.NoiseVariance.Values.Average());
        return new TypicalUpdate(each.Average(node => node.Drive), each.Average(node => node.Leak), kick);
    }

    public static TypicalUpdate[] OfEachNode(Scenario scenario, Algorithm algorithm)
    {
        var parameters = new NodeParameters(algorithm, scenario.Nodes);
        return OfEachNode(scenario, algorithm, parameters, Steps(scenario, algorithm, parameters), excess: 0);
    }

    private static TypicalUpdate[] OfEachNode(
        Scenario scenario,
        Algorithm algorithm,
        NodeParameters parameters,
        double[] steps,
        double excess
    )
    {
        IGradientTheory theory = algorithm.Gradient.Theory!;
        IResponse[] responses = theory.Responses(scenario.Noise, scenario.Nodes);
        double gainAtZero = theory.TapGains(new double[scenario.Taps])?[0] ?? 1;
        TypicalUpdate AtSolution(int k)
        {
            var white = new ShapedModes(responses[k], algorithm.Gradient.Traits.Normalization, [scenario.Taps]);
            white.SetEigenvalues([scenario.Input.Power(k)]);
            white.SetErrors([0], new ExcessPower(0, 0, Residual: excess));
            double step = steps[k] * gainAtZero;
            return new TypicalUpdate(
                step * white.Gains[0],
                steps[k] * parameters.Leakage[k],
                step * Math.Sqrt(white.Noise[0])
            );
        }

        return [.. Enumerable.Range(0, scenario.Nodes).Select(AtSolution)];
    }

    private static double[] Steps(Scenario scenario, Algorithm algorithm, NodeParameters parameters) =>
        algorithm.StepRule is { } rule ? Settled(rule, parameters, scenario.Noise) : parameters.StepSize;

    private static double[] Settled(StepRule rule, NodeParameters parameters, NoiseModel noise)
    {
        var steps = new VariableStepMoments(rule, parameters, noise);
        for (int k = 0; k < steps.Mean.Length; k++)
        {
            steps.Settle(k, default);
        }

        return steps.Mean;
    }
}
