namespace DiffusionLms;

/// <summary>
/// The proportionate gain of IPNLMS (Benesty and Gay, 2002): G_m = Even + Share · |w_m| / (2‖w‖₁ + Offset).
/// </summary>
internal sealed record Proportion(double A)
{
    public const double Offset = 0.001;

    public double Even => (1 - A) / 2;

    public double Share(int taps) => taps * (1 + A);

    /// <summary>The gain on a weight of this size, where ‖w‖₁ is the total.</summary>
    public double Gain(double size, double total, int taps) => Even + (Share(taps) * size / ((2 * total) + Offset));
}
