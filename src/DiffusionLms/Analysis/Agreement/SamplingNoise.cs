using DiffusionLms.MonteCarlo;
using MathNet.Numerics.Distributions;

namespace DiffusionLms.Analysis.Agreement;

/// <summary>The chance of a false alarm in one stretch, and the standard errors that leave it on both sides.</summary>
internal sealed record Significance(double Chance, double Quantile)
{
    /// <summary>With more degrees of freedom, Student's t is as good as normal.</summary>
    private const int MostFreedom = 1000;

    /// <summary>
    /// By way of the beta distribution, since Math.NET's own inverse fails in the tails of very few trials.
    /// </summary>
    public static Significance Of(double chance, int trials)
    {
        double freedom = Math.Clamp(trials - 1, 1, MostFreedom);
        return new Significance(chance, Math.Sqrt(freedom * ((1 / Beta.InvCDF(freedom / 2, 0.5, chance)) - 1)));
    }
}

/// <summary>What chance allows in one stretch, in dB.</summary>
/// <param name="Usual">The gap that sampling explains. It measures how coarse the comparison is.</param>
/// <param name="Most">The gap that rare trials could explain, on this gap's side. It may be infinite.</param>
/// <param name="IsInDoubt">Whether rare trials keep the stretch from counting as agreement.</param>
internal sealed record SamplingError(double Usual, double Most, bool IsInDoubt)
{
    public static readonly SamplingError None = new(0, 0, IsInDoubt: false);
}

/// <summary>How far a mean over trials can stray in one stretch.</summary>
/// <param name="block">Our own trials there.</param>
/// <param name="ownError">The relative standard error of our mean over the observed points.</param>
/// <param name="trials">The trials behind the observed curve.</param>
/// <param name="doubts">Where rare trials may carry the mean.</param>
/// <param name="level">The chance of a false alarm.</param>
internal sealed class SamplingNoise(
    Scatter block,
    double ownError,
    double trials,
    TailDoubts doubts,
    Significance level
)
{
    /// <summary>A tail that is in doubt may reach this many times as far, in dB, as a lognormal's.</summary>
    private const double HeavierTail = 2;

    private double Error => ownError * Math.Sqrt(block.Trials / trials);

    /// <summary>That of the mean of fewer trials, ours or the observed.</summary>
    private double Skewness =>
        block.RelativeError > 0 ? block.Skewness * Math.Max(Error, ownError) / block.RelativeError : block.Skewness;

    private bool IsSkewed => !(Skewness <= Scatter.MostSkewness) || doubts.Cover(block.Stretch, trials);

    /// <summary>For the gap of a true curve over the observed sample.</summary>
    public SamplingError AgainstTruth(double gap)
    {
        double usual = InDecibels(Error);

        // Unseen trials only ever leave a mean low, so a sample that stands above the truth has no such excuse.
        if (!(gap > 0))
        {
            return new SamplingError(usual, usual, IsSkewed);
        }

        // The quantile t of a mean with skewness s moves out by s(2t² + 1)/6 (Johnson, 1978).
        double t = level.Quantile;
        double shift = Skewness * ((2 * t * t) + 1) / 6;
        return new SamplingError(usual, IsSkewed ? double.PositiveInfinity : usual * (1 + (shift / t)), IsSkewed);
    }

    /// <summary>
    /// For the gap of our sample over the observed one. Both read low alike, but either may hold a rare trial.
    /// </summary>
    public SamplingError BetweenSamples(double gap)
    {
        double usual = double.Hypot(InDecibels(double.Hypot(Error, ownError)), OneRareTrial());
        if (doubts.IsUnbounded(block.Stretch))
        {
            return new SamplingError(usual, double.PositiveInfinity, IsInDoubt: true);
        }

        bool isWary = gap > 0 ? IsSkewed : doubts.Cover(block.Stretch, block.Trials);
        return new SamplingError(usual, isWary ? HeavierTail * usual : usual, isWary && Math.Abs(gap) > usual);
    }

    /// <summary>How far the largest of a sample's lognormal trials can lift its mean.</summary>
    private double OneRareTrial()
    {
        double count = Math.Min(trials, block.Trials);
        double variance = Math.Max(
            doubts.LogVariance(block.Stretch),
            Math.Log(1 + (block.Trials * ownError * ownError))
        );
        double deviations = -Normal.InvCDF(0, 1, level.Chance / count);
        double largest = Math.Exp((deviations * Math.Sqrt(variance)) - (variance / 2));
        return double.IsNaN(largest)
            ? double.PositiveInfinity
            : Wording.ToDecibels(1 + (Math.Max(largest - 1, 0) / count));
    }

    /// <summary>One trial has no standard error, and so allows any gap.</summary>
    private double InDecibels(double error) =>
        double.IsNaN(error) ? double.PositiveInfinity : level.Quantile * Wording.ErrorInDecibels(error);
}
