using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>A row of <c>stop_times.txt</c>. A time is -1, and the distance NaN, where it is blank.</summary>
internal readonly record struct FeedCall(int Sequence, int Stop, int Arrive, int Depart, float Distance);

/// <summary>A trip of a feed, which <c>frequencies.txt</c> may repeat.</summary>
internal sealed record FeedTrip(string Route, string Service)
{
    public List<FeedCall> Calls { get; } = [];

    public List<(int Start, int End, int Headway)> Repeats { get; } = [];

    /// <summary>How often it runs in a day.</summary>
    public double Departures =>
        Math.Max(1, Repeats.Sum(repeat => Math.Ceiling((repeat.End - repeat.Start) / (double)repeat.Headway)));

    /// <summary>How often it sets out in an hour of the service day.</summary>
    public double DeparturesIn(int hour) => Repeats.Count == 0
        ? Calls[0].Depart >= 0 && Calls[0].Depart / 3600 == hour ? 1 : 0
        : Repeats.Sum(repeat =>
            Math.Max(0, Math.Min(repeat.End, (hour + 1) * 3600) - Math.Max(repeat.Start, hour * 3600)) / (double)repeat.Headway);
}

/// <summary>Reads the trips of a feed that call at two fixed stops or more.</summary>
internal static class FeedTrips
{
    private static readonly Field TripId = new("trip_id", Required: true);
    private static readonly Field RouteId = new("route_id", Required: true);
    private static readonly Field ServiceId = new("service_id");
    private static readonly Field ShortName = new("route_short_name");
    private static readonly Field LongName = new("route_long_name");
    private static readonly Field Sequence = new("stop_sequence", Required: true);
    private static readonly Field StopId = new("stop_id");
    private static readonly Field Arrival = new("arrival_time");
    private static readonly Field Departure = new("departure_time");
    private static readonly Field Distance = new("shape_dist_traveled");
    private static readonly Field Window = new("start_pickup_drop_off_window");
    private static readonly Field Start = new("start_time", Required: true);
    private static readonly Field End = new("end_time", Required: true);
    private static readonly Field Headway = new("headway_secs", Required: true);

    /// <param name="routes">Ids or names; none for all routes.</param>
    public static List<FeedTrip> Read(Feed feed, FeedStops stops, IReadOnlyList<string> routes)
    {
        var table = feed.Required("trips", TripId, RouteId, ServiceId);
        var chosen = routes.Count == 0 ? null : Choose(feed, routes);
        var trips = new Dictionary<string, FeedTrip?>();
        foreach (var row in table.Rows)
        {
            var route = table.Text(row, RouteId);
            trips.TryAdd(
                table.Text(row, TripId),
                chosen?.Contains(route) == false ? null : new FeedTrip(route, row[table.ColumnOf(ServiceId)]));
        }

        var flexible = ReadCalls(feed, stops, trips);
        ReadRepeats(feed, trips);
        var usable = trips.Values.OfType<FeedTrip>().Where(trip => trip.Calls.Count > 1).ToList();
        usable.ForEach(trip => trip.Calls.Sort((one, other) => one.Sequence.CompareTo(other.Sequence)));
        return usable.Count > 0 ? usable : throw new InputException(
            flexible > 0
                ? "The feed has no fixed stops: its trips serve zones or groups of stops on demand (GTFS-Flex), "
                    + "so there is no order of stops to take links from."
                : $"No trip{(chosen is null ? "" : " of those routes")} calls at two stops that stops.txt has, "
                    + "so there are no links.",
            "Use a feed with fixed routes, or build a network from bookings with: bustwin import trips FILE --stations stops.txt",
            feed.Path);
    }

    private static HashSet<string> Choose(Feed feed, IReadOnlyList<string> wanted)
    {
        var table = feed.Required("routes", RouteId, ShortName, LongName);
        var routes = table.Rows.Select(row => (Id: table.Text(row, RouteId), Short: row[table.ColumnOf(ShortName)], Long: row[table.ColumnOf(LongName)])).ToList();
        List<string> Named(string name) => routes.Exists(route => route.Id == name) ? [name] :
        [
            .. routes.Where(route => new[] { route.Id, route.Short, route.Long }.Contains(name, StringComparer.OrdinalIgnoreCase))
                .Select(route => route.Id),
        ];
        return
        [
            .. wanted.SelectMany(name => Named(name) is [_, ..] ids ? ids : throw table.Sheet.Error(
                null,
                $"No route has the id or name {Spelling.Quote(name)}.",
                $"Choose from {Spelling.Some(routes.Select(route => route.Short is "" || route.Short == route.Id ? route.Id : $"{route.Id} ({route.Short})"), 30)}.")),
        ];
    }

