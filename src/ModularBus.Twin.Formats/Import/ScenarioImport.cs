using ModularBus.Twin.Core;
using NodaTime;

namespace ModularBus.Twin.Formats;

/// <summary>What all imports share: from a network and its demand to a scenario folder that runs as it is.</summary>
internal sealed class ScenarioImport(ImportRequest request, params string?[] inputs)
{
    private const string AliasesName = "aliases.csv";
    private const int ManyRiders = 20_000;

    private readonly Dictionary<string, Action<string>> tables = [];
    private readonly List<string> read = [.. inputs.OfType<string>()];

    // Chooses the slots again, once the network tells when those who gave a time of arrival must leave.
    private Func<DemandCounts, IReadOnlyList<int>>? chooseAgain;

    public ScenarioDraft Draft { get; } = new(request.Settings, request.DemandFormat);

    public Notes Notes { get; } = new();

    public static InputException NoRows(string file) =>
        new("The table has a header and no rows.", "Give a file with at least one trip.", file);

    /// <summary>Reads a user's table of riders. It is copied as it is, so that the scenario accounts for every row.</summary>
    /// <param name="stations">Null for trips between coordinates, whose stations are still to be made.</param>
    /// <param name="otherNames">Further names by which the source knows its stations.</param>
    public DemandCounts ReadDemand(
        string path, IReadOnlyList<Station>? stations, IEnumerable<(string Alias, string Station)> otherNames)
    {
        var section = Draft.Document.Demand with { File = path };
        section = Draft.Has("demand.unknownStations") ? section : section with { UnknownStations = UnknownStations.Skip };
        section = Draft.Has("demand.per") ? section : section with { Per = CountPeriod.Day };
        var aliases = otherNames.Concat(StationFinder.ReadAliases(section.AliasFile, Notes)).ToList();
        read.AddRange(section.AliasFile is null ? [] : [section.AliasFile]);
        var finder = StationFinder.For(stations ?? [], aliases, section.Aliases);
        var counts = stations is null
            ? DemandReader.ReadDoors(section, Draft.Timetable, Draft.Horizon, OptionNames.Flags, Notes)
            : DemandReader.Read(section, finder, Draft.Timetable, Draft.Horizon, OptionNames.Flags, Notes);
        if (stations is not null && !counts.All.Any(count => count is { IsTrip: true, Riders: > 0 }))
        {
            throw NoRiders(counts, stations);
        }

        var name = Path.GetExtension(path).ToLowerInvariant() is ".xlsx" or ".xls"
            ? "demand" + Path.GetExtension(path).ToLowerInvariant()
            : ScenarioDraft.DemandName;
        tables[name] = file => AtomicFile.Write(file, copy =>
        {
            using var original = InputFile.At(path).Open();
            original.CopyTo(copy);
        });
        Draft.Put("demand.file", name, $"A copy of {Path.GetFileName(path)}.");
        if (counts.Unknown.Count > 0
            || counts.All.Any(count => count is { Skipped: null, Doors: null } && (count.Origin is null || count.Destination is null)))
        {
            Draft.Propose(
                "demand.unknownStations",
                UnknownStations.Skip,
                "Riders at a station that the network lacks are counted as skipped.");
        }

        if (counts.DayTaken is { } taken)
        {
            Draft.Propose("demand.day", taken, "The table has several days, and this one is taken.");
        }

        if (counts.All.Any(count => count is { Skipped: null, When.Clock: null })
            && !Draft.Has("demand.per") && !Draft.Has("demand.ridersPerSlot"))
        {
            Draft.Put("demand.per", CountPeriod.Day, "What a count with no time stands for. Or each \"hour\", or each \"slot\".");
            Notes.Add("Counts with no time were taken as one day's, and spread evenly over the slots. If not, "
                + "add --per hour or --per slot.");
        }

        KeepAliases(finder, aliases.SelectMany(pair => new[] { pair.Alias, pair.Station }));
        return counts;
    }

    /// <summary>Writes riders that came from no table of the user's.</summary>
    public void WriteDemand(DemandCounts counts, IReadOnlyList<Station> stations, ServiceDay day, string reason)
    {
        var table = CsvTable.Of(counts.All)
            .Column("origin", count => stations[count.Origin!.Value].Id)
            .Column("destination", count => stations[count.Destination!.Value].Id)
            .Column("riders", count => count.Riders);
        if (counts.All.Any(count => count.When.Clock is not null))
        {
            table.Column("time", count => count.When.ToText(day));
        }

        tables[ScenarioDraft.DemandName] = file => table.Write(Path.GetDirectoryName(file)!, ScenarioDraft.DemandName);
        Draft.Put("demand.file", ScenarioDraft.DemandName, reason);
    }

