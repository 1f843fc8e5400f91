using System.Text.Json.Serialization;
using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Reporting;

/// <summary>One simulated day as <c>replay.js</c> reads it. Times are seconds since the start of the service day.</summary>
internal sealed record ReplayData(
    double Width,
    double Height,
    IReadOnlyList<MapPoint> Stations,
    IReadOnlyList<string> Names,
    int SeatsPerModule,
    IReadOnlyList<ReplayTrip> Trips,
    IReadOnlyList<ReplayEvent> Events)
{
    /// <summary>From a minute before anything happens to a minute after all has.</summary>
    [JsonIgnore]
    public (int Start, int End) Span
    {
        get
        {
            var times = Trips.SelectMany(trip => trip.Marks, (_, mark) => mark[0]).Concat(Events.Select(entry => entry.Seconds))
                .DefaultIfEmpty().ToList();
            return (Math.Max(0, times.Min() - 60), times.Max() + 60);
        }
    }

    public IReadOnlyList<ClockShift> ClockShifts { get; init; } = [];

    public static ReplayData Of(RunFacts facts, DayTrace trace)
    {
        var (scenario, layout) = (facts.Scenario, facts.Layout);
        var data = new ReplayData(
            MapLayout.Width,
            layout.Height,
            layout.Stations,
            [.. scenario.Network.Stations.Select(station => station.Name)],
            scenario.Fleet.SeatsPerModule,
            [.. InService(trace), .. Empty(scenario.Network, trace.EmptyRuns)],
            ReplayEvent.In(trace));
        return data with { ClockShifts = ClockShift.In(scenario.Day, data.Span.End) };
    }

    private static IEnumerable<ReplayTrip> InService(DayTrace trace)
    {
        var alighting = trace.Events.Where(entry => entry.Kind is TraceEventKind.Alight or TraceEventKind.Deliver)
            .CountBy(entry => (entry.SlotSeconds, entry.Bus, entry.Station)).ToDictionary();
        foreach (var bus in trace.Buses.Where(bus => bus.Stops.Count > 1))
        {
            var (marks, riders) = (new List<int[]>(), 0);
            foreach (var stop in bus.Stops)
            {
                if (stop.ArriveSeconds < stop.DepartSeconds)
                {
                    marks.Add([stop.ArriveSeconds, stop.Station, riders - alighting.GetValueOrDefault((bus.SlotSeconds, bus.Bus, stop.Station))]);
                }

                riders = stop == bus.Stops[^1] ? 0 : stop.Load;
                marks.Add([stop.DepartSeconds, stop.Station, riders]);
            }

            yield return new ReplayTrip(bus.Bus, RouteMap.ColourOf(bus.Bus), bus.ModuleIds.Count, marks);
        }
    }

    /// <summary>Modules that make one move together are drawn together, along the fastest path at an even pace.</summary>
    private static IEnumerable<ReplayTrip> Empty(Network network, IEnumerable<EmptyRun> runs) =>
        from run in runs
        group run by (run.From, run.To, run.DepartSeconds, run.ArriveSeconds) into together
        let move = together.Key
        let paths = network.FastestFrom(move.From)
        let minutes = Math.Max(1e-9, paths.MinutesTo(move.To)!.Value)
        let marks =
            from station in paths.LinksTo(move.To).Select(link => link.To).Prepend(move.From)
            let share = paths.MinutesTo(station)!.Value / minutes
            select new[] { (int)Math.Round(double.Lerp(move.DepartSeconds, move.ArriveSeconds, share)), station, 0 }
        select new ReplayTrip(null, null, together.Count(), [.. marks]);
}

/// <summary>A bus on its route, or modules that run empty, which have no number and no colour.</summary>
/// <param name="Marks">Each is the time, the station, and the riders aboard from then on.</param>
internal sealed record ReplayTrip(int? Bus, string? Colour, int Modules, IReadOnlyList<int[]> Marks);
