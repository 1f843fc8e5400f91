using System.Text.Json.Serialization;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Reporting;

/// <summary>One simulated day as <c>replay.js</c> reads it. Times are seconds since the start of the service day.</summary>
/// <param name="Counts">Each is a time, and the riders aboard and delivered from then on.</param>
internal sealed record ReplayData(
    IReadOnlyList<ReplayTrip> Trips, IReadOnlyList<ReplayEvent> Events, IReadOnlyList<int[]> Counts)
{
    /// <summary>Where only part of the day is kept, that part.</summary>
    public (int Start, int End)? Part { get; private init; }

    /// <summary>That part, or else from a minute before anything happens to a minute after all has.</summary>
    public (int Start, int End) Span
    {
        get
        {
            var times = MarkTimes.Concat(Events.Select(entry => entry.Seconds)).DefaultIfEmpty().ToList();
            return Part ?? (Math.Max(0, times.Min() - 60), times.Max() + 60);
        }
    }

    private IEnumerable<int> MarkTimes => Trips.SelectMany(trip => trip.Marks, (_, mark) => mark[0]);

    public static ReplayData Of(RunFacts facts, DayTrace trace)
    {
        var trips = new ReplayTrips(facts.Scenario.Network, trace);
        return facts.IsWholeDay
            ? new(trips.OfDay(), ReplayEvent.OfDay(facts.Plan, trace, trips.Chains), CountsOf(trace))
            : new(trips.OfSlots(), ReplayEvent.OfSlots(trace), CountsOf(trace));
    }

    /// <summary>The whole day if it has no more marks than this, and else the shortest stretch that has as many.</summary>
    public ReplayData Busiest(int mostMarks)
    {
        var times = MarkTimes.Order().ToList();
        if (times.Count <= mostMarks)
        {
            return this;
        }

        var first = Enumerable.Range(0, times.Count - mostMarks).MinBy(from => times[from + mostMarks] - times[from]);
        var (start, end) = (times[first], times[first + mostMarks]);

        // The mark before the stretch and the one after it say where things stand at its ends.
        List<int[]> Within(IReadOnlyList<int[]> marks) =>
            [.. marks.Where(
                (_, at) => (at == 0 || marks[at - 1][0] <= end) && (at == marks.Count - 1 || marks[at + 1][0] > start))];
        return new ReplayData(
            [.. Trips.Where(trip => trip.Marks[0][0] <= end && trip.Marks[^1][0] > start)
                .Select(trip => trip with { Marks = Within(trip.Marks) })],
            [.. Events.Where(entry => start <= entry.Seconds && entry.Seconds <= end)],
            Within(Counts))
        {
            Part = (start, end),
        };
    }

    public Html ToHtml(RunFacts facts) => Html.Json("replay-data", new
    {
        MapLayout.Width,
        facts.Layout.Height,
        facts.Layout.Stations,
        Names = facts.Scenario.Network.Stations.Select(station => station.Name),
        facts.Scenario.Fleet.SeatsPerModule,
        ByModule = facts.IsWholeDay,
        Colours = Palette.Cycle,
        ClockShifts = ClockShift.In(facts.Scenario.Day, Span.End),
        Lines = facts.Layout
            .LinesOf(Trips.SelectMany(trip => trip.Marks.Zip(trip.Marks.Skip(1), (mark, next) => (mark[1], next[1]))))
            .ToDictionary(
                line => $"{line.Key.From} {line.Key.To}",
                line => line.Value.SelectMany(point => new[] { Math.Round(point.X), Math.Round(point.Y) })),
        Trips,
        Events,
        Counts,
    });

    /// <summary>Every rider's boardings and alightings, in order of time.</summary>
    public static IEnumerable<TraceEvent> AtDoors(DayTrace trace) => trace.Events.Where(
        entry =>
            entry.Kind is TraceEventKind.Board or TraceEventKind.Transfer or TraceEventKind.Alight or TraceEventKind.Deliver);

    private static List<int[]> CountsOf(DayTrace trace)
    {
        var (counts, aboard, delivered) = (new List<int[]>(), 0, 0);
        foreach (var moment in AtDoors(trace).GroupBy(entry => entry.Seconds, entry => entry.Kind))
        {
            aboard += moment.Sum(kind => kind is TraceEventKind.Board or TraceEventKind.Transfer ? 1 : -1);
            delivered += moment.Count(kind => kind == TraceEventKind.Deliver);
            counts.Add([moment.Key, aboard, delivered]);
        }

        return counts;
    }
}

/// <summary>Modules on their way together, or one that stands between two runs.</summary>
/// <param name="Bus">Null out of service.</param>
/// <param name="Marks">Each is the time, the station, and the riders aboard from then on.</param>
internal sealed record ReplayTrip(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] int? Bus,
    IReadOnlyList<int> Modules,
    IReadOnlyList<int[]> Marks);
