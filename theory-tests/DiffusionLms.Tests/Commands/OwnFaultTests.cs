using DiffusionLms.Cli;
using DiffusionLms.Cli.Output;
using static DiffusionLms.Tests.Cases;

namespace DiffusionLms.Tests;

/// <summary>Only a user's mistake is reported as one, or passed over by a search.</summary>
public class OwnFaultTests
{
    private static readonly SearchRange[] Steps = [new("mu", start: 0.05, least: 0.001, most: 0.1)];

    [Fact]
    public void A_refusal_is_bad_input_and_any_other_ArgumentException_is_our_fault()
    {
        static int StatusOf(Func<object> work) =>
            Tool.Explain(Record.Exception(work), new Terminal(Stream.Null, Stream.Null, false, default));
        Assert.Equal(Tool.BadInput, StatusOf(() => Atc(-1)));
        Assert.Equal(
            Tool.OwnFault,
            StatusOf(() =>
                new double[2]
                    .AsSpan(3)
                    .ToArray()
            )
        );
        Assert.Equal(Tool.OwnFault, StatusOf(() => Steps.Concat(Steps).ToDictionary(range => range.Name)));
    }

    [Fact]
    public void A_fault_while_a_candidate_runs_ends_the_search()
    {
        UpdateRule faulty = UpdateRule.FromFunction((_, mu) => (w, u, e) => Adapt(w, mu < 0.01 ? u[1..] : u, mu * e));
        Assert.Throws<ArgumentException>(() =>
            Tuner.Tune(ThreeNodes(), values => Atc(values[0]) with { Update = faulty }, Steps)
        );
    }

    [Fact]
    public void A_candidate_whose_own_formula_turns_undefined_is_passed_over()
    {
        UpdateRule rule = PartExpression.Update("w = w + (0.01 + sqrt(mu - 0.01)^2) * e * u");
        Tuning tuning = Tuner.Tune(
            ThreeNodes(),
            values => Atc(values[0]) with { Update = rule },
            Steps,
            ConvergenceGoal.None
        );
        Assert.InRange(tuning.Values[0], 0.01, 0.05);
    }

    private static void Adapt(double[] w, double[] u, double gain) =>
        System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(u, gain, w, w);
}
