using System.Numerics.Tensors;
using DiffusionLms.Findings;
using DiffusionLms.Numerics;
using DiffusionLms.Theory.Refined;
using MathNet.Numerics.LinearAlgebra;

namespace DiffusionLms.Theory.DelayLine;

/// <summary>
/// The refined model, plus what the <see cref="LineMemory"/> adds to it. With b = E ξ and B̃ = Cov(ξ, z), the mean
/// error loses b, and C gains μ²·(the memory's spread) − B̃Fᵀ − FB̃ᵀ − bbᵀ.
/// </summary>
internal sealed unsafe class DelayLineModel : FullModel
{
    /// <summary>Positivity is tested once in this many updates.</summary>
    private const int TestEvery = 16;

    /// <summary>The negative eigenvalues of W may add up to this share of the MSD, which moves it by 0.2 dB.</summary>
    private const double Slack = 0.05;

    /// <summary>Beyond this share, the model has been seen to be a dB or more off.</summary>
    private const double HarmfulNegativity = 0.002;

    /// <summary>The updates beyond the filter's length in which a coloured line forgets.</summary>
    private const int ColourMemory = 16;

    private readonly int taps;
    private readonly LineAlgebra algebra;
    private readonly LineMemory memory;
    private readonly LineStep step;
    private readonly Grid meanSquare;
    private readonly Grid cross;
    private readonly Grid scratch;
    private readonly double[] misses;
    private readonly double[] lag;
    private readonly int forgetting;
    private readonly bool combines;
    private int stage;
    private int updates;

    /// <summary>The largest share of the MSD that the negative eigenvalues of W have had.</summary>
    private double negativity;

    /// <summary>Whether W has been seen not to be a mean square.</summary>
    private bool hasLostPositivity;

    /// <summary>
    /// Set for the solver: each update then first lets the memory come to rest at the present moments.
    /// </summary>
    private bool seeksRest;

    public DelayLineModel(Scenario scenario, Algorithm algorithm, MomentParts parts)
        : base(scenario, algorithm, parts)
    {
        taps = scenario.Taps;
        Autoregression colouring = Autoregression.Of(scenario.Input, taps)!;
        algebra = new LineAlgebra(scenario, colouring);
        memory = new LineMemory(algebra, colouring.Next);
        step = new LineStep(algebra, memory, scenario.NoiseVariance.Expand(Nodes));
        meanSquare = algebra.NewMatrix();
        cross = algebra.NewMatrix();
        scratch = algebra.NewMatrix();
        misses = new double[algebra.Last + 1];
        lag = new double[algebra.Last];
        forgetting = taps + (colouring.Next.Length > 0 ? ColourMemory : 0);
        combines = !scenario.Network.IsIsolated;
    }

    public override double StateSize => memory.Count;

    public override Finding? Failure => hasLostPositivity ? new OfTheory.LostPositivity() : null;

    public LineMemory Memory => memory;

    protected override bool ReadsAllBlocks => true;

    public override void Adapt(int stage)
    {
        MoveTo(stage);
        Prepare(stage);
        for (int turn = 0; seeksRest && turn < forgetting; turn++)
        {
            step.Contract(meanSquare);
            step.Advance();
            memory.Shift();
            CombineMemory();
        }

        step.Contract(meanSquare);
        base.Adapt(stage);
        AddMemory();
        step.Advance();
        memory.Shift();
        updates++;
        if (updates % TestEvery == 0 && !seeksRest)
        {
            TestPositivity();
        }
    }

    public override void Combine()
    {
        base.Combine();
        CombineMemory();
    }

    public override ErrorPowers MeasureNode(int stage, int node)
    {
        MoveTo(stage);
        ErrorPowers independent = base.MeasureNode(stage, node);
        ErrorPowers powers = independent with { Emse = independent.Emse + memory.Excess(node) };
        hasLostPositivity |= !seeksRest && !(Math.Min(powers.Msd, powers.Emse) >= -Scenario.RoundingFloor);
        return powers;
    }

