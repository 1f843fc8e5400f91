using ModularBus.Twin.Core;
using NodaTime;

namespace ModularBus.Twin.Formats;

/// <summary>The timetable of a GTFS feed, for a record that has none of its own.</summary>
internal sealed class FeedTimetable
{
    private const double WidestStationKm = 1;

    private static readonly Field AgencyZone = new("agency_timezone");

    private readonly Dictionary<string, FeedTrip> trips;

    public FeedTimetable(string path, Notes notes)
    {
        try
        {
            using var feed = new Feed(path, notes);
            Stops = new FeedStops(feed);
            trips = FeedTrips.Read(feed, Stops, new FeedRoutes(feed, [])).ToDictionary(trip => trip.Id);
            var agencies = feed.Optional("agency", AgencyZone);
            Zone = agencies?.Rows.Select(row => DateTimeZoneProviders.Tzdb.GetZoneOrNull(agencies[row, AgencyZone]))
                .FirstOrDefault(zone => zone is not null);
        }
        catch (InvalidDataException)
        {
            throw new InputException("The feed is no zip that can be read.", "Unpack it, and name its folder.", path);
        }
    }

    public FeedStops Stops { get; }

    /// <summary>Null where the feed names none that is known.</summary>
    public DateTimeZone? Zone { get; }

    /// <summary>
    /// The calls of a row's trip that have times; null, and the row left out, where the feed has no such calls.
    /// </summary>
    public List<FeedCall>? CallsOf(Row row, RecordRows rows)
    {
        var id = rows.Name(row, RecordColumns.FeedTrip) is { Length: > 0 } given ? given : rows.Name(row, RecordColumns.Trip);

        // Data tools write whole ids as 17.0 once a cell of their column is blank.
        id = !trips.ContainsKey(id) && id.EndsWith(".0", StringComparison.Ordinal) ? id[..^2] : id;
        if (trips.GetValueOrDefault(id) is { Repeats: [] } trip && trip.Calls.Exists(call => call.Arrive >= 0))
        {
            trip.Calls.RemoveAll(call => call.Arrive < 0);
            return trip.Calls;
        }

        rows.LeaveOut(
            row.Line, "row", trips.ContainsKey(id) ? "whose trip has no fixed times in the feed" : "whose trip the feed lacks");
        return null;
    }

    /// <summary>
    /// The id of a stop's station in a network: its own, or its parent's, or that of the nearest station of its name, into
    /// which an import merges it. A stop with none of these keeps its id.
    /// </summary>
    public string StationOf(string id, Network network)
    {
        if (network.FindStation(id) is not null || Stops.IndexOf(id) < 0)
        {
            return id;
        }

        var stop = Stops[Stops.IndexOf(id)];
        var namesakes =
            from station in network.Stations
            where station.Name == stop.Name && station.Position is { IsGeographic: true } && stop.Position is not null
            let km = Measures.Distance(station.Position!.Value, stop.Position!.Value)
            where km < WidestStationKm
            orderby km
            select station.Id;
        return network.FindStation(stop.Parent) is null ? namesakes.FirstOrDefault(id) : stop.Parent;
    }
}
