using ModularBus.Twin.Core;

namespace ModularBus.Twin.Reporting;

/// <summary>Duties against the clock, a row for each module. <c>timeline.js</c> says what lies under the pointer.</summary>
internal static class Timeline
{
    // More would make the page too large to send.
    private const int MostRows = 500;
    private const int MostHalts = 80_000;

    // More joins than this for each row would hide the bars, so they are marked only when zoomed in.
    private const int JoinsInRow = 3;

    private const int RowsInView = 30;

    public static Html Of(GeneralPlan plan, IReadOnlyList<ModuleDay> all)
    {
        var halts = 0;
        var days = all.Take(MostRows).TakeWhile((day, row) => (halts += day.Halts.Count) <= MostHalts || row == 0).ToList();
        var (first, last) = (days.Min(day => day.Duty.StartSeconds), days.Max(day => day.Duty.EndSeconds));
        Scale Clock(int ticks) => Axis.Clock(plan.Scenario.Day, mostTicks: ticks).Fit(first, last);
        var (coarse, fine) = (Clock(18), Clock(80));
        var marks = new TimelineMarks(plan, days);
        var crowded = days.Sum(day => day.Halts.Count(halt => halt.Joining(day.Module).Any())) > JoinsInRow * days.Count;
        var height = days.Count * TimelineMarks.RowHeight;
        var rowPixels = days.Count switch { <= 8 => 36, <= 24 => 26, _ => 18 };
        var caption = (days.Count < all.Count ? $"The first {days.Count} of {all.Count} modules" : "A row for each module")
            + (days.Count > RowsInView ? $", as timetabled: scroll for all {days.Count}. " : ", as timetabled. ")
            + $"Blue is the share of {(plan.Horizon == Horizon.Day ? "the module's" : "the bus's")} seats that are taken. "
            + (crowded ? "Zoom in to see where modules couple and part. " : "")
            + "Point at a bar, or tap it, to read it.";
        return Html.Of($"""
            <figure class="timeline{(crowded ? " crowded-joins" : "")}" style="--row:{rowPixels}px">{marks.Legend.ToHtml()}
            <label><input type="checkbox"> Zoom in</label>
            <div class="scroll" tabindex="0" role="img" aria-label="What each module does through the day"><div class="board">
            <div class="corner">Module</div><div class="hours">{Ticks(coarse, "coarse")}{Ticks(fine, "fine")}</div>
            <div class="rows">{days.Select(day => Html.Of($"<div>{day.Module}</div>"))}</div>
            <svg viewBox="{coarse.Start:0} 0 {coarse.End - coarse.Start:0} {height}" preserveAspectRatio="none"
            style="height:{days.Count * rowPixels}px">{Grid(coarse, "coarse", height)}{Grid(fine, "fine", height)}
            {marks.ToHtml()}</svg></div></div>
            <div class="tip" role="tooltip" hidden></div><figcaption>{caption}</figcaption></figure>
            {Html.Json("timeline-data", new
        {
            Names = plan.Scenario.Network.Stations.Select(station => station.Name),
            ClockShifts = ClockShift.In(plan.Scenario.Day, last),
            Rows = days.Select(day => new { day.Module, Halts = Tips(day) }),
        })}
            """);
    }

    private static IEnumerable<Html> Ticks(Scale scale, string kind) => scale.Ticks.Select(
        tick => Html.Of($"""<span class="{kind}" style="left:{scale.Share(tick.Value):0.###%}">{tick.Label}</span>"""));

    private static Html Grid(Scale scale, string kind, int height) =>
        Html.Of($"""<path class="grid {kind}" d="{scale.Ticks.Select(tick => Html.Of($"M{tick.Value} 0v{height}"))}"/>""");

    /// <summary>
    /// Each halt is its station, the seconds since the last was left, the seconds of the stay, and the riders on leaving: -1 on
    /// an empty run and -2 where none follows. Its partners on leaving, and what else happens there, follow where there are any.
    /// </summary>
    private static IEnumerable<object[]> Tips(ModuleDay day) => day.Halts.Select((halt, index) =>
    {
        object[] figures =
        [
            halt.Station,
            halt.ArriveSeconds - (index == 0 ? 0 : day.Halts[index - 1].DepartSeconds),
            halt.DepartSeconds - halt.ArriveSeconds,
            halt.LeavesInService ? halt.Riders : halt.LeavesEmpty ? -1 : -2,
        ];
        var partners = string.Join(" + ", halt.Partners(day.Module));
        var note = (halt.Parting(day.Module).Any() ? $"Parts from {DutyWords.Modules(halt.Parting(day.Module))}. " : "")
            + (halt.Pause is { } pause ? $"{DutyWords.Name(pause)}. " : "")
            + (halt.Joining(day.Module).Any() ? $"Couples with {DutyWords.Modules(halt.Joining(day.Module))}." : "");
        return note.Length > 0 ? [.. figures, partners, note.TrimEnd()] : partners.Length > 0 ? [.. figures, partners] : figures;
    });
}
