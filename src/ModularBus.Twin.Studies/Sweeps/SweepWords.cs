using ModularBus.Twin.Core;
using static System.FormattableString;

namespace ModularBus.Twin.Studies;

/// <summary>A sweep in sentences, which the terminal, the JSON document and the page share.</summary>
public static class SweepWords
{
    private const int MostValuesTold = 4;

    /// <summary>How the compared key's values stand to its baseline in realized cost.</summary>
    public static string Verdict(Sweep sweep)
    {
        var grid = sweep.Grid;
        var values = sweep.Settings.Where(setting => setting.Differences is not null)
            .GroupBy(setting => setting.Values[grid.ComparedAxis])
            .ToList();
        if (values.Count == 0)
        {
            return Invariant($"With {grid.Baseline}, the realized cost is at least {sweep.Cheapest.Figures[Indicator.Cost].Realized.Mean:N2}.");
        }

        var told = values.OrderBy(value => value.Average(setting => CostOf(setting).Realized.Mean))
            .Take(MostValuesTold)
            .ToHashSet();
        var which = told.Count < values.Count ? $" (the best {told.Count} of {values.Count} values)" : "";
        var findings = values.Where(told.Contains).Select(value => $"{value.Key} {Standing(sweep, [.. value])}");
        return $"In realized cost against {grid.Baseline}{which}: {string.Join("; ", findings)}.";
    }

    /// <summary>What the intervals leave out.</summary>
    public static IEnumerable<string> Caveats(Sweep sweep)
    {
        if (sweep is { HasWholeDays: true, HasSlots: true })
        {
            yield return "The two horizons count cost differently: a whole day's includes empty km, the modules used and riders' "
                + "waiting, and a slot plan's does not. A slot plan also promises no times.";
        }

        var unproven = sweep.Settings.Where(setting => setting is { Proven: false, Horizon: Horizon.Slot }).ToList();
        var sampled = sweep.Scenario.Transfers.Draws != Draws.Exact || sweep.Grid.Axes.Any(axis => axis.Key == "transfers.draws");
        if (sweep.Options.Seeds == 1 && (sampled || unproven.Count > 0 || sweep.HasWholeDays))
        {
            yield return "The intervals hold for these plans. To cover the luck of the planner's draws and search as well, add --seeds 10.";
        }

        if (unproven.Count > 0)
        {
            yield return Invariant(
                $"In {unproven.Count:N0} of {sweep.Settings.Count:N0} settings the plans are not proven optimal ")
                + Invariant($"(the widest gap is {unproven.Max(setting => setting.Gap) * 100:0.0}%), so small differences may be search noise.");
        }

        if (sweep.HasWholeDays)
        {
            yield return "A whole-day plan has no lower bound, so small differences may be search noise.";
        }

        if (sweep.Settings.Any(setting => setting.CutShort))
        {
            yield return "The time limit cut some plans short, so another run may give other figures.";
        }
    }

    private static ComparedFigure CostOf(SweepSetting setting) => setting.Differences![Indicator.Cost];

    private static string Standing(Sweep sweep, List<SweepSetting> settings)
    {
        var changes = settings.ConvertAll(setting => CostOf(setting).Realized);
        if (sweep.Options is { Seeds: 1, Replications: < Discrepancies.FewestDays })
        {
            return Invariant(
                $"differs by {changes.Average(change => change.Mean):+#,0.00;-#,0.00;0.00}, on too few days to judge");
        }

        var lower = changes.Count(change => change.High < -Discrepancies.Rounding);
        var higher = changes.Count(change => change.Low > Discrepancies.Rounding);
        return changes switch
        {
            _ when changes.All(change => Math.Abs(change.Mean) + change.Sd < Discrepancies.Rounding) => "makes no difference",
            [var only] when lower == 1 => Invariant($"saves {-only.Mean:N2} ({-only.High:N2} to {-only.Low:N2})"),
            [var only] when higher == 1 => Invariant($"adds {only.Mean:N2} ({only.Low:N2} to {only.High:N2})"),
            [var only] => Invariant($"makes no clear difference ({only.Low:N2} to {only.High:N2})"),
            _ => Invariant($"differs by {changes.Average(change => change.Mean):+#,0.00;-#,0.00;0.00} on average, ")
                + Invariant($"and is clearly lower in {lower} and higher in {higher} of {changes.Count} settings"),
        };
    }
}
