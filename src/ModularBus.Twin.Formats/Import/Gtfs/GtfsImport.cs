using ModularBus.Twin.Core;
using NodaTime;

namespace ModularBus.Twin.Formats;

/// <summary>How to read a GTFS feed.</summary>
public sealed record GtfsOptions
{
    /// <summary>The path of a table of riders. Without one, riders are made up.</summary>
    public string? Demand { get; init; }

    /// <summary>The ids or names of the routes to take; none for all that run on roads.</summary>
    public IReadOnlyList<string> Routes { get; init; } = [];

    /// <summary>Stops with one name and no parent station are one station within this distance.</summary>
    public double MergeMetres { get; init; } = 150;

    /// <summary>A link's length over the straight line, where the feed gives no distances.</summary>
    public double Detour { get; init; } = 1.2;

    /// <summary>The unit of <c>shape_dist_traveled</c>; null to find it from the coordinates.</summary>
    public LengthUnit? LengthUnit { get; init; }

    /// <summary>Whether a link that trips run in one direction may also be run in the other.</summary>
    public bool TwoWay { get; init; }

    /// <summary>The map whose streets give the links. Stations that it does not join keep the feed's.</summary>
    public StreetOptions? Streets { get; init; }

    /// <summary>The path of a table of times between all stations, which then gives the links.</summary>
    public string? Times { get; init; }
}

/// <summary>Makes a scenario from a GTFS feed, and from a table of riders where there is one.</summary>
public static class GtfsImport
{
    private const int Hours = 46;
    private const int MadeUpHours = 3;

    private static readonly Field AgencyId = new("agency_id");
    private static readonly Field AgencyName = new("agency_name");
    private static readonly Field AgencyZone = new("agency_timezone");

    /// <param name="path">A zip or a folder.</param>
    /// <exception cref="InputException">The first fault found. No file is written then.</exception>
    public static ImportedScenario Run(string path, GtfsOptions options, ImportRequest request)
    {
        var import = new ScenarioImport(request, path, options.Demand, options.Times, options.Streets?.Map);
        try
        {
            using var feed = new Feed(path, import.Notes);
            return Run(feed, options, import, request.Seed);
        }
        catch (InvalidDataException)
        {
            throw new InputException(
                "This is not a zip, or it is damaged or has a password.", "Get the feed again, or unpack it and name its folder.",
                path);
        }
    }

