using System.ComponentModel;
using ModularBus.Twin.Reporting;

namespace ModularBus.Twin.Service;

/// <summary>The network, laid out on a map whose y runs downward.</summary>
internal sealed record NetworkView(
    double Width, double Height, IReadOnlyList<StationView> Stations, IReadOnlyList<LinkView> Links);

internal sealed record StationView(string Id, string Name, double X, double Y);

internal sealed record LinkView(string From, string To, double Km, double Minutes);

internal sealed record BusList(IReadOnlyList<BusView> Buses, int Total, string? Next);

internal sealed record BusView(
    string Date,
    string Slot,
    int Bus,
    int Modules,
    int Seats,
    [property: Description("At its latest reported arrival; null where none is reported.")] int? LateSeconds,
    IReadOnlyList<BusStopView> Stops,
    IReadOnlyList<int> ModuleIds,
    [property: Description("Its trip_id in the GTFS feeds and in TIDES.")] string Trip);

internal sealed record BusStopView(
    string Station,
    DateTimeOffset Arrive,
    DateTimeOffset Depart,
    [property: Description("On the link that starts here.")] long SeatsHeld,
    [property: Description("Offered to riders who leave this bus here for another.")] double? Incentive,
    [property: Description("After the delays reported. Null where a fault keeps the bus from here.")] DateTimeOffset? ExpectedArrive,
    DateTimeOffset? ExpectedDepart,
    [property: Description("Whether the arrival was reported.")] bool Reported,
    int Boarding,
    int Alighting);

/// <summary>Where the stations are, and where the buses should be.</summary>
internal sealed class LiveMap(IFleet fleet, ServiceSetup setup, SlotCalendar calendar, IClock clock)
{
    private readonly Lazy<NetworkView> network = new(() => Lay(setup.Scenario.Network));

    public NetworkView Network => network.Value;

    public BusList Buses(Paging paging)
    {
        var now = clock.GetCurrentInstant();
        var runs = fleet.RunsAround(now).Where(run => !run.HasEnded(now)).ToList();
        var (page, next) = paging.Of(runs, "/api/buses?");
        return new BusList(page.ConvertAll(View), runs.Count, next);
    }

    public BusView View(LiveRun run)
    {
        var (day, start) = (run.Scenario.Day, run.Scenario.Day.Start);
        DateTimeOffset Show(int seconds) => calendar.Show(start + Duration.FromSeconds(seconds));
        return new BusView(
            Columns.Text(day.Date),
            day.Label(run.SlotSeconds),
            run.Bus,
            run.Modules.Count,
            run.Modules.Count * run.Scenario.Fleet.SeatsPerModule,
            run.Stops.LastOrDefault(stop => stop.IsReported)?.LateSeconds,
            [
                .. run.Stops.Select(stop => new BusStopView(
                    run.StationOf(stop).Id,
                    Show(stop.Planned.ArriveSeconds),
                    Show(stop.Planned.DepartSeconds),
                    stop.SeatsHeld,
                    stop.Incentive,
                    stop.IsLost ? null : Show(stop.ExpectedArriveSeconds),
                    stop.IsLost ? null : Show(stop.ExpectedDepartSeconds),
                    stop.IsReported,
                    stop.Boarding,
                    stop.Alighting)),
            ],
            run.Modules,
            run.Name);
    }

    private static NetworkView Lay(Network network)
    {
        var layout = MapLayout.Of(network);
        return new NetworkView(
            MapLayout.Width,
            layout.Height,
            [.. network.Stations.Zip(layout.Stations, (station, at) => new StationView(station.Id, station.Name, at.X, at.Y))],
            [
                .. network.Links.Select(link =>
                    new LinkView(network.Stations[link.From].Id, network.Stations[link.To].Id, link.Km, link.Minutes)),
            ]);
    }
}
