using System.Globalization;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Service;

/// <summary>
/// GTFS Realtime 2.0, by the field numbers of gtfs-realtime.proto and with the ids of <c>/gtfs.zip</c>. A released slot's buses are
/// trips of that feed. A whole day's duties change with each booking, so they are NEW trips of its on-demand route.
/// </summary>
internal sealed class RealtimeFeed(IFleet fleet, ServiceSetup setup, IClock clock)
{
    public const string ContentType = "application/x-protobuf";

    private const int Scheduled = 0, Canceled = 3, New = 8;
    private const int Skipped = 1;
    private const int StoppedAt = 1, InTransitTo = 2;

    private readonly Dictionary<string, string> stopIds = GtfsExport.StopIds(setup.Scenario.Network.Stations);

    private bool IsOnDemand => setup.Scenario.Planning.Horizon == Horizon.Day;

    public Task<byte[]> TripUpdatesAsync() => FeedAsync((run, _) => (3, new ProtoMessage()
        .Part(1, Trip(run))
        .Parts(2, run.Stops[0].IsLost ? [] : run.Stops.Select(stop => StopTime(run, stop)))
        .Part(3, Vehicle(run))));

    /// <summary>
    /// A position is estimated, from the expected times on either side of now. It is left out where a station has no coordinates.
    /// </summary>
    public Task<byte[]> VehiclePositionsAsync() => FeedAsync((run, now) =>
    {
        var seconds = run.Scenario.Day.ToSeconds(now);
        var (index, stop) = run.Stops.Index().FirstOrDefault(each => each.Item.ExpectedDepartSeconds >= seconds);
        if (stop is null or { IsLost: true } || seconds < run.Stops[0].ExpectedArriveSeconds)
        {
            return null;
        }

        var stands = stop.ExpectedArriveSeconds <= seconds;
        var at = stands ? run.StationOf(stop).Position : Between(run, run.Stops[index - 1], stop, seconds);
        return (4, new ProtoMessage()
            .Part(1, Trip(run))
            .Part(2, at is { IsGeographic: true } place ? new ProtoMessage().Float(1, place.Y).Float(2, place.X) : null)
            .Number(3, stop.Sequence)
            .Number(4, stands ? StoppedAt : InTransitTo)
            .Number(5, now.ToUnixTimeSeconds())
            .Text(7, StopId(run, stop))
            .Part(8, Vehicle(run)));
    });

    private static Position? Between(LiveRun run, LiveStop from, LiveStop to, int seconds)
    {
        var network = run.Scenario.Network;
        var links = run.LinksBetween(from, to);
        var minutes = links.Sum(link => link.Minutes)
            * (seconds - from.ExpectedDepartSeconds) / (to.ExpectedArriveSeconds - from.ExpectedDepartSeconds);
        foreach (var link in links)
        {
            if (minutes <= link.Minutes
                && (network.Stations[link.From].Position, network.Stations[link.To].Position) is ({ } start, { } end))
            {
                var share = link.Minutes > 0 ? minutes / link.Minutes : 0;
                return start with { X = start.X + ((end.X - start.X) * share), Y = start.Y + ((end.Y - start.Y) * share) };
            }

            minutes -= link.Minutes;
        }

        return null;
    }

    // Coupled modules are one vehicle, which takes the number of the lowest.
    private static ProtoMessage Vehicle(LiveRun run) => new ProtoMessage().Text(1, $"{run.Modules.Min()}").Text(2, $"Bus {run.Bus}");

    private async Task<byte[]> FeedAsync(Func<LiveRun, Instant, (int Field, ProtoMessage Body)?> entity)
    {
        var now = clock.GetCurrentInstant();
        return new ProtoMessage()
            .Part(1, new ProtoMessage().Text(1, "2.0").Number(2, 0).Number(3, now.ToUnixTimeSeconds()))
            .Parts(
                2,
                from run in await fleet.RunsAroundAsync(now)
                where !run.HasEnded(now)
                let made = entity(run, now)
                where made is not null
                select new ProtoMessage().Text(1, $"{Columns.Text(run.Scenario.Day.Date)} {run.Name}")
                    .Part(made.Value.Field, made.Value.Body))
            .ToBytes();
    }

    private ProtoMessage Trip(LiveRun run) => new ProtoMessage()
        .Text(1, run.Name)
        .Text(
            3,
            GtfsExport.DateOf(run.Scenario.Day, run.Stops[0].Planned.ArriveSeconds).ToString("uuuuMMdd", CultureInfo.InvariantCulture))
        .Number(4, run.Stops[0].IsLost ? Canceled : IsOnDemand ? New : Scheduled)
        .Text(5, IsOnDemand ? GtfsExport.OnDemandRoute : null);

    private ProtoMessage StopTime(LiveRun run, LiveStop stop)
    {
        // A delay needs a timetable to be counted from.
        ProtoMessage? Event(int expected, int planned) => stop.IsLost
            ? null
            : new ProtoMessage().Number(1, IsOnDemand ? null : expected - planned).Number(2, run.At(expected).ToUnixTimeSeconds());
        return new ProtoMessage()
            .Number(1, stop.Sequence)
            .Part(2, Event(stop.ExpectedArriveSeconds, stop.Planned.ArriveSeconds))
            .Part(3, Event(stop.ExpectedDepartSeconds, stop.Planned.DepartSeconds))
            .Text(4, StopId(run, stop))
            .Number(5, stop.IsLost ? Skipped : Scheduled);
    }

    private string StopId(LiveRun run, LiveStop stop) => stopIds.GetValueOrDefault(run.StationOf(stop).Id, run.StationOf(stop).Id);
}