    private static ImportedScenario Run(Feed feed, GtfsOptions options, ScenarioImport import, long seed)
    {
        var (draft, source) = (import.Draft, Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(feed.Path))));
        ReadAgency(feed, draft, source);
        var (stops, calendar) = (new FeedStops(feed), new FeedCalendar(feed));
        var routes = new FeedRoutes(feed, options.Routes);
        var (trips, offRoad) = routes.ByMode(FeedTrips.Read(feed, stops, routes));
        calendar.NoteUnknown(trips.Select(trip => trip.Service), feed.Notes);
        var busiest = calendar.Busiest(
            trips.AggregateBy(trip => trip.Service, 0.0, (sum, trip) => sum + trip.Departures).ToDictionary());
        if (draft.Has("timetable.date") && !calendar.IsEmpty)
        {
            trips = OnDate(
                feed, calendar, trips, import.ChooseDay(() => null).Date, busiest, hasDemand: options.Demand is not null);
        }

        var (network, otherNames, calls, dwell, transfers) = FeedNetwork.Of(feed, stops, trips, offRoad, options);
        network = options.Times is { } table ? import.ReadTimes(table, network.Stations, options.Detour)
            : options.Streets is { } streets ? FeedStreets.Of(network, import.WithDepots(network.Stations), streets, feed.Notes)
            : network;
        calls = [.. calls, .. new double[network.Stations.Count - calls.Length]];
        transfers.Propose(draft, network.Stations, feed.Notes);
        feed.NoteUnread();
        if (dwell > 0)
        {
            draft.Propose(
                "operations.dwellSecondsPerStop",
                Math.Min(dwell, 3600),
                "The median time that the feed's trips stand at a stop.");
        }

        var counts = options.Demand is null ? null : import.ReadDemand(options.Demand, network.Stations, otherNames);
        var day = import.ChooseDay(() => counts?.ChooseDay(OptionNames.Flags, feed.Notes) ?? Told(busiest, feed.Notes));
        var byHour = Enumerable.Range(0, Hours).Select(hour => trips.Sum(trip => trip.DeparturesIn(hour))).ToArray();
        var slots = counts is null
            ? import.ChooseSlots(
                day, DemandCounts.None, BusiestHours(byHour), "The three hours in which most of the feed's trips set out.")
            : import.ChooseSlots(day, counts, ServiceHours(byHour), "The hours in which the feed's trips set out.");
        draft.Propose("description", $"The network of the GTFS feed {source}, "
            + (network.Streets is null ? "" : $"on the streets of {Path.GetFileName(options.Streets!.Map)} ({network.Streets.Credit}), ")
            + (options.Times is null ? "with " : $"with the times of {Path.GetFileName(options.Times)} and ")
            + (options.Demand is null ? "made-up riders." : $"the riders of {Path.GetFileName(options.Demand)}.")
            + FleetProposal.Caveat);
        return import.Finish(network, day, slots, counts ?? MakeUp(import, network, calls, day, slots, seed), source);
    }

    private static void ReadAgency(Feed feed, ScenarioDraft draft, string source)
    {
        var table = feed.Optional("agency", AgencyId, AgencyZone, AgencyName);
        var rows = table is null ? []
            : (table.Rows.Any(row => table[row, AgencyId].Length == 0) ? table.Rows : table.UniqueBy(AgencyId)).ToList();
        var names = rows.Select(row => table![row, AgencyName]).Distinct().ToList();
        draft.Propose("name", names is [{ Length: > 0 } name] ? name : Path.GetFileNameWithoutExtension(source));
        if (!draft.Has("timetable.zone"))
        {
            var row = rows.Find(row => table![row, AgencyZone].Length > 0) is { Line: > 0 } found
                ? found
                : throw new InputException(
                "The feed has no agency_timezone in an agency.txt.", "Give the time zone, as in --zone Europe/Oslo.", feed.Path);
            try
            {
                draft.Put("timetable.zone", Timetable.ParseZone(table!.Text(row, AgencyZone)).Id, "The feed's.");
            }
            catch (InputException error)
            {
                throw table!.Error(row, error.Cause, $"{error.Remedy} Correct it, or give --zone.");
            }

            var zones = rows.Select(other => table[other, AgencyZone]).Where(zone => zone.Length > 0).Distinct().ToList();
            feed.Notes.AddIf(zones.Count > 1, $"{table.Name} names several time zones, which GTFS forbids: "
                + $"{Spelling.Some(zones.Select(Spelling.Quote))}. All times are taken in the first (--zone).");
        }
    }

    // Bookings are often of a day that the feed at hand does not cover, and the roads are the same.
    private static List<FeedTrip> OnDate(
        Feed feed, FeedCalendar calendar, List<FeedTrip> trips, LocalDate date, LocalDate? busiest, bool hasDemand)
    {
        var services = calendar.ServicesOn(date);
        if (trips.FindAll(trip => services.Contains(trip.Service)) is [_, ..] running)
        {
            return running;
        }

        var cause = $"No trip runs on {Timetable.Iso(date)}; the feed's calendar is from {calendar.Describe()}.";
        feed.Notes.Add(hasDemand ? $"{cause} So the network is that of all its days." : throw new InputException(
            cause,
            busiest is { } other
                ? $"Choose another day, such as --date {Timetable.Iso(other)}, or leave --date out."
                : "Leave --date out.",
            feed.Path));
        return trips;
    }

    private static LocalDate? Told(LocalDate? busiest, Notes notes)
    {
        notes.Add($"The network is that of all the feed's days, and the date is {Timetable.Iso(busiest ?? Timetable.DefaultDate)}"
            + $"{(busiest is null ? "" : ", its busiest")}. To keep to one day's trips, add --date YYYY-MM-DD.");
        return busiest;
    }

    private static (int First, int End) BusiestHours(double[] byHour)
    {
        var first = byHour.Sum() == 0 ? 7 : Enumerable.Range(0, Hours - MadeUpHours)
            .MaxBy(hour => (byHour[hour..(hour + MadeUpHours)].Sum(), byHour[hour] > 0));
        return (first, first + MadeUpHours);
    }

    // The odd night trip does not make a service hour.
    private static (int First, int End) ServiceHours(double[] byHour)
    {
        int At(double share) => (int)Measures.Quantile(byHour.Select((trips, hour) => ((double)hour, trips)), share)!.Value;
        return byHour.Sum() == 0 ? (6, 22) : (At(0.01), At(0.99) + 1);
    }

    private static DemandCounts MakeUp(
        ScenarioImport import, Network network, double[] calls, ServiceDay day, IReadOnlyList<int> slots, long seed)
    {
        var riders = import.Draft.Document.Demand.RidersPerSlot ?? MadeUpDemand.UsualRidersPerSlot;
        SlotFiller.RequireWithinLimits((double)riders * slots.Count, riders, "--riders-per-slot");
        import.Draft.Remove("demand", "ridersPerSlot");
        foreach (var key in import.Draft.Root.At("demand").Members.Where(key => key.Key is not ("file" or "scale")))
        {
            throw key.Value.Error("This is about a table of riders, and none is given.", "Name one with --demand FILE.");
        }

        var counts = MadeUpDemand.For(network, calls, day, slots, riders, seed);
        import.WriteDemand(counts, network.Stations, day, "Riders favour short rides, and stations where many trips call.");
        import.Draft.Put("demand.madeUp", true, "Reports say that the demand is invented. Remove this once the riders are real.");
        import.Notes.Add($"The demand is made up: {Spelling.Count(riders, "rider")} in each slot (--riders-per-slot). "
            + "Give your own with --demand FILE.");
        return counts;
    }
}
