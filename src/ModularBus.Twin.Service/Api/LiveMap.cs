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
    int Alighting,
    [property: Description("Its position in the bus's route or the module's duty, from 1.")] int Sequence,
    [property: Description("In a whole day, the parties that board.")] IReadOnlyList<PartyView> Boards,
    IReadOnlyList<PartyView> Alights,
    [property: Description("The stations on the fastest way to the next stop.")] IReadOnlyList<string> Via);

/// <summary>Where the stations are, and where the buses should be.</summary>
internal sealed class LiveMap(IFleet fleet, ServiceSetup setup, SlotCalendar calendar, IClock clock)
{
    // A network from a street map may join most pairs of its stations. Each station's shortest links are then enough to draw it.
    private const int MostLinks = 50_000;

    private readonly Lazy<NetworkView> network = new(() => Lay(setup.Scenario.Network));

    public NetworkView Network => network.Value;

    public async Task<BusList> BusesAsync(Paging paging)
    {
        var now = clock.GetCurrentInstant();
        var runs = (await fleet.RunsAroundAsync(now)).Where(run => !run.HasEnded(now)).ToList();
        var (page, next) = paging.Of(runs, "/api/buses?");
        return new BusList(page.ConvertAll(run => View(run, now, Duration.FromHours(1))), runs.Count, next);
    }

    /// <param name="ahead">How far a whole day's duty is shown, from the stop that it has last reached.</param>
    public BusView View(LiveRun run, Instant now, Duration ahead)
    {
        var (day, start) = (run.Scenario.Day, run.Scenario.Day.Start);
        DateTimeOffset Show(int seconds) => calendar.Show(start + Duration.FromSeconds(seconds));
        var (seconds, stops, network) = (day.ToSeconds(now), run.Stops.ToList(), run.Scenario.Network);
        var shown = run.Scenario.Planning.Horizon == Horizon.Slot ? Range.All : new Range(
            Math.Max(0, stops.FindLastIndex(stop => stop.ExpectedArriveSeconds <= seconds)),
            stops.FindIndex(stop => stop.ExpectedArriveSeconds > seconds + ahead.TotalSeconds) is >= 0 and var last ? last + 1 : ^0);
        return new BusView(
            Columns.Text(day.Date),
            day.Label(run.SlotSeconds),
            run.Bus,
            run.Modules.Count,
            run.Modules.Count * run.Scenario.Fleet.SeatsPerModule,
            run.Stops.LastOrDefault(stop => stop.IsReported)?.LateSeconds,
            [
                .. from way in stops.Zip([.. stops.Skip(1), stops[^1]]).Take(shown)
                   let stop = way.First
                   select new BusStopView(
                       run.StationOf(stop).Id,
                       Show(stop.Planned.ArriveSeconds),
                       Show(stop.Planned.DepartSeconds),
                       stop.SeatsHeld,
                       stop.Incentive,
                       stop.IsLost ? null : Show(stop.ExpectedArriveSeconds),
                       stop.IsLost ? null : Show(stop.ExpectedDepartSeconds),
                       stop.IsReported,
                       stop.Boarding,
                       stop.Alighting,
                       stop.Sequence,
                       stop.Boards,
                       stop.Alights,
                       [.. run.LinksBetween(stop, way.Second).Skip(1).Select(link => network.Stations[link.From].Id)]),
            ],
            run.Modules,
            run.Name);
    }

    private static NetworkView Lay(Network network)
    {
        var layout = MapLayout.Of(network);
        var links = network.Links.Count <= MostLinks
            ? network.Links
            : network.Links.GroupBy(link => link.From).SelectMany(from => from.OrderBy(link => link.Km).Take(MostLinks / network.Stations.Count));
        return new NetworkView(
            MapLayout.Width,
            layout.Height,
            [.. network.Stations.Zip(layout.Stations, (station, at) => new StationView(station.Id, station.Name, at.X, at.Y))],
            [
                .. links.Select(link => new LinkView(network.Stations[link.From].Id, network.Stations[link.To].Id, link.Km, link.Minutes)),
            ]);
    }
}
