using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

internal enum FigureUnit
{
    Number,
    Share,
    Money,
}

/// <summary>How the second of two plans stands to the first by one figure.</summary>
internal enum Finding
{
    /// <summary>Equal on every day.</summary>
    Same,

    /// <summary>The 95% interval of the difference holds 0, or a single day gives none.</summary>
    Unclear,
    Better,
    Worse,

    /// <summary>It differs, and neither way is better.</summary>
    Differs,
}

/// <summary>One figure of two plans that met the same simulated days.</summary>
/// <param name="Name">Its name in JSON.</param>
/// <param name="Difference">After less before, day for day.</param>
internal sealed record PairedFigure(
    string Name, string Title, FigureUnit Unit, double Before, double After, Estimate Difference, Finding Finding)
{
    private const double Rounding = 1e-9;

    /// <summary>All that the two have in common. A slot plan promises no times, so it has no share of promises kept.</summary>
    public static IReadOnlyList<PairedFigure> Of(
        (GeneralPlan Plan, SimulationResult Result) before, (GeneralPlan Plan, SimulationResult Result) after)
    {
        static double[] Daily(SimulationResult result, Func<Func<Measure, double>, double> value) =>
            [.. result.Days.Select(day => value(measure => day.Totals[measure]))];
        static List<DayTotals> Totals((GeneralPlan Plan, SimulationResult Result) side) =>
            [.. side.Result.Days.Select(day => DayTotals.Realized(side.Plan, measure => day.Totals[measure]))];
        var (old, now) = (Totals(before), Totals(after));
        PairedFigure? Shared(Indicator indicator, int good, FigureUnit unit = FigureUnit.Number) =>
            Pair(indicator.Name, indicator.Title, indicator.IsShare ? FigureUnit.Share : unit, good, indicator.Over(old), indicator.Over(now));
        PairedFigure? Own(string name, string title, FigureUnit unit, Func<GeneralPlan, Func<Measure, double>, double> value) => Pair(
            name,
            title,
            unit,
            good: -1,
            Daily(before.Result, total => value(before.Plan, total)),
            Daily(after.Result, total => value(after.Plan, total)));

        PairedFigure?[] figures =
        [
            Own("operatorPays", "Operator pays", FigureUnit.Money, (plan, total) => Comparison.OperatorPays(plan.Scenario.Costs, plan.Horizon, total)),
            Shared(Indicator.Served, good: 1),
            Shared(Indicator.PromisesKept, good: 1),
            Own("modulesNeeded", "Modules needed", FigureUnit.Number, (plan, _) => plan.Duties.Count + plan.Scenario.Operations.StandbyModules),
            Shared(Indicator.ServiceRate, good: 1),
            Shared(Indicator.WaitMinutes, good: -1),
            Shared(Indicator.InVehicleMinutes, good: -1),
            Pair("lateness", "Lateness, min", FigureUnit.Number, -1, Lateness(before.Result), Lateness(after.Result)),
            Shared(Indicator.Transfers, good: 0),
            Shared(Indicator.TotalKm, good: -1),
            Shared(Indicator.Cost, good: WeighAlike(before.Plan, after.Plan) ? -1 : 0, FigureUnit.Money),
        ];
        return [.. figures.OfType<PairedFigure>()];
    }

    /// <summary>Whether the system costs of two plans count the same things at the same values.</summary>
    public static bool WeighAlike(GeneralPlan one, GeneralPlan other) =>
        one.Horizon == other.Horizon && one.Scenario.Costs with { Currency = null } == other.Scenario.Costs with { Currency = null };

    public string Spell(double value, CostSettings costs) => Unit switch
    {
        FigureUnit.Money => costs.Money(value, beside: Math.Max(Before, After)),
        FigureUnit.Share => $"{value:0.0%}",
        _ => Math.Abs(value) < 1000 ? $"{value:0.##}" : $"{value:N1}",
    };

    /// <summary>A difference of shares is in percentage points.</summary>
    public string SpellDifference(double value, CostSettings costs) => Unit switch
    {
        FigureUnit.Money => costs.Money(value, signed: true),
        FigureUnit.Share => $"{100 * value:+0.00;−0.00;0} pt",
        _ => $"{value:+#,0.##;−#,0.##;0}",
    };

    /// <summary>Empty where the difference is the same on every day.</summary>
    public string SpellInterval(CostSettings costs) => Difference.High - Difference.Low > Rounding
        ? $"{SpellDifference(Difference.Low, costs)} to {SpellDifference(Difference.High, costs)}"
        : "";

    private static double[] Lateness(SimulationResult result) => [.. result.Days.Select(day => day.Lateness95Minutes)];

    /// <param name="good">1 where more is better, -1 where less is, and 0 where neither is.</param>
    private static PairedFigure? Pair(string name, string title, FigureUnit unit, int good, double[] before, double[] after)
    {
        var difference = Estimate.Of(after.Zip(before, (now, then) => now - then));
        var finding = Math.Abs(difference.Mean) + difference.Sd < Rounding ? Finding.Same
            : before.Length == 1 || (difference.Low <= 0 && difference.High >= 0) ? Finding.Unclear
            : good == 0 ? Finding.Differs
            : good * difference.Mean > 0 ? Finding.Better
            : Finding.Worse;
        return double.IsFinite(difference.Mean) ? new(name, title, unit, before.Average(), after.Average(), difference, finding) : null;
    }
}
