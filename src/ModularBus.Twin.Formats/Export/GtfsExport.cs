using System.Globalization;
using System.IO.Compression;
using CsvHelper;
using ModularBus.Twin.Core;
using NodaTime;

namespace ModularBus.Twin.Formats;

/// <summary>Who runs the service and publishes its feed.</summary>
/// <param name="Language">The BCP 47 tag of the stations' names.</param>
public sealed record GtfsAgency(string Name, Uri Url, string Language);

/// <summary>
/// Writes a planned day as a GTFS Schedule feed: one trip for each bus of each slot, and a timed transfer for each connection.
/// </summary>
public sealed class GtfsExport
{
    public const string Name = "gtfs.zip";

    private const int BusRoute = 3;
    private const int TimedTransfer = 1;
    private const int NoTransfer = 3;
    private const int NotAvailable = 1;
    private const int MustBook = 2;

    private readonly ServiceDay day;
    private readonly List<PlannedRoute> routes;
    private readonly Dictionary<string, string> stopIds;

    private GtfsExport(Scenario scenario, DayPlan plan)
    {
        (day, routes) = (scenario.Day, PlannedRoute.In(scenario, plan));

        // Readers take nearby stops of one name for one place, so such stations are declared, each with a platform.
        var stations = PlannedRoute.StationsOf(routes).ToList();
        var (namesakes, taken) =
            (stations.ToLookup(station => OneLine(station.Name)), stations.Select(station => station.Id).ToHashSet());
        stopIds = stations.ToDictionary(
            station => station.Id,
            station => namesakes[OneLine(station.Name)].Count() == 1 ? station.Id
                : Enumerable.Range(1, int.MaxValue - 1).Select(platform => $"{station.Id}:{platform}").First(taken.Add));
    }

    private IEnumerable<(PlannedRoute Route, SlotPlan Slot, Bus Bus)> Trips =>
        routes.SelectMany(route => route.Trips, (route, trip) => (route, trip.Slot, trip.Bus))
            .OrderBy(trip => (trip.Slot.SlotSeconds, trip.Bus.Number));

    /// <param name="notes">Is told of transfers that the timetable does not make, which are left out.</param>
    /// <exception cref="InputException">No bus runs, a station lacks its coordinates, or the zone has no IANA name.</exception>
    public static void Write(string path, Scenario scenario, DayPlan plan, GtfsAgency agency, Notes notes)
    {
        var feed = new GtfsExport(scenario, plan);
        var dates = feed.Trips.Select(trip => feed.DateOf(trip.Bus)).Distinct().Order().Select(Compact).ToList();
        var zone = AgencyZone.Of(feed.day, feed.routes[0].Stations[0].Position!.Value, notes);
        AtomicFile.Write(path, stream =>
        {
            using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
            Add(
                zip,
                "agency",
                "agency_id,agency_name,agency_url,agency_timezone,agency_lang",
                [[1, agency.Name, agency.Url.AbsoluteUri, zone, agency.Language]]);
            Add(
                zip,
                "stops",
                "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station",
                PlannedRoute.StationsOf(feed.routes).SelectMany(feed.Stops));
            Add(zip, "routes", "route_id,agency_id,route_short_name,route_long_name,route_type", feed.routes.Select(
                route => new object[] { route.Number, 1, route.Number, route.Name, BusRoute }));
            Add(zip, "trips", "route_id,service_id,trip_id,trip_headsign,shape_id", feed.Trips.Select(trip => new object[]
            {
                trip.Route.Number, Compact(feed.DateOf(trip.Bus)), feed.TripId(trip.Slot, trip.Bus),
                trip.Route.Stations[^1].Name, trip.Route.Number,
            }));
            Add(
                zip,
                "stop_times",
                "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type,shape_dist_traveled,timepoint",
                feed.Trips.SelectMany(trip => feed.Calls(trip.Route, trip.Slot, trip.Bus)));
            Add(zip, "calendar_dates", "service_id,date,exception_type", dates.Select(date => new object[] { date, date, 1 }));
            Add(
                zip,
                "shapes",
                "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence,shape_dist_traveled",
                feed.routes.SelectMany(Shape));
            Add(
                zip,
                "transfers",
                "from_stop_id,to_stop_id,from_trip_id,to_trip_id,transfer_type",
                feed.Transfers(scenario, plan, notes));
            Add(
                zip,
                "feed_info",
                "feed_publisher_name,feed_publisher_url,feed_lang,feed_start_date,feed_end_date,feed_version,feed_contact_url",
                [[agency.Name, agency.Url.AbsoluteUri, agency.Language, dates[0], dates[^1], dates[^1], agency.Url.AbsoluteUri]]);
        });
    }

