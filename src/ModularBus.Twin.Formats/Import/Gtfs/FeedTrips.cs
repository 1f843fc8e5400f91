using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Reads the trips of a feed that call at two stops or more.</summary>
internal static class FeedTrips
{
    private const int NotAvailable = 1;

    private static readonly Field TripId = new("trip_id", Required: true);
    private static readonly Field RouteId = new("route_id", Required: true);
    private static readonly Field ServiceId = new("service_id");
    private static readonly Field Sequence = new("stop_sequence", Required: true);
    private static readonly Field StopId = new("stop_id");
    private static readonly Field Zone = new("location_id");
    private static readonly Field Group = new("location_group_id");
    private static readonly Field Arrival = new("arrival_time");
    private static readonly Field Departure = new("departure_time");
    private static readonly Field Distance = new("shape_dist_traveled");
    private static readonly Field Pickup = new("pickup_type");
    private static readonly Field DropOff = new("drop_off_type");
    private static readonly Field Opens = new("start_pickup_drop_off_window");
    private static readonly Field Closes = new("end_pickup_drop_off_window");
    private static readonly Field Start = new("start_time", Required: true);
    private static readonly Field End = new("end_time", Required: true);
    private static readonly Field Headway = new("headway_secs", Required: true);

    public static List<FeedTrip> Read(Feed feed, FeedStops stops, FeedRoutes routes)
    {
        var table = feed.Required("trips", TripId, RouteId, ServiceId);
        var trips = new Dictionary<string, FeedTrip?>();
        Row? again = null;
        foreach (var row in table.Rows)
        {
            var (id, route) = (table.Text(row, TripId), table.Text(row, RouteId));
            if (!trips.TryAdd(id, routes.Takes(route) ? new FeedTrip(id, route, table[row, ServiceId]) : null)
                && (routes.Takes(route) || trips[id] is not null))
            {
                again ??= row;
            }
        }

        // Even equal rows may stand for two trips. Their calls show that best, so those are checked first.
        var inZones = ReadCalls(feed, stops, trips);
        if (again is { } second)
        {
            var id = table[second, TripId];
            throw table.Repeated(second.Line, table.Rows.First(row => table[row, TripId] == id).Line, [(TripId, id)]);
        }

        ReadRepeats(feed, trips);
        var usable = trips.Values.OfType<FeedTrip>().Where(trip => trip.Calls.Count > 1).ToList();
        return usable.Count > 0 ? usable : throw new InputException(
            inZones > 0
                ? "The feed has no fixed stops: its trips serve zones or groups of stops on demand (GTFS-Flex), "
                    + "so there is no order of stops to take links from."
                : $"No trip{(routes.AreChosen ? " of those routes" : "")} calls at two stops that stops.txt has, "
                    + "so there are no links.",
            "Use a feed with fixed routes, or build a network from bookings with: bustwin import trips FILE --stations stops.txt",
            feed.Path);
    }

    // Gives the number of calls that are to a zone or a group of stops.
    private static int ReadCalls(Feed feed, FeedStops stops, Dictionary<string, FeedTrip?> trips)
    {
        var table = feed.Required(
            "stop_times", TripId, Sequence, StopId, Zone, Group, Arrival, Departure, Distance, Pickup, DropOff, Opens, Closes);
        var (inZones, strays, onRequest) = (new LeftOut(), new LeftOut(), 0);
        foreach (var row in table.Rows)
        {
            if (trips.TryGetValue(table.Text(row, TripId), out var trip) && trip is null)
            {
                continue;
            }

            var (stop, opens) = (stops.IndexOf(table[row, StopId]), WindowStart(table, row));
            if (stop < 0 && (opens >= 0 || table[row, Zone].Length > 0 || table[row, Group].Length > 0))
            {
                inZones.Add(row.Line);
            }
            else if (trip is null || stop < 0)
            {
                strays.Add(row.Line);
            }
            else
            {
                trip.Calls.Add(Call(table, row, stop));
                trip.Opens = opens < 0 ? trip.Opens : Math.Min(opens, trip.Opens ?? opens);
                onRequest += opens < 0 ? 0 : 1;
            }
        }

        PutInOrder(table, trips.Values.OfType<FeedTrip>());
        table.Note(inZones, "call", "to zones or groups of stops (GTFS-Flex)");
        table.Note(strays, "row", "whose trip or stop the feed lacks");
        if (onRequest > 0)
        {
            feed.Notes.Add($"{table.Name}: took {Spelling.Count(onRequest, "call")} with a time window as stops in their order, "
                + "with no time. The scenario lets buses call there at any hour.");
        }

        return inZones.Count;
    }

    private static FeedCall Call(FeedTable table, Row row, int stop)
    {
        var (arrive, depart) = (table.Seconds(row, Arrival), table.Seconds(row, Departure));
        return new FeedCall(
            table.Whole(row, Sequence) ?? throw table.Blank(row, Sequence),
            stop,
            arrive < 0 ? depart : arrive,
            depart < 0 ? arrive : depart,
            (float)(table.Number(row, Distance) ?? double.NaN),
            table.Whole(row, Pickup, most: 3) != NotAvailable,
            table.Whole(row, DropOff, most: 3) != NotAvailable,
            row.Line);
    }

    private static int WindowStart(FeedTable table, Row row) => (table.Seconds(row, Opens), table.Seconds(row, Closes)) switch
    {
        (var opens, >= 0 and var closes) when closes < opens =>
            throw table.Error(row, "The time window ends before it starts.", "Write a time past midnight as 24:30:00."),
        (var opens, _) => opens,
    };

    // Sorting brings the rows with one key together, so the largest table needs no index of its keys.
    private static void PutInOrder(FeedTable table, IEnumerable<FeedTrip> trips)
    {
        var repeats = new LeftOut();
        foreach (var trip in trips)
        {
            var (calls, kept) = (trip.Calls, 0);
            calls.Sort((one, other) => (one.Sequence, one.Line).CompareTo((other.Sequence, other.Line)));
            for (var index = 0; index < calls.Count; index++)
            {
                var call = calls[index];
                if (kept == 0 || calls[kept - 1].Sequence != call.Sequence)
                {
                    calls[kept++] = call;
                    continue;
                }

                repeats.Add(calls[kept - 1] with { Line = call.Line } == call
                    ? call.Line
                    : throw table.Repeated(call.Line, calls[kept - 1].Line, [(TripId, trip.Id), (Sequence, $"{call.Sequence}")]));
            }

            calls.RemoveRange(kept, calls.Count - kept);
        }

        table.Note(repeats, "row", "repeating an earlier one");
    }

    private static void ReadRepeats(Feed feed, Dictionary<string, FeedTrip?> trips)
    {
        if (feed.Optional("frequencies", TripId, Start, End, Headway) is not { } table)
        {
            return;
        }

        var strays = new LeftOut();
        foreach (var row in table.UniqueBy(TripId, Start))
        {
            var (start, end) = (table.Seconds(row, Start), table.Seconds(row, End));
            if (!trips.TryGetValue(table.Text(row, TripId), out var trip))
            {
                strays.Add(row.Line);
            }

            trip?.Repeats.Add(table.Whole(row, Headway) is >= 1 and var headway && start >= 0 && end >= 0
                ? (start, end < start ? end + 86_400 : end, headway)
                : throw table.Error(
                    row, "The row lacks a start, an end, or a headway of a second or more.", "Fill it in, or remove the row."));
        }

        table.Note(strays, "row", "whose trip the feed lacks");
    }
}
