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
/// Writes a planned day as a GTFS Schedule feed: one trip for each bus run, and the transfers between them.
/// </summary>
public sealed class GtfsExport
{
    public const string Name = "gtfs.zip";

    /// <summary>The route of trips that only a realtime feed has.</summary>
    internal const string OnDemandRoute = "on-demand";

    private const int BusRoute = 3;
    private const int NoTransfer = 3;
    private const int NotAvailable = 1;
    private const int MustBook = 2;

    private readonly GeneralPlan plan;
    private readonly ServiceDay day;
    private readonly bool isLive;
    private readonly int firstSeconds;
    private readonly IReadOnlyList<Station> stations;
    private readonly List<PlannedRoute> routes;
    private readonly Dictionary<string, string> stopIds;

    private GtfsExport(Scenario scenario, DayPlan plan, bool isLive)
    {
        (this.plan, this.isLive) = (new GeneralPlan(scenario, plan), isLive);
        (day, routes) = (scenario.Day, isLive && !this.plan.BusRuns().Any() ? [] : PlannedRoute.In(this.plan));
        firstSeconds = Trips.Select(trip => trip.Bus.Stops[0].ArriveSeconds).DefaultIfEmpty().Min();
        stations = isLive ? scenario.Network.Stations : [.. PlannedRoute.StationsOf(routes)];
        stopIds = StopIds(stations);
    }

    private bool IsWholeDay => plan.Horizon == Horizon.Day;

    private IEnumerable<(PlannedRoute Route, Run Bus)> Trips => routes
        .SelectMany(route => route.Trips, (route, trip) => (Route: route, Bus: trip.Run))
        .OrderBy(trip => (trip.Bus.SlotSeconds, trip.Bus.Bus));

    /// <param name="notes">Is told of transfers that the timetable does not make, which are left out.</param>
    /// <exception cref="InputException">No bus runs, a station lacks its coordinates, or the zone has no IANA name.</exception>
    public static void Write(string path, Scenario scenario, DayPlan plan, GtfsAgency agency, Notes notes)
    {
        var feed = new GtfsExport(scenario, plan, isLive: false);
        AtomicFile.Write(path, stream => feed.Write(stream, agency, notes));
    }

    /// <summary>
    /// The feed of a day that is still being planned, and may have no bus yet. It lists every station, so that no stop's id changes
    /// as trips are added, and has the route <see cref="OnDemandRoute"/>.
    /// </summary>
    internal static void WriteLive(Stream stream, Scenario scenario, DayPlan plan, GtfsAgency agency) =>
        new GtfsExport(scenario, plan, isLive: true).Write(stream, agency, new Notes());

    /// <summary>Readers take nearby stops of one name for one place, so such stations are declared, each with a platform.</summary>
    internal static Dictionary<string, string> StopIds(IReadOnlyList<Station> stations)
    {
        var (namesakes, taken) =
            (stations.ToLookup(station => OneLine(station.Name)), stations.Select(station => station.Id).ToHashSet());
        return stations.ToDictionary(
            station => station.Id,
            station => namesakes[OneLine(station.Name)].Count() == 1 ? station.Id
                : Enumerable.Range(1, int.MaxValue - 1).Select(platform => $"{station.Id}:{platform}").First(taken.Add));
    }

    /// <summary>The date in the feed of a trip that starts at this time.</summary>
    internal static LocalDate DateOf(ServiceDay day, int seconds) => seconds < Zero(day, day.Date) ? day.Date.PlusDays(-1) : day.Date;

    private void Write(Stream stream, GtfsAgency agency, Notes notes)
    {
        var dates = Trips.Select(trip => DateOf(trip.Bus)).DefaultIfEmpty(day.Date).Distinct().Order().Select(Compact).ToList();
        var zone = AgencyZone.Of(day, (routes is [var first, ..] ? first.Stations : stations)[0].Position!.Value, notes);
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
            stations.SelectMany(Stops));
        Add(zip, "routes", "route_id,agency_id,route_short_name,route_long_name,route_type", routes
            .Select(route => new object[] { route.Number, 1, route.Number, route.Name, BusRoute })
            .Concat(isLive ? [[OnDemandRoute, 1, "", "On demand", BusRoute]] : []));
        Add(
            zip,
            "trips",
            "route_id,service_id,trip_id,trip_headsign,shape_id" + (IsWholeDay ? ",block_id" : ""),
            Trips.Select(trip => Trip(trip.Route, trip.Bus)));
        Add(
            zip,
            "stop_times",
            "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type,shape_dist_traveled,timepoint",
            Trips.SelectMany(trip => Calls(trip.Route, trip.Bus)));
        Add(zip, "calendar_dates", "service_id,date,exception_type", dates.Select(date => new object[] { date, date, 1 }));
        Add(
            zip,
            "shapes",
            "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence,shape_dist_traveled",
            routes.SelectMany(Shape));
        if (plan.Scenario.Network.Streets is { } streets)
        {
            Add(zip, "attributions", "organization_name,is_producer,attribution_url", [[streets.Credit, 1, DrivenStreets.Terms]]);
        }