    /// <summary>The day that the user gave, or else this one.</summary>
    public ServiceDay ChooseDay(Func<LocalDate?> otherwise)
    {
        if (!Draft.Has("timetable.date"))
        {
            Draft.Put("timetable.date", Timetable.Iso(otherwise() ?? Timetable.DefaultDate));
        }

        return Draft.Timetable.Day(DemandCounts.None, Notes);
    }

    /// <summary>The slots that the user gave, or that reach all riders, or else that span these hours on the clock.</summary>
    public IReadOnlyList<int> ChooseSlots(ServiceDay day, DemandCounts counts, (int First, int End) hours, string whyTheseHours)
    {
        if (!Draft.Has("timetable.slots"))
        {
            var open = ((string[])["first", "last"]).Where(key => !Draft.Has($"timetable.{key}")).ToList();
            chooseAgain = others =>
            {
                open.ForEach(key => Draft.Remove("timetable", key));
                return ChooseSlots(day, others, hours, whyTheseHours);
            };
            var section = Draft.Document.Timetable;
            var step = section.EveryMinutes * 60;
            var (start, end) =
                (new When(null, hours.First * 3600).SecondsIn(day), new When(null, hours.End * 3600).SecondsIn(day));
            var span = counts.Span(day, step);
            var (first, last) = span ?? (start, Math.Max(start, end - step));
            var reason = span is null ? whyTheseHours : "From the day's first rider to its last.";
            Draft.Propose(
                "timetable.first",
                section.Last is not null && Draft.Timetable.Time(day, "last", section.Last) < first
                    ? section.Last
                    : day.Label(first),
                reason);
            Draft.Propose(
                "timetable.last",
                section.First is not null && Draft.Timetable.Time(day, "first", section.First) > last
                    ? section.First
                    : day.Label(last));
            Draft.Propose("timetable.everyMinutes", section.EveryMinutes);
            if (open.Contains("last") && day.ClockSeconds(last) == 24 * 3600
                && counts.Days().Exists(other => other.Key > day.Date))
            {
                Draft.Propose("demand.nextMorning", false, "The slot at 24:00 is for this day's last riders.");
            }
        }

        return Draft.Timetable.SlotSeconds(day, counts, Notes);
    }

    /// <summary>The network of a ready table of times, which the keys of the network section describe.</summary>
    public Network ReadTimes(string path, IReadOnlyList<Station>? stations, double detour)
    {
        var tables = new TimeTables(Draft.Document.Network with { Links = path }, stations, OptionNames.Flags, Notes) { Detour = detour };
        var network = tables.ReadWide() ?? tables.ReadLong();
        Draft.Remove("network", "linksFormat");
        Draft.Remove("network", "timeUnit");
        return network;
    }

    /// <summary>A station at each depot, which the scenario then names.</summary>
    public List<Station> Depots()
    {
        var depots = request.Depots.Select((at, index) => request.Depots.Count == 1
            ? new Station("depot", "Depot", at)
            : new Station($"depot{index + 1}", $"Depot {index + 1}", at)).ToList();
        if (depots.Count > 0)
        {
            Draft.Propose("planning.horizon", Horizon.Day, "Only a whole day has depots.");
            Draft.Propose("fleet.depots", depots.ConvertAll(depot => depot.Id));
        }

        return depots;
    }

    /// <summary>The stations of the source, and after them the depots.</summary>
    public List<Station> WithDepots(IReadOnlyList<Station> stations) =>
        Depots() is var depots && depots.Find(depot => stations.Any(station => station.Id == depot.Id)) is { } twin
            ? throw new InputException(
                $"A station already has the id {Spelling.Quote(twin.Id)}.", $"If it is the depot, give --set fleet.depots={twin.Id}.", "--depot")
            : [.. stations, .. depots];

