using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using ModularBus.Twin.Core;
using NodaTime;

namespace ModularBus.Twin.Formats;

/// <summary>The <c>network.doorToDoor</c> section of a scenario: how the points of a day's bookings are linked.</summary>
internal sealed record DoorToDoorSection
{
    [Description("An OpenStreetMap .osm.pbf file whose streets join the points. Without one, straight lines do.")]
    public string? Roads { get; init; }

    [Description("The speed on every link. By default 30 on straight lines, and each street's own on a map.")]
    [Range(1.0, 500)]
    public double? SpeedKmh { get; init; }

    [Description("Without a map: a link's length over the straight line.")]
    [Range(1.0, 10)]
    public double Detour { get; init; } = 1.3;

    [Description("With a map: a factor on all speeds.")]
    [Range(0.1, 10)]
    public double SpeedFactor { get; init; } = 1;

    [Description("With a map: how far a point may be from a street.")]
    [Range(1.0, 10_000)]
    public double MaxSnapMetres { get; init; } = 250;
}

/// <summary>Makes the stations and links of one day from the points at which its bookings start and end.</summary>
internal static class DoorToDoor
{
    private const double UsualKmh = 30;
    private const double ShortestKm = 0.01;

    // Straight lines are a guess, so a few links that come this near to them will do.
    private const double Tolerance = 0.01;

    /// <summary>The stations given, and one for each point that is beyond a walk from all before it.</summary>
    public static List<Station> Stations(DemandCounts counts, LocalDate date, IReadOnlyList<Station> given, double walkMetres)
    {
        var (stations, near, number) = (given.ToList(), Near(given, walkMetres), 0);
        foreach (var at in Points(counts, date).Where(at => near.To(at) is null).TakeWhile(_ => stations.Count <= Limits.Stations))
        {
            do
            {
                number++;
            }
            while (given.Any(station => station.Id == $"{number}"));
            near.Add(stations.Count, at);
            stations.Add(new Station($"{number}", $"{at.Y:0.####}, {at.X:0.####}", at));
        }

        return stations;
    }

    /// <summary>Whether every point of the day is within a walk of a station.</summary>
    public static bool Serves(IReadOnlyList<Station> stations, DemandCounts counts, LocalDate date, double walkMetres) =>
        Near(stations, walkMetres) is var near && Points(counts, date).All(at => near.To(at) is not null);

    /// <summary>The same riders, those of the day at their nearest stations.</summary>
    public static DemandCounts AtStations(DemandCounts counts, LocalDate date, IReadOnlyList<Station> stations, double walkMetres)
    {
        var near = Near(stations, walkMetres);
        int? Station(Position? door) => door is { } at ? near.To(at)?.Station : null;
        return counts with
        {
            All = [.. counts.All.Select(count => count.Doors is var (from, to) && IsOf(count, date)
                ? count with { Origin = Station(from), Destination = Station(to) }
                : count)],
        };
    }

    public static Network Link(IReadOnlyList<Station> stations, DoorToDoorSection section, string file, Notes notes)
    {
        if (stations.Count is < 2 or > Limits.Stations)
        {
            throw stations.Count < 2
                ? new InputException("The day's bookings have fewer than two places.", "Check the day, and --max-walk-metres.", file)
                : new InputException(
                    $"The day's points make more than {Limits.Stations:N0} stations, which is the limit.",
                    "Merge them within a longer walk: raise --max-walk-metres, which is demand.maxWalkMetres.",
                    file);
        }

        if (section.Roads is { } map)
        {
            return StreetNetwork.Of(
                stations, new(map) { SpeedKmh = section.SpeedKmh, SpeedFactor = section.SpeedFactor, MaxSnapMetres = section.MaxSnapMetres }, notes);
        }

        var (times, kmh) = (new TravelTimes(stations.Count), section.SpeedKmh ?? UsualKmh);
        for (var one = 0; one < stations.Count; one++)
        {
            for (var other = 0; other < one; other++)
            {
                if (Measures.Straight(stations[one], stations[other]) * section.Detour is { } km)
                {
                    times[one, other] = times[other, one] = (Math.Max(ShortestKm, km) * 60 / kmh, Math.Max(ShortestKm, km));
                }
            }
        }

        notes.Add($"The way between two points is assumed to be the straight line times {section.Detour} (--detour), within "
            + $"{Tolerance:0%}, at {kmh} km/h (--speed-kmh). It knows nothing of rivers or one-way streets: for those, add --roads MAP.");
        return new Network(stations, SparseLinks.Within(times, Tolerance));
    }

    private static bool IsOf(DemandCount count, LocalDate date) => count.Skipped is null && (count.When.Date ?? date) == date;

    private static IEnumerable<Position> Points(DemandCounts counts, LocalDate date) => counts.All
        .Where(count => count is { Riders: > 0, Doors: { From: not null, To: not null } } && IsOf(count, date))
        .SelectMany(count => new[] { count.Doors!.From!.Value, count.Doors.To!.Value });

    // A table keeps six decimals, which may move a point by a few centimetres.
    private static NearestStation Near(IReadOnlyList<Station> stations, double walkMetres)
    {
        var near = new NearestStation(Math.Max(walkMetres, 0.2));
        foreach (var (index, station) in stations.Index().Where(station => station.Item.Position is { IsGeographic: true }))
        {
            near.Add(index, station.Position!.Value);
        }

        return near;
    }
}