        Add(
            zip,
            "transfers",
            "from_stop_id,to_stop_id,from_trip_id,to_trip_id,transfer_type",
            Transfers(notes));
        Add(
            zip,
            "feed_info",
            "feed_publisher_name,feed_publisher_url,feed_lang,feed_start_date,feed_end_date,feed_version,feed_contact_url",
            [[agency.Name, agency.Url.AbsoluteUri, agency.Language, dates[0], dates[^1], dates[^1], agency.Url.AbsoluteUri]]);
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

    private IEnumerable<object[]> Shape(PlannedRoute route) => route.Line(plan.Scenario.Network)
        .Select((point, index) => new object[] { route.Number, point.At.Y, point.At.X, index + 1, point.Metres });

    private IEnumerable<object[]> Stops(Station station)
    {
        var (at, stopId) = (station.Position!.Value, stopIds[station.Id]);
        return stopId == station.Id
            ? [[station.Id, station.Name, at.Y, at.X, 0, ""]]
            : [[station.Id, station.Name, at.Y, at.X, 1, ""], [stopId, station.Name, at.Y, at.X, 0, station.Id]];
    }

    // A trip has one block, so coupled modules run in that of the lowest.
    private object[] Trip(PlannedRoute route, Run bus) =>
    [
        route.Number, Compact(DateOf(bus)), day.BusName(bus), route.Stations[^1].Name, route.Number,
        .. IsWholeDay ? [$"module {bus.Modules.Min()}"] : Array.Empty<object>(),
    ];

    // GTFS counts from noon minus 12 hours. When the clocks go back, that is an hour after midnight,
    // so earlier trips belong to the day before.
    private static int Zero(ServiceDay day, LocalDate date) =>
        day.ToSeconds(day.Zone.AtLeniently(date.At(LocalTime.Noon)).ToInstant() - Duration.FromHours(12));

    // The trips of a whole day are linked, so they share their date.
    private LocalDate DateOf(Run bus) => DateOf(day, IsWholeDay ? firstSeconds : bus.Stops[0].ArriveSeconds);

    private IEnumerable<object[]> Calls(PlannedRoute route, Run bus)
    {
        var (zero, metres, last) = (Zero(day, DateOf(bus)), route.Metres(), bus.Stops.Count - 1);
        string Time(int seconds) => $"{(seconds - zero) / 3600:00}:{(seconds - zero) / 60 % 60:00}:{(seconds - zero) % 60:00}";

        // The trips of a block must not overlap, as two runs may while riders get off and on.
        return bus.Stops.Select((stop, index) => new object[]
        {
            day.BusName(bus), Time(stop.ArriveSeconds),
            Time(IsWholeDay && index == last ? stop.ArriveSeconds : stop.DepartSeconds),
            stopIds[route.Stations[index].Id], index + 1,
            index == last || !route.Stations[index].AllowsBoarding ? NotAvailable : MustBook,
            index == 0 || !route.Stations[index].AllowsAlighting ? NotAvailable : 0, metres[index], 1,
        });
    }

    private IEnumerable<object[]> Transfers(Notes notes) => (
        from transfer in GtfsTransfers.In(plan, notes)
        let stop = stopIds[plan.Scenario.StationId(transfer.Station)]
        select new object[] { stop, stop, day.BusName(transfer.From), day.BusName(transfer.To), transfer.Type }).Concat(
            PlannedRoute.StationsOf(routes).Where(station => station.ForbidsTransfers)
                .Select(station => new object[] { stopIds[station.Id], stopIds[station.Id], "", "", NoTransfer }));
}