    /// <summary>Proposes the fleet, and writes the folder.</summary>
    public ImportedScenario Finish(
        Network network, ServiceDay day, IReadOnlyList<int> slotSeconds, DemandCounts counts, string source)
    {
        foreach (var key in ((string[])["network.linksFormat", "network.timeUnit"]).Where(Draft.Has))
        {
            throw Draft.Root.At(key).Error($"{key} is written by the import.", "Leave it out, unless it describes the table of --times.");
        }

        if (network.Streets is not null)
        {
            Draft.Put("network.streets", StreetsFile.Name, $"What maps and exports follow: {network.Streets.Credit}, under the ODbL.");
        }

        if (network.IsDirect)
        {
            Draft.Propose("network.direct", true, "In a whole day, each time of the table holds even where a chain of others is faster.");
            network = new Network(network.Stations, network.Links) { IsDirect = Draft.Horizon == Horizon.Day };
        }

        var ownFleet = Draft.Has("fleet.modules");
        LinkSense.Check(network, source, Notes);
        counts = counts.WithRides(network);
        slotSeconds = counts.HasArrivals && chooseAgain is not null ? chooseAgain(counts) : slotSeconds;
        var scenario = new Scenario { Name = source, Network = network, Day = day, Slots = [] };
        DayRules.CheckDemand(Draft.Bind(scenario), Draft.Document.Demand, Draft.Root);
        if (Draft.Horizon == Horizon.Day)
        {
            DutyProposal.AddSeats(Draft, scenario, counts);
        }

        // The fleet is still to be proposed, so its size rules out no party.
        var open = Draft.Bind(scenario) is var bound && ownFleet
            ? bound
            : bound with { Fleet = bound.Fleet with { Modules = 0 } };
        var filled = ScenarioFile.WithRiders(open, counts, slotSeconds, Draft.Document.Demand, request.Seed, Notes);
        scenario = scenario with { Slots = filled.Slots, Bookings = filled.Bookings };
        var (riders, skipped) = (filled.Slots.Sum(slot => slot.Riders), filled.Skipped);
        if (riders == 0)
        {
            throw new InputException(
                $"No rider is left for the timetable on {Timetable.Iso(day.Date)}"
                    + (skipped.Count == 0 ? "." : $": {string.Join(", ", skipped.Select(left => $"{left.Riders:N0} {left.Reason}"))}."),
                counts.Days().Count == 0
                    ? "Check --first, --last and --scale."
                    : $"Check --date, --first and --last. There are riders on {counts.DescribeDays()}.",
                counts.File);
        }

        if (riders > ManyRiders)
        {
            Notes.Add($"A day of {riders:N0} riders takes a while. For a first look, "
                + "run it with --effort 0.1 --replications 20, or import it with --scale 0.1.");
        }

        ScenarioRules.Check(filled, Draft.Root);
        if (Draft.Horizon == Horizon.Day)
        {
            DutyProposal.Add(Draft, scenario, Notes);
        }
        else
        {
            FleetProposal.Add(Draft, scenario, Notes);
            Notes.AddIf(
                counts.RowsAreParties
                    && counts.All.All(count => !count.IsTrip || count.When is { Clock: not null, IsHour: false }),
                "Riders were moved to the nearest slot. To plan each booking whole and at its own time, "
                    + "add --horizon day here, or --set planning.horizon=day when you run the scenario.");
        }

        AssumedOperations.Add(Draft, scenario, ownFleet, Notes);

        using var folder = new ImportFolder(request);
        NetworkTables.Write(folder.Aside, network);
        foreach (var (name, write) in tables)
        {
            write(Path.Combine(folder.Aside, name));
        }

        JsonOutput.Write(Path.Combine(folder.Aside, ScenarioSchema.Name), ScenarioSchema.Document());
        string[] heading =
            [$"Imported from {source}. Edit it freely. The import noted:", .. Notes.All.Select(note => $"- {note}")];
        AtomicFile.WriteText(Path.Combine(folder.Aside, ScenarioFile.DefaultName), Draft.ToText(scenario, heading));
        var loaded = ScenarioFile.Load(folder.Aside, [], request.Seed).Scenario;
        folder.Publish(read);
        return new ImportedScenario(Path.Combine(request.Folder, ScenarioFile.DefaultName), loaded, Notes.All);
    }

    private static InputException NoRiders(DemandCounts counts, IReadOnlyList<Station> stations) => counts.All.Count == 0
        ? NoRows(counts.File)
        : counts.All.All(count => count.Skipped is not null) ? new(
            $"Every row is skipped: {string.Join(", ", counts.All.Select(count => count.Skipped).Distinct())}.",
            "Check --max-walk-metres, --skip-statuses and --day, and that latitude and longitude are not swapped.",
            counts.File)
        : new(
            "No rider travels between two different stations of the network"
                + (counts.Unknown.Count == 0 ? "." : $", which lacks {Spelling.Some(counts.Unknown.Select(Spelling.Quote), 3)}."),
            "Use the network's ids or names, such as "
                + $"{Spelling.Some(stations.Select(station => Spelling.Quote(station.Id)), 3)}, "
                + "or map yours with --aliases NAME=ID or --alias-file FILE.",
            counts.File);

    private void KeepAliases(StationFinder finder, IEnumerable<string> names)
    {
        var pairs = (
            from name in names.Distinct()
            from station in new[] { finder.Find(name), finder.SecondMeaning(name) }
            where station is not null && finder.Stations[station.Value].Id != name
            select (Alias: name, Station: finder.Stations[station.Value].Id)).ToList();
        Draft.Remove("demand", "aliasFile");
        if (pairs.Count > 0)
        {
            tables[AliasesName] = file => CsvOutput.Write(
                file, ["alias", "station"], pairs.Select(pair => new object[] { pair.Alias, pair.Station }));
            Draft.Put("demand.aliasFile", AliasesName, "Other names that the demand may use, such as the ids of platforms.");
        }
    }
}
