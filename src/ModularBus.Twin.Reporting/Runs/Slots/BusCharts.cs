using ModularBus.Twin.Core;

namespace ModularBus.Twin.Reporting;

/// <summary>One slot's buses against the clock, each in a lane of its own, with the first at the top.</summary>
internal static class BusCharts
{
    public static Html TimeDistance(GeneralPlan plan, SlotFacts slot)
    {
        var km = slot.Buses.ToDictionary(bus => bus.Run, bus => KmAtStops(plan.WaysOf(bus.Run)));
        var foot = Feet(slot, km.Values.Max(route => route[^1]));
        double Height(Visit visit) => foot[visit.Run] + km[visit.Run][visit.Stop];
        (double, double) Alighting(Ride ride) => (ride.AlightSeconds, Height(ride.Alight));

        var chart = Lanes(
            plan.Scenario,
            slot,
            bus => foot[bus.Run],
            "Time against distance for each bus, with transfers",
            "Distance along the route, km");
        var changes = slot.Connections.ToList();
        foreach (var change in changes)
        {
            var (name, colour) = change.SpareSeconds(plan.Scenario.Transfers) >= 0
                ? ("Transfer", Palette.Grey)
                : ("Transfer with too little time", Palette.Red);
            (double, double)[] ends = [Alighting(change.Feeder), (change.Onward.BoardSeconds, Height(change.Onward.Board))];
            chart.Line(name, colour, ends, dashed: true, width: 1);
        }

        foreach (var bus in slot.Buses)
        {
            var stops = bus.Stops.Select((stop, place) => (Stop: stop, Y: Height(new Visit(bus.Run, place)))).ToList();
            var calls = stops.SelectMany(
                at => new (double, double)[] { (at.Stop.ArriveSeconds, at.Y), (at.Stop.DepartSeconds, at.Y) })
                .Distinct().ToList();
            chart.Line(null, RouteMap.ColourOf(bus.Number), calls, width: 2.5)
                .Dots(null, RouteMap.ColourOf(bus.Number), stops.Select(at => ((double)at.Stop.ArriveSeconds, at.Y)), size: 5)
                .Label(calls[^1].Item1, calls[^1].Item2, Show.Number(km[bus.Run][^1], 1));
        }

        if (changes.Count > 0)
        {
            var alighting = changes.Select(change => Alighting(change.Feeder));
            chart.Dots("Riders leave for another bus", Palette.Ink, alighting.Distinct(), hollow: true);
        }

        return chart.ToHtml();
    }

    public static Html Load(GeneralPlan plan, SlotFacts slot)
    {
        int Seats(PlannedBus bus) => bus.Modules * plan.Scenario.Fleet.SeatsPerModule;
        var foot = Feet(slot, slot.Buses.Max(Seats));
        var chart =
            Lanes(
                plan.Scenario, slot, bus => foot[bus.Run] + (Seats(bus) / 2.0), "Seats held against seats on each bus", "Seats");
        foreach (var bus in slot.Buses)
        {
            var (held, floor, end) = (plan.LoadsOf(bus.Run), foot[bus.Run], bus.Stops[^1].ArriveSeconds);
            chart.Boxes("Free seats", Palette.Pale, [(bus.Stops[0].DepartSeconds, end, floor, floor + Seats(bus))])
                .Boxes(null, RouteMap.ColourOf(bus.Number), held.Select((riders, link) => (
                    (double)bus.Stops[link].DepartSeconds, (double)Math.Min(end, bus.Stops[link + 1].DepartSeconds), floor, floor + riders)))
                .Label(end, floor + (Seats(bus) / 2.0), $"{held.Max()}/{Seats(bus)}");
        }

        return chart.ToHtml();
    }

    private static Chart Lanes(
        Scenario scenario, SlotFacts slot, Func<PlannedBus, double> nameAt, string description, string title)
    {
        var clock = Axis.Clock(scenario.Day);
        var (start, end) = (slot.Seconds, slot.Buses.Max(bus => bus.Stops[^1].ArriveSeconds));
        var lanes = Axis.Lanes(title, [.. slot.Buses.Select(bus => new Tick(nameAt(bus), $"Bus {bus.Number}"))]);

        // Both charts span the same times, with room on the right for labels.
        return new Chart(
            description,
            clock with { Fit = (_, _) => clock.Fit(start, end + (0.08 * (end - start))) },
            lanes,
            Math.Max(150, slot.Buses.Count * (slot.Buses.Count <= 12 ? 48 : 28)));
    }

    private static Dictionary<int, double> Feet(SlotFacts slot, double tallest) => slot.Buses.OrderByDescending(bus => bus.Number)
        .Index().ToDictionary(bus => bus.Item.Run, bus => bus.Index * 1.2 * Math.Max(tallest, 1e-3));

    private static List<double> KmAtStops(IEnumerable<Way> ways)
    {
        List<double> km = [0];
        foreach (var way in ways)
        {
            km.Add(km[^1] + way.Km);
        }

        return km;
    }
}
