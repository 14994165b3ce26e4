namespace DiffusionLms.Model;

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

    /// <summary>The largest step that the rule was seen to give, or null if it keeps growing.</summary>
    public static double? Largest(StepRule rule, double mu)
    {
        double near = Explore(rule, mu, FarDecades - ValidDecades, 8 * Updates, mustBeValid: false);
        double far = Explore(rule, mu, FarDecades, 16 * Updates, mustBeValid: false);
        return far <= Unchanged * near && far < Overflowing ? far : null;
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

    /// <summary>
    /// Holds each error for some updates, and now and then tries the others. Returns the largest step.
    /// </summary>
    private static double Explore(StepRule rule, double mu, int decades, int updates, bool mustBeValid)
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
                Try([.. errors[turn..], .. errors[..turn]]);
            }

            Try(errors);
            next.CopyTo(steps, 0);
        }

        return largest;
    }
}
