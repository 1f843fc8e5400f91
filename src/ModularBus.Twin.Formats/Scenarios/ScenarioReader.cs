using System.Globalization;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Reads a scenario's files once, and makes from them the scenario of its own day or of any other in its demand.</summary>
internal sealed class ScenarioReader
{
    private readonly long seed;
    private readonly Notes notes;
    private readonly SettingNode root;
    private readonly DemandSection demand;
    private readonly Timetable timetable;
    private readonly DoorToDoorSection? doors;
    private readonly Func<string?> roads;
    private readonly Scenario bare;
    private readonly DemandCounts counts;

    /// <inheritdoc cref="ScenarioFile.Load"/>
    public ScenarioReader(string path, IReadOnlyList<string> overrides, long seed, Notes notes)
    {
        var file = Locate(path);
        (this.seed, this.notes) = (seed, notes);
        root = SettingNode.Parse(TextEncodings.ReadAll(InputFile.At(file, Limits.ScenarioBytes), notes), file);
        RefuseNewerFormat(root);
        SectionBinder.RefuseUnknownKeys(root, SettingKey.Top, "");
        foreach (var assignment in overrides)
        {
            SettingOverride.Apply(root, assignment);
        }

        SectionBinder.RefuseUnknownKeys(root, SettingKey.Top, "");
        var document = SectionBinder.BindTop(root, new ScenarioDocument());
        string? Beside(string? table, string key) => table is null ? null : FindTable(file, table, root.At(key), key);

        // The map is needed only for a day that the tables do not serve.
        (doors, roads) = (document.Network.DoorToDoor, () => Beside(document.Network.DoorToDoor?.Roads, "network.doorToDoor.roads"));
        timetable = new Timetable(document.Timetable, root.At("timetable"));
        bare = SectionBinder.BindTop(root, new Scenario
        {
            Name = string.IsNullOrWhiteSpace(document.Name) ? DefaultTitle(file) : document.Name.Trim(),
            Description = document.Description,
            DemandIsMadeUp = document.Demand.MadeUp,
            Network = new([], []),
            Day = timetable.Day(DemandCounts.None, notes),
            Slots = [],
        });
        var tables = document.Network with
        {
            Links = Beside(document.Network.Links, "network.links")!,
            Stations = Beside(document.Network.Stations, "network.stations"),
            Streets = Beside(document.Network.Streets, "network.streets"),
        };
        bare = bare with { Network = NetworkReader.Read(tables, bare.Planning.Horizon, notes, out var codes) };
        demand = document.Demand with
        {
            File = Beside(document.Demand.File, "demand.file")!,
            AliasFile = Beside(document.Demand.AliasFile, "demand.aliasFile"),
        };
        var stations = StationFinder.For(
            bare.Network.Stations, [.. codes, .. StationFinder.ReadAliases(demand.AliasFile, notes)], demand.Aliases);
        DayRules.CheckDemand(bare, demand, root);
        counts = doors is null
            ? DemandReader.Read(demand, stations, timetable, bare.Planning.Horizon, new OptionNames("demand"), notes)
            : DemandReader.ReadDoors(demand, timetable, bare.Planning.Horizon, new OptionNames("demand"), notes);
    }

    public Scenario ChosenDay()
    {
        var scenario = On(timetable.Day(counts, notes), counts, notes);
        ScenarioRules.Warn(scenario, root, notes);
        return scenario;
    }

    /// <summary>Each day of the demand, with only its own rows. A table with neither dates nor days is one day.</summary>
    public List<(string Name, Func<Scenario> Load)> EachDay()
    {
        Func<Scenario> Loading(ServiceDay day, IReadOnlyList<DemandCount> rows) => () => On(day, counts with { All = rows }, new());
        var byDate = counts.All.ToLookup(count => count.When.Date);
        return counts.NamedDays.Select(day => (day.Day, Loading(bare.Day, day.Rows))).ToList() is [_, ..] named ? named
            : counts.Days() is [_, ..] dates ? dates.ConvertAll(date =>
                (Timetable.Iso(date.Key), Loading(new(date.Key, bare.Day.Zone), [.. byDate[date.Key], .. byDate[null]])))
            : [(Timetable.Iso(bare.Day.Date), Loading(bare.Day, counts.All))];
    }

    private Scenario On(ServiceDay day, DemandCounts riders, Notes told)
    {
        var network = bare.Network;
        if (doors is not null && !DoorToDoor.Serves(network.Stations, riders, day.Date, demand.MaxWalkMetres))
        {
            var depots = network.Stations.Where(station => bare.Fleet.Depots.Contains(station.Id)).ToList();
            var stations = DoorToDoor.Stations(riders, day.Date, depots, demand.MaxWalkMetres);
            told.Add($"The stations do not reach all of this day's points, so {stations.Count:N0} were made anew, with their links, by "
                + "network.doorToDoor. Only the depots were kept.");
            network = DoorToDoor.Link(stations, doors with { Roads = roads() }, demand.File, new Notes());
        }

        riders = (doors is null ? riders : DoorToDoor.AtStations(riders, day.Date, network.Stations, demand.MaxWalkMetres)).WithRides(network);
        var scenario = ScenarioFile.WithRiders(
            bare with { Network = network, Day = day }, riders, timetable.SlotSeconds(day, riders, told), demand, seed, told);
        ScenarioRules.Check(scenario, root);
        return scenario;
    }

    private static string Locate(string path)
    {
        var file = Directory.Exists(path) ? Path.Combine(path, ScenarioFile.DefaultName) : path;
        return File.Exists(file)
            ? Path.GetExtension(file).ToLowerInvariant() is ".zip" or ".csv" or ".xlsx" or ".tntp"
                ? throw new InputException(
                    "This is a data file, not a scenario.", "Make a scenario from it with: bustwin import", file)
                : file
            : throw new InputException(
                file == path ? "There is no such scenario file or folder." : $"The folder has no {ScenarioFile.DefaultName}.",
                "Name a scenario file or its folder, or write a starter with: bustwin init DIR",
                path);
    }

    // Checked first, since a newer file may well have keys that this release does not know.
    private static void RefuseNewerFormat(SettingNode root)
    {
        if (root.Members.TryGetValue("format", out var format)
            && double.TryParse(format.Text, CultureInfo.InvariantCulture, out var version)
            && version > ScenarioDocument.CurrentFormat)
        {
            throw format.Error(
                $"The scenario has format {format.Text}, and this release reads up to format {ScenarioDocument.CurrentFormat}.",
                "Use a newer bustwin.");
        }
    }

    // A path typed on the command line may also be meant from the current folder.
    private static string FindTable(string scenarioFile, string table, SettingNode node, string key)
    {
        var beside = Path.Combine(Path.GetDirectoryName(scenarioFile) ?? "", table.Replace('\\', '/'));
        return File.Exists(beside) ? beside
            : node.IsOverride && File.Exists(table) ? table
            : throw node.Error(
                $"{key} names {beside}, which is not a file.",
                $"{InputFile.SuggestNeighbour(beside)} Paths are relative to the scenario file.");
    }

    private static string DefaultTitle(string file) => Path.GetFileName(file) == ScenarioFile.DefaultName
        ? Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(file))) ?? "Scenario"
        : Path.GetFileNameWithoutExtension(file);
}
