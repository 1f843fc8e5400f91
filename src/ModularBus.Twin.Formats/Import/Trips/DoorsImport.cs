using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Makes the network of a log that names no stations, from the points of the one day that is imported.</summary>
internal static class DoorsImport
{
    private const int ManyStations = 2_000;
    private const int ServiceSeconds = 60;

    // The first is the error of a GPS fix at one door.
    private static readonly double[] WalkMetres = [50, 100, 200, 500];

    /// <summary>Proposes a whole day where every booking has a time. It comes before the log is read, which goes by the horizon.</summary>
    public static void ProposeHorizon(ScenarioDraft draft, Table log, Notes notes)
    {
        Field[] times = [DemandFields.Time, DemandFields.Earliest, DemandFields.Latest, DemandFields.ArriveBy, DemandFields.ArriveAfter];
        if (!draft.Has("planning.horizon") && draft.Document.Demand is { Scale: 1, RidersPerSlot: null } && times.Any(log.Has))
        {
            draft.Put("planning.horizon", Horizon.Day, "Each booking rides whole, at its own time. Or \"slot\".");
            notes.Add("Bookings from door to door are planned as a whole day. For departure slots, add --horizon slot.");
        }

        if (draft.Horizon == Horizon.Day && !log.Has(DemandFields.Service) && !log.Has(DemandFields.Boarding)
            && !draft.Has("demand.serviceSeconds"))
        {
            draft.Put("demand.serviceSeconds", ServiceSeconds, "Assumed, not observed: the time that a party takes at each door.");
            notes.Add($"Boarding and alighting are assumed to take {ServiceSeconds} seconds each (--service-seconds).");
        }
    }

    /// <param name="depots">Stations that the network has besides.</param>
    public static (Network, DemandCounts) Build(
        ScenarioImport import, DemandCounts counts, ServiceDay day, IReadOnlyList<Station> depots, TripsOptions options, string folder)
    {
        var (draft, notes) = (import.Draft, import.Notes);
        List<Station> Within(double metres) => DoorToDoor.Stations(counts, day.Date, depots, metres);
        if (DoorToDoor.Serves([], counts, day.Date, 0))
        {
            throw new InputException(
                $"No booking with coordinates at both ends is left for {Timetable.Iso(day.Date)}.",
                counts.Days().Count > 0 ? $"Check --date. There are riders on {counts.DescribeDays()}." : "Check --day and --skip-statuses.",
                counts.File);
        }

        draft.Propose(
            "demand.maxWalkMetres",
            WalkMetres.FirstOrDefault(metres => Within(metres).Count <= ManyStations, WalkMetres[^1]),
            "Points this near to each other are one station.");
        var (walk, streets) = (draft.Document.Demand.MaxWalkMetres, options.Streets);
        draft.Propose("network.doorToDoor.detour", options.Detour);
        foreach (var (key, value) in new (string, object?)[]
        {
            ("speedKmh", streets is null ? options.GivenSpeedKmh : streets.SpeedKmh),
            ("roads", streets is null ? null : Path.GetRelativePath(folder, streets.Map)),
            ("speedFactor", streets?.SpeedFactor),
            ("maxSnapMetres", streets?.MaxSnapMetres),
        }.Where(setting => setting.Item2 is not null))
        {
            draft.Put($"network.doorToDoor.{key}", value!);
        }

        draft.Explain("network.doorToDoor", "The tables are of this day's points. For another day, they are made again in this way.");
        var stations = Within(walk);
        notes.Add($"{counts.File} names no stations, so {stations.Count - depots.Count:N0} of the day's points became stations, with every "
            + $"other within {walk:0} m of one (--max-walk-metres). To use your own, add --stations FILE.");
        return (
            DoorToDoor.Link(stations, draft.Document.Network.DoorToDoor! with { Roads = streets?.Map }, counts.File, notes),
            DoorToDoor.AtStations(counts, day.Date, stations, walk));
    }
}
