using System.Numerics.Tensors;
using DiffusionLms.Model;

namespace DiffusionLms;

/// <summary>φ = (1 − μγ)w − ρ·g(w).</summary>
internal sealed class LeakAndPullRule(NodeParameters parameters, Attractor? attractor, int taps) : IShrinkRule
{
    private readonly double[] pulls = new double[taps];

    public void Apply(int node, double[] weights, double stepSize, double[] adapted)
    {
        attractor?.Evaluate(weights, pulls);
        TensorPrimitives.Multiply(weights, 1 - (stepSize * parameters.Leakage[node]), adapted);
        TensorPrimitives.MultiplyAdd(pulls, -parameters.Attraction[node], adapted, adapted);
    }
}
