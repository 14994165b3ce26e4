namespace DiffusionLms.Analysis.Agreement;

/// <summary>
/// One way to take a user's curve: what it measures, and whether each point precedes its update or follows it.
/// </summary>
internal sealed record Interpretation(CurveQuantity Quantity, bool PrecedesUpdate)
{
    /// <summary>The likeliest first. Scripts record e² as they form it, before the update.</summary>
    public static IEnumerable<Interpretation> All(Scenario scenario, CurveQuantity? stated) =>
        from quantity in stated is { } only ? [only] : Enum.GetValues<CurveQuantity>()
        where
            quantity != CurveQuantity.NormalizedMsd
            || stated is not null
            || scenario.System.Stages.All(stage => stage.Energy > 0)
        from precedes in new[] { quantity == CurveQuantity.Mse, quantity != CurveQuantity.Mse }
        where !precedes || scenario.KeepEvery == 1
        select new Interpretation(quantity, precedes);

    /// <summary>The curve on our own points and scale.</summary>
    public Observation Apply(LearningCurve curve, Scenario scenario, int trials)
    {
        int lag = PrecedesUpdate ? 1 : 0;
        List<int> points = [];
        List<double> values = [];
        foreach ((int index, double value) in curve.Indexes.Zip(curve.Msd))
        {
            // Before the first update on a system, a script measures against it what we measure against the last.
            SystemStage stage = scenario.System.Stages[scenario.System.StageAt(index)];
            if (PrecedesUpdate && index == stage.Start)
            {
                continue;
            }

            points.Add((index - lag) / scenario.KeepEvery);
            values.Add(Quantity == CurveQuantity.NormalizedMsd ? value * stage.Energy : value);
        }

        return new Observation([.. points], values, trials);
    }
}
