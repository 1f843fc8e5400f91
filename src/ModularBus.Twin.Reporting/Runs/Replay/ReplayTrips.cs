using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Reporting;

/// <summary>Turns the buses and empty runs of a simulated day into moves on the map.</summary>
internal sealed class ReplayTrips(Network network, DayTrace trace)
{
    private readonly ILookup<(int Slot, int Bus, int Station), int> alighting = trace.Events
        .Where(entry => entry.Kind is TraceEventKind.Alight or TraceEventKind.Deliver)
        .ToLookup(entry => (entry.SlotSeconds, entry.Bus, entry.Station), entry => entry.Seconds);

    /// <summary>For each module of a whole day, its runs in order of time. Coupled modules share one object.</summary>
    public ILookup<int, ReplayTrip> Chains =>
        field ??= Buses.Select(Driving).Concat(trace.EmptyRuns.Select(run => Empty(run, [run.Module])))
        .OrderBy(trip => trip.Marks[0][0]).ThenBy(trip => trip.Marks[^1][0])
        .SelectMany(trip => trip.Modules, (trip, module) => (trip, module))
        .ToLookup(use => use.module, use => use.trip);

    private IEnumerable<BusRun> Buses => trace.Buses.Concat(trace.Followers).Where(bus => bus.Stops.Count > 1);

    /// <summary>Modules that make one empty move at one time are drawn together, and those that stand idle not at all.</summary>
    public List<ReplayTrip> OfSlots() =>
    [
        .. Buses.Select(
            bus => new ReplayTrip(bus.Bus, bus.ModuleIds, [.. bus.Stops.SelectMany((_, stop) => Standing(bus, stop))])),
        .. trace.EmptyRuns.GroupBy(
            run => (run.From, run.To, run.DepartSeconds, run.ArriveSeconds),
            (_, together) => Empty(together.First(), [.. together.Select(run => run.Module)])),
    ];

    /// <summary>Each module is shown all through its duty: between two runs it stands by itself.</summary>
    public List<ReplayTrip> OfDay() =>
    [
        .. Chains.SelectMany(chain => chain).Distinct<ReplayTrip>(ReferenceEqualityComparer.Instance),
        .. from chain in Chains
           from pair in chain.Zip(chain.Skip(1))
           let end = pair.First.Marks[^1]
           let start = pair.Second.Marks[0]
           where end[1] == start[1] && end[0] < start[0]
           let riders = Math.Min(end[2] / pair.First.Modules.Count, start[2])
           select new ReplayTrip(null, [chain.Key], [[end[0], end[1], riders], [start[0], end[1], riders]]),
    ];

    /// <summary>From leaving the first stop to reaching the last, by the links of each way.</summary>
    private ReplayTrip Driving(BusRun bus)
    {
        List<int[]> marks = [];
        foreach (var (index, (from, to)) in bus.Stops.Zip(bus.Stops.Skip(1)).Index())
        {
            marks.AddRange(index > 0 ? Standing(bus, index).SkipLast(1) : []);
            marks.AddRange(Along(from.Station, to.Station, from.DepartSeconds, to.ArriveSeconds, from.Load).SkipLast(1));
        }

        marks.Add([bus.Stops[^1].ArriveSeconds, bus.Stops[^1].Station, Staying(bus, bus.Stops.Count - 1)]);
        return new ReplayTrip(bus.Bus, bus.ModuleIds, marks);
    }

    private ReplayTrip Empty(EmptyRun run, int[] modules) =>
        new(null, modules, [.. Along(run.From, run.To, run.DepartSeconds, run.ArriveSeconds, 0)]);

    /// <summary>A mark at each station of the way, which is driven at an even pace.</summary>
    private IEnumerable<int[]> Along(int from, int to, int departSeconds, int arriveSeconds, int riders)
    {
        var links = Way.Between(network, from, to)?.LinksOn(network) ?? [];
        var (all, driven) = (Math.Max(1e-9, links.Sum(link => link.Minutes)), 0.0);
        yield return [departSeconds, from, riders];
        foreach (var link in links.SkipLast(1))
        {
            driven += link.Minutes;
            yield return [(int)Math.Round(double.Lerp(departSeconds, arriveSeconds, driven / all)), link.To, riders];
        }

        yield return [arriveSeconds, to, riders];
    }

    private IEnumerable<int[]> Standing(BusRun bus, int index)
    {
        var stop = bus.Stops[index];
        if (stop.ArriveSeconds < stop.DepartSeconds)
        {
            yield return [stop.ArriveSeconds, stop.Station, Staying(bus, index)];
        }

        yield return [stop.DepartSeconds, stop.Station, index == bus.Stops.Count - 1 ? 0 : stop.Load];
    }

    private int Staying(BusRun bus, int index)
    {
        var stop = bus.Stops[index];
        var left = alighting[(bus.SlotSeconds, bus.Bus, stop.Station)]
            .Count(at => stop.ArriveSeconds <= at && at <= stop.DepartSeconds);
        return index == 0 ? 0 : bus.Stops[index - 1].Load - left;
    }
}
