using ModularBus.Twin.Core;

namespace ModularBus.Twin.Reporting;

/// <summary>Every duty in one line, with a link to its run sheet.</summary>
internal static class DutyTable
{
    /// <param name="file">The file of the run sheets; empty on that page itself.</param>
    public static Html Of(GeneralPlan plan, IReadOnlyList<ModuleDay> days, string file)
    {
        Html At(int seconds, Halt halt) => Html.Of(
            $"{Show.Minute(plan.Scenario.Day, seconds)}<small>{plan.Scenario.Network.Stations[halt.Station].Name}</small>");
        var table = Table.Of("Duties", days)
            .Text("Run sheet", day => Html.Of($"""<a href="{file}#module-{day.Module}">Module&nbsp;{day.Module}</a>"""))
            .Text("Starts", day => At(day.Duty.StartSeconds, day.Halts[0]))
            .Text("Ends", day => At(day.Duty.EndSeconds, day.Halts[^1]))
            .Number("Stops", day => Show.Number(day.Halts.Count))
            .Number(plan.Horizon == Horizon.Day ? "Riders" : "Riders of its buses", day => Show.Number(day.Boardings))
            .Number("Km in service", day => Show.Number(day.ServiceKm, 1))
            .Number("Empty km", day => Show.Number(day.EmptyKm, 1));
        (string Heading, Func<ModuleDay, int> Count)[] extras =
        [
            ("Couplings", day => day.Halts.Count(halt => halt.Joining(day.Module).Any())),
            ("Breaks", day => day.Duty.Pauses.Count(pause => pause.IsBreak)),
            ("Recharges", day => day.Duty.Pauses.Count(pause => pause.IsRecharge)),
        ];
        foreach (var (heading, count) in extras.Where(extra => days.Any(day => extra.Count(day) > 0)))
        {
            table.Number(heading, day => Show.Number(count(day)));
        }

        return table.ToHtml();
    }
}
