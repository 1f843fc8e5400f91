using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>What one setting of a sweep came to. With several seeds, figures are means over them.</summary>
/// <param name="Number">Its place in the grid, from 0.</param>
/// <param name="Values">One for each key.</param>
/// <param name="Differences">This setting less its baseline, paired; null for a baseline.</param>
/// <param name="Proven">Whether every slot's plan is proven optimal.</param>
/// <param name="Gap">The share of the predicted cost that better plans could save at most; not a number for a whole day.</param>
public sealed record SweepSetting(
    int Number,
    IReadOnlyList<string> Values,
    double Riders,
    IReadOnlyDictionary<Indicator, ComparedFigure> Figures,
    IReadOnlyDictionary<Indicator, ComparedFigure>? Differences,
    bool Proven,
    double Gap,
    bool CutShort)
{
    public Horizon Horizon { get; init; }
}

/// <summary>Gathers what a sweep needs of one setting's results, so that the results themselves can go.</summary>
internal sealed class SettingTally(Horizon horizon, IReadOnlyList<Indicator> indicators)
{
    private readonly List<DayTotals> predicted = [];
    private readonly List<DayTotals> realized = [];
    private double slack;
    private bool proven = true;
    private bool cutShort;

    public void Add(Scenario scenario, JobResult made)
    {
        var (plan, result) = (new GeneralPlan(scenario, made.Plan), made.Simulation!);
        predicted.Add(DayTotals.Predicted(plan));
        realized.AddRange(result.Days.Count > 0
            ? result.Days.Select(day => DayTotals.Realized(plan, measure => day.Totals[measure]))
            : [DayTotals.Realized(plan, measure => result.Day[measure].Mean)]);
        slack += made.Plan.SlackIn(scenario);
        proven &= made.Plan.IsProven();
        cutShort |= made.Plan.IsCutShort();
    }

    public SweepSetting ToSetting(SweepGrid grid, int number, SettingTally baseline) => new(
        number,
        grid.ValuesOf(number),
        predicted.Average(day => day.Riders),
        indicators.ToDictionary(
            each => each, each => new ComparedFigure(each.Over(predicted).Average(), Estimate.Of(each.Over(realized)))),
        baseline == this ? null : indicators.ToDictionary(each => each, each => Less(baseline, each)),
        proven,
        horizon == Horizon.Day ? double.NaN : slack == 0 ? 0 : slack / predicted.Sum(day => day.Cost),
        cutShort)
    { Horizon = horizon };

    private ComparedFigure Less(SettingTally baseline, Indicator indicator) => new(
        indicator.Over(predicted).Average() - indicator.Over(baseline.predicted).Average(),
        Estimate.Of(indicator.Over(realized).Zip(indicator.Over(baseline.realized), (own, other) => own - other)));
}
