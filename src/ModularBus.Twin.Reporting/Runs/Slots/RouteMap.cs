using System.Numerics;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Reporting;

/// <summary>One slot's routes. Buses that share a road run side by side, each on the right of its direction.</summary>
internal static class RouteMap
{
    public static string ColourOf(int busNumber) => Palette.Series(busNumber - 1);

    /// <summary>A button for each bus, which picks it out on the map.</summary>
    public static Html Picker(SlotFacts slot)
    {
        var buttons = slot.Buses.Select(bus => bus.Number).Order().Select(bus => Html.Of(
            $"""<button data-pick="{bus}" aria-pressed="false" style="--bus:{ColourOf(bus)}">{bus}</button>"""));
        return slot.Buses.Count > 2 ? Html.Of($"""<p class="picks">Show one bus: {buttons}</p>""") : Html.Empty;
    }

    public static Html Draw(Scenario scenario, MapLayout layout, SlotFacts slot)
    {
        var map = new Map(scenario.Network, layout);
        var (unit, widestBundle) = Map.IsDense(layout) ? (2.2, 14) : (3.4, 26);
        var sharing = slot.Buses.SelectMany(Hops, (bus, hop) => (bus, hop)).ToLookup(use => use.hop, use => use.bus);
        var squeeze = Math.Min(
            1, widestBundle / sharing.Select(buses => buses.Sum(bus => (unit * bus.Modules) + 1)).DefaultIfEmpty(1).Max());
        double Lane(PlannedBus bus) => ((unit * bus.Modules) + 1) * squeeze;

        // On a crowded road lines overlap, rather than grow too thin to see everywhere.
        double Width(PlannedBus bus) => Math.Max(2, unit * bus.Modules * Math.Max(squeeze, 0.6));

        var streets = layout.LinesOf(sharing.Select(hop => hop.Key));
        var badges = new List<Html>();
        var arrows = new List<(int Bus, MapPoint[] Corners)>();
        foreach (var bus in slot.Buses)
        {
            var lanes = Hops(bus).Select(hop =>
            {
                var road = MapLine.Through(streets.GetValueOrDefault(hop) ?? [layout.Stations[hop.From], layout.Stations[hop.To]]);
                var inner = sharing[hop].TakeWhile(other => other.Number != bus.Number).Sum(Lane);
                return road.Aside(inner + (Lane(bus) / 2));
            }).ToList();
            var line = lanes.SelectMany(lane => layout.Streets is null ? lane.Part(0.04, 0.96) : lane.Part(0, 1));
            map.Route(bus.Number, ColourOf(bus.Number), Width(bus), line);

            // Numbers and arrows that share a road are spread along it.
            var ending = sharing[Hops(bus).Last()].Where(other => other.Stops[^1].Station == bus.Stops[^1].Station).ToList();
            var share = lanes.Count == 1 ? 0.75 : (ending.IndexOf(bus) + 1.0) / (ending.Count + 1.8);
            arrows.Add((bus.Number, [.. Arrow(lanes[^1], share, (2.5 * unit) + Width(bus) + 2)]));

            var starting = sharing[Hops(bus).First()].Where(other => other.Stops[0].Station == bus.Stops[0].Station).ToList();
            var badge = MapLine.ToPoint(lanes[0].At((starting.IndexOf(bus) + 1.0) / (starting.Count + 1.6)).Place);
            var (left, top) = (badge.X / MapLayout.Width, badge.Y / layout.Height);
            var style = Html.Of($"left:{left:0.#%};top:{top:0.#%};border-color:{ColourOf(bus.Number)}");
            badges.Add(Html.Of($"""<b class="bus" data-bus="{bus.Number}" style="{style}">{bus.Number}</b>"""));
        }

        arrows.ForEach(arrow => map.Arrow(arrow.Bus, ColourOf(arrow.Bus), arrow.Corners));
        var changes = slot.Result.Transfers.Select(transfer => transfer.Planned.Offer.Station).Distinct().ToList();
        var ends = slot.Buses.SelectMany(bus => new[] { bus.Stops[0].Station, bus.Stops[^1].Station });
        var served = slot.Buses.SelectMany(bus => bus.Stops, (_, stop) => stop.Station).Distinct().ToList();
        var others = Enumerable.Range(0, layout.Stations.Count).Except(served).ToList();
        map.Stations(Palette.Grey, others);
        map.Stations(Palette.Ink, served);
        map.Rings(Palette.Ink, map.StationSize / 2.4, [.. changes.Select(station => (station, map.StationSize * 1.9))]);
        return map.ToHtml(
            $"The routes of {Show.Count(slot.Buses.Count, "bus", "buses")}. The table of buses lists their stops.",
            [.. changes.Concat(ends).Concat(Map.IsDense(layout) ? [] : served.Concat(others)).Distinct()],
            Html.Join(badges));
    }

    private static IEnumerable<(int From, int To)> Hops(PlannedBus bus) =>
        bus.Stops.Zip(bus.Stops.Skip(1), (from, to) => (from.Station, to.Station));

    private static IEnumerable<MapPoint> Arrow(MapLine lane, double share, double size) =>
        new Complex[] { new(0.7, 0), new(-0.6, 0.75), new(-0.6, -0.75) }
            .Select(corner => MapLine.ToPoint(lane.At(share).Place + (corner * size * lane.At(share).Heading)));
}