    public override void NextMean(int stage, double[] result)
    {
        base.NextMean(stage, result);
        var combined = new double[lag.Length];
        Parts.Exchange.MapMeans(lag, combined, taps);
        TensorPrimitives.Add(result, combined, result);
    }

    public override Breakdown? SteadyState(IProgress<double>? progress, CancellationToken cancellation)
    {
        seeksRest = true;
        return base.SteadyState(progress, cancellation);
    }

    public override IEnumerable<Finding> Caveats(ModelRun run) =>
        [
            .. negativity > HarmfulNegativity || !LineScope.IsStudied(run)
                ? [new OfTheory.LineOutOfRange()]
                : Array.Empty<Finding>(),
            new OfTheory.NotABound(),
            .. Accuracy.Caveats(run),
        ];

    private void CombineMemory()
    {
        if (combines)
        {
            memory.Combine();
        }
    }

    private void MoveTo(int next)
    {
        if (next != stage)
        {
            memory.Move([
                .. Scenario.System.Truth(next).Zip(Scenario.System.Truth(stage), (now, before) => now - before),
            ]);
            stage = next;
        }
    }

    private ref double CovarianceAt(int i, int j) =>
        ref Block(Covariance, i / taps, j / taps)[(i % taps * taps) + (j % taps)];

    /// <summary>
    /// Forms W, and F with the pull made linear: w̃⁺ = w̃ − μRw̃ + μγ(w_o − w̃) + ρE[g] + ρD(E w̃ − w̃).
    /// </summary>
    private void Prepare(int stage)
    {
        UpdateParts(stage);
        double[] truth = Scenario.System.Truth(stage);
        Parameters.StepSize.CopyTo(algebra.Steps, 0);
        misses[^1] = 1;
        for (int i = 0; i < algebra.Last; i++)
        {
            double leak = 1 - Parameters.Retention(i / taps);
            misses[i] = truth[i % taps] - Mean[i];
            algebra.Decays[i] = 1 - leak - Pulls.Slope[i];
            algebra.Constants[i] = (leak * truth[i % taps]) + Pulls.Pull[i] + (Pulls.Slope[i] * misses[i]);
        }

        for (int i = 0; i < misses.Length; i++)
        {
            for (int j = 0; j < misses.Length; j++)
            {
                meanSquare[i][j] = (misses[i] * misses[j]) + (Math.Max(i, j) < algebra.Last ? CovarianceAt(i, j) : 0);
            }
        }
    }

    private void AddMemory()
    {
        int last = algebra.Last;
        for (int i = 0; i < last; i++)
        {
            double mu = algebra.Steps[i / taps];
            lag[i] = mu * step.Bias[i][last];
            for (int j = 0; j < last; j++)
            {
                scratch[j][i] = (mu * step.Bias[i][j]) - (lag[i] * misses[j]);
            }
        }

        algebra.Adapt(scratch, cross);
        for (int i = 0; i < last; i++)
        {
            int k = i / taps;
            Mean[i] += lag[i];
            for (int j = 0; j < last; j++)
            {
                double spread = j / taps == k ? Math.Pow(algebra.Steps[k], 2) * step.Spread(k, i % taps, j % taps) : 0;
                CovarianceAt(i, j) += spread - (cross[i][j] + cross[j][i]) - (lag[i] * lag[j]);
            }
        }
    }

    private void TestPositivity()
    {
        var w = Matrix<double>.Build.Dense(algebra.Last, algebra.Last, (i, j) => meanSquare[i][j]);
        double[] values = w.Enumerate().All(double.IsFinite) ? Eigen.Symmetric(w).Values : [double.NaN];
        negativity = Math.Max(
            negativity,
            values.Sum(value => Math.Max(0, -value)) / (Math.Abs(values.Sum()) + Scenario.RoundingFloor)
        );
        hasLostPositivity |= !(negativity <= Slack);
    }
}
