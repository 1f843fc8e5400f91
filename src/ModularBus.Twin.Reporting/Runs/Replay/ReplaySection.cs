using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Reporting;

/// <summary>The map and controls on which <c>replay.js</c> plays one simulated day.</summary>
internal static class ReplaySection
{
    // A larger day would make the page too large to send, and its events too many to hold.
    private const int MostStops = 40_000;
    private const int MostRiders = 500_000;
    private const int NamesOnDenseMap = 10;

    private static readonly int[] Speeds = [30, 60, 180, 600, 1800];

    public static Section? Of(RunFacts facts, int replication)
    {
        if (facts.Mean(Measure.Riders) > MostRiders
            || facts.Slots.Sum(slot => slot.Buses.Sum(bus => bus.Stops.Count)) > MostStops)
        {
            return new Section("replay", "Replay", Blocks.Paragraph(
                $"This day is too large to replay: the limits are {Show.Number(MostStops)} timetabled stops and {Show.Number(MostRiders)} "
                + "riders. Run fewer slots to watch them, or use --trace for a table of the day's events."));
        }

        var trace = facts.Run.Trace(replication);
        var data = ReplayData.Of(facts, trace);
        if (data.Trips.Count == 0 || facts.Busiest is not { } busiest)
        {
            return null;
        }

        var (start, end) = data.Span;

        // It opens on the busiest slot's first transfer, so that the still picture says something.
        var slot = busiest.Seconds;
        var transfers = trace.Events.Where(entry => entry.SlotSeconds == slot && entry.Kind == TraceEventKind.Transfer);
        var opening = Math.Clamp(transfers.Select(entry => entry.Seconds).FirstOrDefault(slot) + 60, start, end);
        var speeds = Speeds.Select(speed => Html.Of(
            $"""<option value="{speed}"{Html.Flag("selected", speed == 60)}>{speed}× speed</option>"""));
        return new Section("replay", "Replay", Html.Of($"""
            <p>Simulated day {replication}, as it happened: {Summary(trace)}</p>
            <noscript>{Blocks.Notice("The replay needs JavaScript. Open this file in a browser.")}</noscript>
            <div class="controls"><button id="replay-play" class="primary">Play</button><span id="replay-clock"></span>
            <input id="replay-time" type="range" aria-label="Time of day" min="{start}" max="{end}" value="{opening}">
            <select id="replay-speed" aria-label="Speed">{speeds}</select></div>
            <div class="beside"><div>{Stage(facts)}
            <p class="legend"><span><span class="flag transfer">⇄</span> transfers</span><span><span class="flag refusal">✕</span> refusals</span>
            <span><span class="flag trouble">!</span> trouble</span></p>
            </div><div><dl class="tiles">{Counter("buses", "Buses running")}{Counter("aboard", "Riders aboard")}
            {Counter("transfers", "Transfers so far")}{Counter("refusals", "Refusals so far")}</dl>
            <select id="replay-trouble" aria-label="Go to trouble" hidden></select>
            <ol id="replay-log" aria-label="Latest events"></ol></div></div>
            {Blocks.Note(Key(facts))}
            {Html.Json("replay-data", data)}
            """));
    }

    private static string Summary(DayTrace trace)
    {
        long Total(Measure measure) => (long)trace.Totals.Totals[measure];
        return $"{Show.Number(Total(Measure.Served))} of {Show.Count(Total(Measure.Riders), "rider")} delivered, with "
            + $"{Show.Count(Total(Measure.Transfers), "transfer")} and {Show.Count(Total(Measure.Offers) - Total(Measure.Accepted), "refusal")}.";
    }

    private static string Key(RunFacts facts) =>
        "Each box is a module, filled by its riders. Where there is room, a label gives the bus's number, in colour, and its load. "
        + "Small grey boxes run empty. "
        + (facts.Slots.Any(slot => facts.Plan.OffersIn(slot.Index) == OfferKind.Advance && slot.Result.Transfers.Count > 0)
            ? "A refusal in advance appears at the slot time, where the change would have been. "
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
