namespace DiffusionLms.Model;

/// <summary>What a step says of itself.</summary>
/// <param name="Largest">The largest step that it was seen to take; null if that keeps growing.</param>
/// <param name="IsFixed">Whether it does not depend on the errors.</param>
/// <param name="Persists">Whether it stays above zero while the error is large.</param>
internal sealed record StepTraits(double? Largest, bool IsFixed, bool Persists);

/// <summary>What trying a step rule on many errors shows.</summary>
internal static class StepProbe
{
    private const int Updates = 256;

    /// <summary>Beyond this size, a step or an error belongs to a filter that has diverged.</summary>
    private const double Overflowing = 1e50;

    /// <summary>A largest step that grows by less than this factor has stopped growing.</summary>
    private const double Unchanged = 1.001;

    // The decades of error up to which a rule must be valid, and up to which its largest step is sought.
    private const int ValidDecades = 3;
    private const int FarDecades = 12;

    /// <summary>Refuses a rule that turns negative or undefined on plain runs of errors.</summary>
    public static StepRule Checked(StepRule rule, double mu)
    {
        Explore(rule, mu, ValidDecades, Updates, mustBeValid: true);
        return rule;
    }

    public static StepTraits TraitsOf(StepRule rule, double mu)
    {
        Steps near = Explore(rule, mu, FarDecades - ValidDecades, 8 * Updates, mustBeValid: false);
        Steps far = Explore(rule, mu, FarDecades, 16 * Updates, mustBeValid: false);
        bool isBounded = far.Largest <= Unchanged * near.Largest && far.Largest < Overflowing;
        return new StepTraits(
            isBounded ? far.Largest : null,
            IsFixed: false,
            Persists: far.AtLargestError > 0 && Unchanged * far.AtLargestError >= near.AtLargestError
        );
    }

    /// <summary>Throws if the next step is negative, or is undefined though the filter has not diverged.</summary>
    public static double Require(StepRule rule, double step, double error, double next) =>
        next >= 0 || !(step + Math.Abs(error) < Overflowing)
            ? next
            : throw Refusal.OfRun(
                Invariant(
                    $"{rule} turns a step of {step:G3} into {next:G3} when e = {error:G3}. A step must be a "
                        + $"number, 0 or more; put the rule inside max(0, …)."
                )
            );

    /// <summary>Holds each error for some updates, and now and then tries the others, and those between.</summary>
    private static Steps Explore(StepRule rule, double mu, int decades, int updates, bool mustBeValid)
    {
        double[] errors =
        [
            0,
            .. from power in Enumerable.Range(-3, decades + 4)
            from sign in Enumerable.Range(0, 2)
            select (1 - (2 * sign)) * Math.Pow(10, power),
        ];
        double[] mus = [.. errors.Select(_ => mu)];
        double[] steps = [.. mus];
        var next = new double[errors.Length];
        double largest = mu;
        void Try(double[] these)
        {
            rule.Evaluate(steps, these, mus, next);
            for (int j = 0; j < next.Length; j++)
            {
                double step = mustBeValid ? Require(rule, steps[j], these[j], next[j]) : next[j];
                largest = step > largest ? step : largest;
            }
        }

        for (int update = 1; update <= updates; update++)
        {
            for (int turn = 1; turn < errors.Length && int.IsPow2(update); turn++)
            {
                double between = mustBeValid ? 1 : Math.Pow(10, (double)turn / errors.Length);
                double[] others = [.. errors[turn..], .. errors[..turn]];
                Try([.. others.Select(error => between * error)]);
            }

            Try(errors);
            next.CopyTo(steps, 0);
        }

        return new Steps(largest, Math.Min(steps[^1], steps[^2]));
    }

    private sealed record Steps(double Largest, double AtLargestError);
}
