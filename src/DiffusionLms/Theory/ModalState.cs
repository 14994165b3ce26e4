using System.Runtime.CompilerServices;

namespace DiffusionLms.Theory;

/// <summary>A model that keeps, for each of the <see cref="Modes"/>, N means and an N × N covariance.</summary>
internal abstract class ModalState : MomentModel
{
    /// <summary>w_o, by stage and then by mode.</summary>
    private readonly double[][] truths;

    protected ModalState(Scenario scenario, Algorithm algorithm, MomentParts parts)
        : this(scenario, algorithm, parts, new Modes(scenario, algorithm)) { }

    private ModalState(Scenario scenario, Algorithm algorithm, MomentParts parts, Modes modes)
        : base(scenario, algorithm, parts, modes.Count * scenario.Nodes, modes.Count * scenario.Nodes * scenario.Nodes)
    {
        Modes = modes;
        Targets = [.. Best.Select(nodes => modes.FromTaps(nodes[0].Weights))];
        truths = [.. scenario.System.Stages.Select(stage => modes.FromTaps(stage.At(0).Values))];
        double[] initial = modes.FromTaps(algorithm.Start(scenario.Taps));
        for (int i = 0; i < Mean.Length; i++)
        {
            Mean[i] = initial[i / Nodes];
        }
        Scratch = new double[Nodes * Nodes];
        Eigenvalues =
        [
            .. from value in modes.Eigenvalues from k in Enumerable.Range(0, Nodes) select Input.Power(k) * value,
        ];
    }

    protected Modes Modes { get; }

    /// <summary>The best filter, by stage and then by mode.</summary>
    protected double[][] Targets { get; }

    protected double[] Scratch { get; }

    /// <summary>The eigenvalue of R_k for each entry of the mean.</summary>
    protected double[] Eigenvalues { get; }

    public override int VarianceIndex(int weight) => (weight * Nodes) + (weight % Nodes);

    public override double Truth(int stage, int weight) => Targets[stage][weight / Nodes];

    public override void Combine()
    {
        if (Nodes == 1)
        {
            return;
        }
        for (int mode = 0; mode < Modes.Count; mode++)
        {
            Parts.Exchange.MapMode(MatrixOf(Covariance, mode), Scratch);
        }

        CombineMeans(Mean);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ErrorPowers MeasureNode(int stage, int node)
    {
        double bias = Scenario.System.Stages[stage].At(node).TailEnergy;
        double msd = bias;
        double emse = Best[stage][node].Residual;
        double[] truth = truths[stage];
        double[] target = Targets[stage];
        for (int mode = 0, i = node; mode < truth.Length; mode++, i += Nodes)
        {
            double variance = Covariance[(i * Nodes) + node];
            double miss = truth[mode] - Mean[i];
            double shortfall = target[mode] - Mean[i];
            msd += Modes.Sizes[mode] * (variance + (miss * miss));
            emse += Eigenvalues[i] * (Modes.Sizes[mode] * (variance + (shortfall * shortfall)));
            bias += Modes.Sizes[mode] * miss * miss;
        }

        return new ErrorPowers(msd, emse, bias);
    }

    protected void CombineMeans(double[] means)
    {
        for (int mode = 0; mode < Modes.Count; mode++)
        {
            Parts.Exchange.MapMeans(VectorOf(means, mode), Scratch, 1);
            Scratch.AsSpan(0, Nodes).CopyTo(VectorOf(means, mode));
        }
    }

    protected Span<double> VectorOf(double[] values, int mode) => values.AsSpan(mode * Nodes, Nodes);

    protected Span<double> MatrixOf(double[] values, int mode) => values.AsSpan(mode * Nodes * Nodes, Nodes * Nodes);

    protected override double[][] MeanWeights() =>
        [.. Enumerable.Range(0, Nodes).Select(k => Modes.ToTaps(mode => Mean[(mode * Nodes) + k]))];
}
