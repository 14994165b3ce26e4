using DiffusionLms.Numerics;

namespace DiffusionLms.Theory.Refined;

/// <summary>For each mode, the powers of Γᵀ·diag(1 − rate_k), rebuilt only when its rates have moved.</summary>
internal sealed class ModePowers(Network network, int modes)
{
    /// <summary>The relative change of a rate that is worth new powers.</summary>
    private const double WorthRebuilding = 0.1;

    /// <summary>The powers only steer the solver, so they can stop at entries as large as this.</summary>
    private const double Negligible = 1e-3;

    /// <summary>The share of the linear rate that an outward slope may cancel.</summary>
    private const double MostCancelled = 0.8;

    /// <summary>The largest rate that a slope may give; 2 would be unstable.</summary>
    private const double FastestRate = 1.5;

    private readonly MatrixPowers[] powers = new MatrixPowers[modes];
    private readonly double[]?[] builtFor = new double[modes][];

    public double SlowestRate => builtFor.Min(rates => rates!.Average());

    public MatrixPowers this[int mode] => powers[mode];

    /// <summary>Whether two sets of values differ enough to be worth new powers.</summary>
    public static bool Differ(ReadOnlySpan<double> old, ReadOnlySpan<double> now)
    {
        for (int i = 0; i < old.Length; i++)
        {
            if (!(Math.Abs(now[i] - old[i]) <= WorthRebuilding * Math.Abs(old[i])))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// The rate of the linear part plus the attractor's slope. The powers only steer the solver, so a slope that
    /// would make the step unstable is cut back.
    /// </summary>
    public static double Rate(double linear, double slope) =>
        linear + Math.Clamp(slope, -MostCancelled * linear, Math.Max(0, FastestRate - linear));

    public bool Set(int mode, double[] rates)
    {
        if (builtFor[mode] is { } old && !Differ(old, rates))
        {
            return true;
        }

        double[] step = Mixing.TransposedStep(network, 1, (k, _, _) => 1 - rates[k]);
        if (MatrixPowers.Build(step, network.NodeCount, Negligible) is not { } built)
        {
            return false;
        }

        powers[mode] = built;
        builtFor[mode] = rates;
        return true;
    }
}
