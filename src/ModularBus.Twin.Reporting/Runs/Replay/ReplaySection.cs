using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Reporting;

/// <summary>The map and controls on which <c>replay.js</c> plays one simulated day.</summary>
internal static class ReplaySection
{
    // A larger day would make the page too large to send.
    private const int MostStops = 40_000;

    // Of a whole day with more, the busiest stretch is shown.
    private const int MostMarks = 60_000;
    private const int NamesOnDenseMap = 10;

    private static readonly int[] Speeds = [30, 60, 180, 600, 1800];

    public static Section? Of(RunFacts facts, int replication)
    {
        if (!facts.CanTrace || (!facts.IsWholeDay && facts.Slots.Sum(slot => slot.Buses.Sum(bus => bus.Stops.Count)) > MostStops))
        {
            var riders = Show.Count(RunFacts.MostRidersTraced, "rider");
            return new Section("replay", "Replay", Blocks.Paragraph(facts.IsWholeDay
                ? $"This day is too large to replay: the limit is {riders}. Use --trace for a table of the day's events."
                : $"This day is too large to replay: the limits are {Show.Number(MostStops)} timetabled stops and {riders}. "
                    + "Run fewer slots to watch them, or use --trace for a table of the day's events."));
        }

        var trace = facts.Trace(replication);
        var data = facts.IsWholeDay ? ReplayData.Of(facts, trace).Busiest(MostMarks) : ReplayData.Of(facts, trace);
        if (data.Trips.Count == 0 || facts.Busiest is not { } busiest)
        {
            return null;
        }

        var (start, end) = data.Span;
        var opening = Math.Clamp(Opening(facts, trace, data, busiest.Seconds), start, end);
        var part = data.Part is null ? Html.Empty : Blocks.Note(
            "The whole day would make this page too large, so it holds the busiest part: "
            + $"{Show.Minute(facts.Scenario.Day, start)} to {Show.Minute(facts.Scenario.Day, end)}. "
            + "Use --trace for a table of all the day's events.");
        var counters = facts.IsWholeDay
            ? Html.Join(Counter("delivered", "Delivered so far"), Counter("empty", "Running empty"))
            : Html.Join(Counter("transfers", "Transfers so far"), Counter("refusals", "Refusals so far"));
        var speeds = Speeds.Select(speed => Html.Of(
            $"""<option value="{speed}"{Html.Flag("selected", speed == 60)}>{speed}× speed</option>"""));
        return new Section("replay", "Replay", Html.Of($"""
            <p>Simulated day {replication}, as it happened: {Summary(facts, trace)}</p>{part}
            <noscript>{Blocks.Notice("The replay needs JavaScript. Open this file in a browser.")}</noscript>
            <div class="controls"><button id="replay-play" class="primary">Play</button><span id="replay-clock"></span>
            <input id="replay-time" type="range" aria-label="Time of day" min="{start}" max="{end}" value="{opening}">
            <select id="replay-speed" aria-label="Speed">{speeds}</select></div>
            <div class="beside"><div>{Stage(facts)}
            <p class="legend">{Flags(facts, data)}</p>
            </div><div><dl class="tiles">{Counter("buses", "Buses running")}{Counter("aboard", "Riders aboard")}{counters}</dl>
            <select id="replay-trouble" aria-label="Go to trouble" hidden></select>
            <ol id="replay-log" aria-label="Latest events"></ol></div></div>
            {Blocks.Note(Key(facts))}
            {data.ToHtml(facts)}
            """));
    }

    /// <summary>Just after the busiest slot's first transfer or coupling, so that the still picture says something.</summary>
    private static int Opening(RunFacts facts, DayTrace trace, ReplayData data, int slot) => facts.IsWholeDay
        ? data.Events.FirstOrDefault(entry => entry.Kind == "couple" && entry.Seconds >= slot)?.Seconds + 60
            ?? data.Counts.MaxBy(count => count[1])?[0] + 30 ?? slot
        : trace.Events.Where(entry => entry.SlotSeconds == slot && entry.Kind == TraceEventKind.Transfer)
            .Select(entry => entry.Seconds).FirstOrDefault(slot) + 60;

    private static string Summary(RunFacts facts, DayTrace trace)
    {
        long Total(Measure measure) => (long)trace.Totals.Totals[measure];
        var transfers = Show.Count(Total(Measure.Transfers), "transfer");
        var rest = facts.IsWholeDay
            ? $"{Show.Number(Total(Measure.PromiseKept))} within their promise{(facts.HasTransfers ? $", with {transfers}" : "")}"
            : $"with {transfers} and {Show.Count(Total(Measure.Offers) - Total(Measure.Accepted), "refusal")}";
        return $"{Show.Number(Total(Measure.Served))} of {Show.Count(Total(Measure.Riders), "rider")} delivered, {rest}.";
    }

    private static IEnumerable<Html> Flags(RunFacts facts, ReplayData data) =>
        from flag in new (string Kind, string Mark, string Meaning)[]
        {
            ("couple", "+", "modules couple"),
            ("part", "−", "modules part"),
            ("transfer", "⇄", "transfers"),
            ("refusal", "✕", facts.IsWholeDay ? "declined transfers" : "refusals"),
            ("trouble", "!", "trouble"),
        }
        where facts.IsWholeDay ? data.Events.Any(entry => entry.Kind == flag.Kind) : flag.Kind is not ("couple" or "part")
        select Html.Of($"""<span><span class="flag {flag.Kind}">{flag.Mark}</span> {flag.Meaning}</span>""");

    private static string Key(RunFacts facts) =>
        "Each box is a module, filled by its riders. Where there is room, a label gives "
        + (facts.IsWholeDay
            ? "the modules' numbers, in colour, and their load. Small boxes run empty, and round ones stand between two runs. "
            : "the bus's number, in colour, and its load. Small grey boxes run empty. ")
        + (facts.Slots.Any(slot => facts.Plan.OffersIn(slot.Index) == OfferKind.Advance && slot.Result.Transfers.Count > 0)
            ? facts.IsWholeDay
                ? "A declined transfer appears before the ride, where the change would have been. "
                : "A refusal in advance appears at the slot time, where the change would have been. "
            : "")
        + Map.Caveat(facts.Scenario.Network, facts.Layout);

    private static Html Counter(string id, string label) => Html.Of($"""<div><dt>{label}</dt><dd><b id="replay-{id}"></b></dd></div>""");

    private static Html Stage(RunFacts facts)
    {
        var calls = facts.Slots.SelectMany(slot => slot.Buses).SelectMany(bus => bus.Stops).ToLookup(stop => stop.Station);
        var stations = Enumerable.Range(0, facts.Layout.Stations.Count)
            .OrderByDescending(station => calls[station].Count())
            .ToList();
        var map = new Map(facts.Scenario.Network, facts.Layout);
        map.Stations(Palette.Grey, stations);
        var named = Map.IsDense(facts.Layout) ? stations[..NamesOnDenseMap] : stations;
        return map.ToHtml("Buses moving on the network", named, Html.Of($"""<div id="replay-stage"></div>"""));
    }
}
