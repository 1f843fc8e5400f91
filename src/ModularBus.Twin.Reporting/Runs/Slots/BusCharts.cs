using ModularBus.Twin.Core;

namespace ModularBus.Twin.Reporting;

/// <summary>One slot's buses against the clock, each in a lane of its own, with the first at the top.</summary>
internal static class BusCharts
{
    public static Html TimeDistance(Scenario scenario, SlotPlan plan)
    {
        var km = plan.Buses.ToDictionary(bus => bus.Number, bus => KmAtStops(scenario.Network, bus));
        var foot = Feet(plan, km.Values.Max(route => route[^1]));
        double Height(int bus, int station) => foot[bus] + km[bus][plan.BusNumbered(bus).IndexOf(station)];

        var chart = Lanes(
            scenario, plan, bus => foot[bus.Number], "Time against distance for each bus, with transfers", "Distance along the route, km");
        var changes = Connection.In(scenario, plan);
        foreach (var change in changes)
        {
            var (name, colour) = change.HasTime ? ("Transfer", Palette.Grey) : ("Transfer with too little time", Palette.Red);
            (double, double)[] ends =
                [(change.ArriveSeconds, Height(change.Feeder, change.Station)), (change.DepartSeconds, Height(change.Onward, change.Station))];
            chart.Line(name, colour, ends, dashed: true, width: 1);
        }

        foreach (var bus in plan.Buses)
        {
            var calls = bus.Stops.SelectMany(stop => new (double, double)[]
            {
                (stop.ArriveSeconds, Height(bus.Number, stop.Station)), (stop.DepartSeconds, Height(bus.Number, stop.Station)),
            }).Distinct().ToList();
            var arrivals = bus.Stops.Select(stop => ((double)stop.ArriveSeconds, Height(bus.Number, stop.Station)));
            chart.Line(null, RouteMap.ColourOf(bus.Number), calls, width: 2.5)
                .Dots(null, RouteMap.ColourOf(bus.Number), arrivals, size: 5)
                .Label(calls[^1].Item1, calls[^1].Item2, Show.Number(km[bus.Number][^1], 1));
        }

        if (changes.Count > 0)
        {
            var alighting = changes.Select(at => ((double)at.ArriveSeconds, Height(at.Feeder, at.Station)));
            chart.Dots("Riders leave for another bus", Palette.Ink, alighting.Distinct(), hollow: true);
        }

        return chart.ToHtml();
    }

    public static Html Load(Scenario scenario, SlotPlan plan)
    {
        int Seats(Bus bus) => bus.Modules * scenario.Fleet.SeatsPerModule;
        var foot = Feet(plan, plan.Buses.Max(Seats));
        var chart =
            Lanes(scenario, plan, bus => foot[bus.Number] + (Seats(bus) / 2.0), "Seats held against seats on each bus", "Seats");
        foreach (var bus in plan.Buses)
        {
            var (held, floor, end) = (SeatsHeld.On(plan, bus), foot[bus.Number], bus.Stops[^1].ArriveSeconds);
            chart.Boxes("Free seats", Palette.Pale, [(bus.Stops[0].DepartSeconds, end, floor, floor + Seats(bus))])
                .Boxes(null, RouteMap.ColourOf(bus.Number), held.Select((riders, link) => (
                    (double)bus.Stops[link].DepartSeconds, (double)Math.Min(end, bus.Stops[link + 1].DepartSeconds), floor, floor + riders)))
                .Label(end, floor + (Seats(bus) / 2.0), $"{held.Max()}/{Seats(bus)}");
        }

        return chart.ToHtml();
    }

    private static Chart Lanes(Scenario scenario, SlotPlan plan, Func<Bus, double> nameAt, string description, string title)
    {
        var clock = Axis.Clock(scenario.Day);
        var (start, end) = (plan.SlotSeconds, plan.Buses.Max(bus => bus.Stops[^1].ArriveSeconds));
        var lanes = Axis.Lanes(title, [.. plan.Buses.Select(bus => new Tick(nameAt(bus), $"Bus {bus.Number}"))]);

        // Both charts span the same times, with room on the right for labels.
        return new Chart(
            description,
            clock with { Fit = (_, _) => clock.Fit(start, end + (0.08 * (end - start))) },
            lanes,
            Math.Max(150, plan.Buses.Count * (plan.Buses.Count <= 12 ? 48 : 28)));
    }

    private static Dictionary<int, double> Feet(SlotPlan plan, double tallest) => plan.Buses.OrderByDescending(bus => bus.Number)
        .Index().ToDictionary(bus => bus.Item.Number, bus => bus.Index * 1.2 * Math.Max(tallest, 1e-3));

    private static List<double> KmAtStops(Network network, Bus bus)
    {
        List<double> km = [0];
        foreach (var link in bus.LinksOn(network))
        {
            km.Add(km[^1] + link.Km);
        }

        return km;
    }
}