    private static int ReadCalls(Feed feed, FeedStops stops, Dictionary<string, FeedTrip?> trips)
    {
        var table = feed.Required("stop_times", TripId, Sequence, StopId, Arrival, Departure, Distance, Window);
        var (sequences, distances) = (table.Numbers(Sequence, NumberKind.Count), table.Numbers(Distance));
        var (stopColumn, windowColumn) = (table.ColumnOf(StopId), table.ColumnOf(Window));
        var (flexible, strays, firstStray) = (0, 0, 0);
        foreach (var row in table.Rows)
        {
            if (trips.TryGetValue(table.Text(row, TripId), out var trip) && trip is null)
            {
                continue;
            }

            var stop = stops.IndexOf(row[stopColumn]);
            if (row[windowColumn].Length > 0)
            {
                flexible++;
            }
            else if (trip is null || stop < 0)
            {
                firstStray = strays++ == 0 ? row.Line : firstStray;
            }
            else
            {
                var (arrive, depart) = (Seconds(table, row, Arrival), Seconds(table, row, Departure));
                var sequence = sequences.Read(row)
                    ?? throw table.Error(row, "The stop_sequence is blank.", "Number the stops of each trip in order.");
                trip.Calls.Add(
                    new FeedCall(
                        (int)sequence,
                        stop,
                        arrive < 0 ? depart : arrive,
                        depart < 0 ? arrive : depart,
                        (float)(distances.Read(row) ?? double.NaN)));
            }
        }

        if (flexible > 0)
        {
            feed.Notes.Add($"{table.Sheet.Name}: left out {Spelling.Count(flexible, "call")} served on demand (GTFS-Flex).");
        }

        if (strays > 0)
        {
            feed.Notes.Add($"{table.Sheet.Name}: left out {Spelling.Count(strays, "row")} whose trip or stop the feed lacks, "
                + $"the first on line {firstStray}.");
        }

        return flexible;
    }

    private static void ReadRepeats(Feed feed, Dictionary<string, FeedTrip?> trips)
    {
        if (feed.Optional("frequencies", TripId, Start, End, Headway) is not { } table)
        {
            return;
        }

        var headways = table.Numbers(Headway, NumberKind.Count);
        foreach (var row in table.Rows)
        {
            var (start, end) = (Seconds(table, row, Start), Seconds(table, row, End));
            if (!trips.TryGetValue(table.Text(row, TripId), out var trip))
            {
                feed.Notes.Add($"{table.Sheet.Name}: left out rows whose trip the feed lacks.");
            }

            trip?.Repeats.Add(headways.Read(row) is >= 1 and < 1e9 and var headway && start >= 0 && end >= 0
                ? (start, end < start ? end + 86_400 : end, (int)headway)
                : throw table.Error(
                    row, "The row lacks a start, an end, or a headway of a second or more.", "Fill it in, or remove the row."));
        }
    }

    private static int Seconds(Table table, Row row, Field field)
    {
        var text = row[table.ColumnOf(field)];
        return text.Length == 0 ? -1
            : text is [_, .., ':', >= '0' and <= '5', >= '0' and <= '9', ':', >= '0' and <= '5', >= '0' and <= '9']
                && byte.TryParse(text.AsSpan(..^6), out var hours)
                ? (hours * 3600) + ((text[^5] - '0') * 600) + ((text[^4] - '0') * 60) + ((text[^2] - '0') * 10) + (text[^1] - '0')
            : Moment.Parse(text, DateOrder.DayFirst) is { Date: null, Seconds: { } seconds } ? seconds
            : throw table.Error(
                row,
                $"{Spelling.Quote(text)} under {field.Name} is not a time.",
                "Write it as 08:15:00, or as 24:30:00 past midnight.");
    }
}
