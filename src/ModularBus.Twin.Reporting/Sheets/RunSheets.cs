using ModularBus.Twin.Core;

namespace ModularBus.Twin.Reporting;

/// <summary>The page from which drivers and attendants work: <c>run-sheets.html</c>.</summary>
public static class RunSheets
{
    /// <summary>Where the report of a whole day looks for the sheets, in its own folder.</summary>
    internal const string FileName = "run-sheets.html";

    /// <summary>A sheet for each module that is used, each printed from a new page. It needs no other file.</summary>
    /// <param name="plan">Of either horizon. It has passed the plan check.</param>
    public static string Render(Scenario scenario, DayPlan plan)
    {
        var general = new GeneralPlan(scenario, plan);
        var days = ModuleDay.In(general);
        var lead = days.Count == 0 ? Blocks.Paragraph("No module runs in this plan, so there are no run sheets.") : Html.Join(
            Blocks.Paragraph("One sheet for each module. Printed, each starts on a new page, and this index is left out."),
            Caveats(general),
            DutyTable.Of(general, days, file: ""));
        return new Page(
            "Run sheets",
            scenario.Name,
            $"{Show.Date(scenario.Day)} · {Show.Count(days.Count, "module")} · {scenario.Day.Zone.Id} time",
            lead,
            [.. days.Select(day => new Section($"module-{day.Module}", $"Module {day.Module}", Sheet(general, day)))])
        {
            Styles = ["sheets.css"],
            HasContents = false,
        }.Render();
    }

    private static Html Caveats(GeneralPlan plan)
    {
        var refused = plan.Bookings.Count - plan.Journeys.DistinctBy(journey => journey.Booking).Count();
        return plan.Horizon == Horizon.Day && refused > 0
            ? Blocks.Notice(Html.Of(
                $"<b>{Show.Count(refused, "booking")} refused.</b> No sheet lists a booking that has no seat in the plan."))
            : Html.Empty;
    }

    private static Html Sheet(GeneralPlan plan, ModuleDay day)
    {
        var (scenario, lines) = (plan.Scenario, new SheetLines(plan, day));
        var wholeDay = plan.Horizon == Horizon.Day;
        string At(int seconds, Halt halt) =>
            $"{Show.Minute(scenario.Day, seconds)} at {scenario.Network.Stations[halt.Station].Name}";
        var note = wholeDay ? Html.Empty : Blocks.Note(
            "Riders sit in any module of a bus, so the sheets of coupled modules list the same riders."
            + (scenario.Fleet.CarryOver ? "" : " Each slot was given the whole fleet, so these routes may not join up."));
        return Html.Of($"""
            <p><b>{(wholeDay ? "Out" : "From")}</b> {At(day.Duty.StartSeconds, day.Halts[0])} ·
            <b>{(wholeDay ? "In" : "To")}</b> {At(day.Duty.EndSeconds, day.Halts[^1])} ·
            {Show.Count(day.Boardings, "rider")} ·
            {Show.Number(day.ServiceKm, 1)} km in service and {Show.Number(day.EmptyKm, 1)} empty</p>
            {note}<table class="sheet"><colgroup><col><col><col><col><col></colgroup><thead>
            <tr><th colspan="5"><b>Module {day.Module}</b> · {scenario.Name} · {Show.Date(scenario.Day)}</th></tr>
            <tr><th>Arrive</th><th>Stop</th><th>What to do</th><th>Leave</th><th>Aboard</th></tr></thead>
            <tbody>{day.Halts.Select((halt, index) => Row(plan, day.Module, halt, lines.At(index)))}</tbody></table>
            """);
    }

    private static Html Row(GeneralPlan plan, int module, Halt halt, Html lines)
    {
        var (day, station) = (plan.Scenario.Day, plan.Scenario.Network.Stations[halt.Station]);
        var arrives = halt.Before is null && halt.ArriveSeconds == halt.DepartSeconds ? default : Time(day, halt.ArriveSeconds);
        var leaves = halt.After is null ? default : Time(day, halt.DepartSeconds);
        var aboard = halt.After is null ? default : Html.Join(
            $"{halt.Riders}",
            Small(halt.Wheelchairs > 0 ? Show.Count(halt.Wheelchairs, "wheelchair") : null),
            Small(halt.Partners(module).Any() ? $"with {string.Join(" + ", halt.Partners(module))}" : null));
        var name = Html.Join(station.Name, station.Id == station.Name ? default : Html.Of($" <small>{station.Id}</small>"));
        return Html.Of($"<tr><td>{arrives}</td><th>{name}</th><td>{lines}</td><td>{leaves}</td><td>{aboard}</td></tr>\n");
    }

    private static Html Small(string? text) => text is null ? Html.Empty : Html.Of($"<small>{text}</small>");

    /// <summary>Plans are timed to the second, which is set small beside the minute.</summary>
    private static Html Time(ServiceDay day, int seconds)
    {
        var text = day.Format(seconds);
        var minuteEnds = text.IndexOf(':', StringComparison.Ordinal) + 3;
        return Html.Join(text[..minuteEnds], Small(text[minuteEnds..] is var rest and not ":00" ? rest : null));
    }
}