    // A feed is for programs, so names stay as they are, without the apostrophe that guards a spreadsheet's cell.
    private static void Add(ZipArchive zip, string name, string header, IEnumerable<object[]> rows)
    {
        var entry = zip.CreateEntry($"{name}.txt");

        // A fixed time makes equal plans give equal files.
        entry.LastWriteTime = new DateTimeOffset(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
        using var csv = new CsvWriter(new StreamWriter(entry.Open()), CultureInfo.InvariantCulture);
        foreach (var row in rows.Prepend([.. header.Split(',')]))
        {
            Array.ForEach(row, cell => csv.WriteField(cell is double degrees ? $"{degrees:0.######}" : OneLine($"{cell}")));
            csv.NextRecord();
        }
    }

    // GTFS allows no tab or line break in a value.
    private static string OneLine(string text) =>
        string.Concat(text.Select(character => char.IsControl(character) ? ' ' : character));

    private static string Compact(LocalDate date) => date.ToString("uuuuMMdd", CultureInfo.InvariantCulture);

    // Distances must grow from each stop to the next.
    private static long[] Metres(PlannedRoute route)
    {
        var total = 0L;
        return [0, .. route.Links.Select(link => total += Math.Max(1, (long)Math.Round(link.Km * 1000)))];
    }

    private static IEnumerable<object[]> Shape(PlannedRoute route) => Metres(route).Select((metres, index) =>
        new object[] { route.Number, route.Stations[index].Position!.Value.Y, route.Stations[index].Position!.Value.X, index + 1, metres });

    private IEnumerable<object[]> Stops(Station station)
    {
        var (at, stopId) = (station.Position!.Value, stopIds[station.Id]);
        return stopId == station.Id
            ? [[station.Id, station.Name, at.Y, at.X, 0, ""]]
            : [[station.Id, station.Name, at.Y, at.X, 1, ""], [stopId, station.Name, at.Y, at.X, 0, station.Id]];
    }

    private string TripId(SlotPlan slot, Bus bus) => $"{day.Label(slot.SlotSeconds)}/{bus.Number}";

    // GTFS counts from noon minus 12 hours. When the clocks go back, that is an hour after midnight,
    // so earlier trips belong to the day before.
    private int Zero(LocalDate date) =>
        day.ToSeconds(day.Zone.AtLeniently(date.At(LocalTime.Noon)).ToInstant() - Duration.FromHours(12));

    private LocalDate DateOf(Bus bus) => bus.Stops[0].ArriveSeconds < Zero(day.Date) ? day.Date.PlusDays(-1) : day.Date;

    private IEnumerable<object[]> Calls(PlannedRoute route, SlotPlan slot, Bus bus)
    {
        var (zero, metres, last) = (Zero(DateOf(bus)), Metres(route), bus.Stops.Count - 1);
        string Time(int seconds) => $"{(seconds - zero) / 3600:00}:{(seconds - zero) / 60 % 60:00}:{(seconds - zero) % 60:00}";
        return bus.Stops.Select((stop, index) => new object[]
        {
            TripId(slot, bus), Time(stop.ArriveSeconds), Time(stop.DepartSeconds), stopIds[route.Stations[index].Id], index + 1,
            index == last || !route.Stations[index].AllowsBoarding ? NotAvailable : MustBook,
            index == 0 || !route.Stations[index].AllowsAlighting ? NotAvailable : 0, metres[index], 1,
        });
    }

    private IEnumerable<object[]> Transfers(Scenario scenario, DayPlan plan, Notes notes)
    {
        var changes = (
            from slot in plan.Slots
            from change in slot.Itineraries.SelectMany(ride => ride.Changes)
                .Select(change => (From: change.Feeder.Bus, To: change.Onward.Bus, Station: change.Feeder.To)).Distinct().Order()
            let feeder = slot.BusNumbered(change.From)
            let onward = slot.BusNumbered(change.To)
            let wait = onward.Stops[onward.IndexOf(change.Station)].DepartSeconds - feeder.Stops[feeder.IndexOf(change.Station)].ArriveSeconds
            let stop = stopIds[scenario.Network.Stations[change.Station].Id]
            select (Connects: wait >= RunningTimes.WholeSeconds(scenario.Transfers.MinTransferMinutes),
                Row: new object[] { stop, stop, TripId(slot, feeder), TripId(slot, onward), TimedTransfer })).ToList();
        if (changes.Count(change => !change.Connects) is > 0 and var missed)
        {
            notes.Add("The plan is not synchronized. Left out of transfers.txt: "
                + $"{Spelling.Count(missed, "transfer")} with too little time to change.");
        }

        return changes.Where(change => change.Connects).Select(change => change.Row).Concat(
            PlannedRoute.StationsOf(routes).Where(station => station.ForbidsTransfers)
                .Select(station => new object[] { stopIds[station.Id], stopIds[station.Id], "", "", NoTransfer }));
    }
}
