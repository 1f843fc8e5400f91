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
    IReadOnlyList<BusStopView> Stops);

internal sealed record BusStopView(
    string Station,
    DateTimeOffset Arrive,
    DateTimeOffset Depart,
    [property: Description("On the link that starts here.")] long SeatsHeld,
    [property: Description("Offered to riders who leave this bus here for another.")] double? Incentive);

/// <summary>Where the stations are, and where the buses should be.</summary>
internal sealed class LiveMap(Database database, ServiceSetup setup, SlotCalendar calendar, IClock clock, PlanShelf shelf)
{
    // How long after its slot a late bus is still looked for, beyond the longest route.
    private static readonly Duration MostLate = Duration.FromHours(2);

    private readonly Lazy<NetworkView> network = new(() => Lay(setup.Scenario.Network));

    public NetworkView Network => network.Value;

    public BusList Buses(Paging paging)
    {
        var now = clock.GetCurrentInstant();
        var slots = calendar.Between(
            now - Duration.FromMinutes(setup.Scenario.Fleet.MaxRouteMinutes) - MostLate,
            now + Duration.FromMinutes(setup.Settings.CutOffMinutes));
        var buses = database.Read(session => slots.Select(session.FindSlot)
            .Where(slot => slot.IsReleased)
            .SelectMany(slot => BusesOf(slot.Key, shelf.Of(session, slot).General, session.ArrivalsOf(slot.Key)))
            .Where(bus => bus.Stops[^1].Arrive.AddSeconds(bus.LateSeconds ?? 0) >= now.ToDateTimeOffset())
            .ToList());
        var (page, next) = paging.Of(buses, "/api/buses?");
        return new BusList(page, buses.Count, next);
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

    private IEnumerable<BusView> BusesOf(SlotKey slot, GeneralPlan plan, List<Arrival> arrivals)
    {
        var scenario = plan.Scenario;
        var incentives = plan.Journeys.SelectMany(journey => journey.Connections)
            .ToLookup(change => change.Feeder.Alight, change => (double?)change.Feeder.Incentive);
        return
            from index in Enumerable.Range(0, plan.Runs.Count)
            let run = plan.Runs[index]
            where run.Bus is not null
            select new BusView(
                Columns.Text(slot.Date),
                calendar.Label(slot),
                run.Bus!.Value,
                run.Modules.Count,
                run.Modules.Count * scenario.Fleet.SeatsPerModule,
                arrivals.FindLast(arrival => arrival.Bus == run.Bus)?.LateSeconds,
                [
                    .. run.Stops.Select((stop, place) => new BusStopView(
                        scenario.Network.Stations[stop.Station].Id,
                        calendar.Show(scenario.Day.ToInstant(stop.ArriveSeconds)),
                        calendar.Show(scenario.Day.ToInstant(stop.DepartSeconds)),
                        plan.LoadsOf(index).ElementAtOrDefault(place),
                        incentives[new Visit(index, place)].FirstOrDefault())),
                ]);
    }
}
