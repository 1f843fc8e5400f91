using System.Globalization;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>A scenario, and what was assumed or left out in reading it.</summary>
public sealed record LoadedScenario(Scenario Scenario, IReadOnlyList<string> Warnings);

/// <summary>Reads a scenario file and the tables beside it.</summary>
public static class ScenarioFile
{
    /// <summary>The scenario file in a scenario's folder.</summary>
    public const string DefaultName = "scenario.json";

    /// <param name="path">The file or its folder.</param>
    /// <param name="overrides">Each <c>KEY=VALUE</c>, applied in order.</param>
    /// <param name="seed">Decides the sample, where <c>demand.ridersPerSlot</c> asks for one.</param>
    /// <exception cref="InputException">The first fault found, with its file, line and remedy.</exception>
    public static LoadedScenario Load(string path, IReadOnlyList<string> overrides, long seed)
    {
        var file = Locate(path);
        var notes = new Notes();
        var root = SettingNode.Parse(TextEncodings.ReadAll(InputFile.At(file, Limits.ScenarioBytes), notes), file);
        RefuseNewerFormat(root);
        SectionBinder.RefuseUnknownKeys(root, SettingKey.Top, "");
        foreach (var assignment in overrides)
        {
            SettingOverride.Apply(root, assignment);
        }

        SectionBinder.RefuseUnknownKeys(root, SettingKey.Top, "");
        var document = SectionBinder.BindTop(root, new ScenarioDocument());
        string? Beside(string? table, string key) => table is null ? null : FindTable(file, table, root.At(key), key);

        var network = NetworkReader.Read(
            document.Network with
            {
                Links = Beside(document.Network.Links, "network.links")!,
                Stations = Beside(document.Network.Stations, "network.stations"),
            },
            notes,
            out var codes);
        var demand = document.Demand with
        {
            File = Beside(document.Demand.File, "demand.file")!,
            AliasFile = Beside(document.Demand.AliasFile, "demand.aliasFile"),
        };
        var timetable = new Timetable(document.Timetable, root.At("timetable"));
        var stations = StationFinder.For(
            network.Stations, [.. codes, .. StationFinder.ReadAliases(demand.AliasFile, notes)], demand.Aliases);
        var scenario = SectionBinder.BindTop(root, new Scenario
        {
            Name = string.IsNullOrWhiteSpace(document.Name) ? DefaultTitle(file) : document.Name.Trim(),
            Description = document.Description,
            DemandIsMadeUp = demand.MadeUp,
            Network = network,
            Day = timetable.Day(DemandCounts.None, notes),
            Slots = [],
        });
        DayRules.CheckDemand(scenario, demand, root);
        var counts = DemandReader.Read(demand, stations, timetable, scenario.Planning.Horizon, new OptionNames("demand"), notes)
            .WithRides(network);
        scenario = scenario with { Day = timetable.Day(counts, notes) };
        scenario = WithRiders(scenario, counts, timetable.SlotSeconds(scenario.Day, counts, notes), demand, seed, notes);
        ScenarioRules.Check(scenario, root);
        ScenarioRules.Warn(scenario, root, notes);
        return new LoadedScenario(scenario, notes.All);
    }

    /// <summary>The scenario with its riders in slots, and for a whole day also as single bookings.</summary>
    internal static Scenario WithRiders(
        Scenario scenario, DemandCounts counts, IReadOnlyList<int> slotSeconds, DemandSection demand, long seed, Notes notes)
    {
        if (scenario.Planning.Horizon == Horizon.Day)
        {
            return new BookingList(scenario, counts, slotSeconds, demand).Fill(notes);
        }

        var (slots, skipped) = SlotFiller.Fill(counts, scenario.Day, slotSeconds, demand, seed, notes);
        return scenario with { Slots = slots, Skipped = skipped };
    }

    private static string Locate(string path)
    {
        var file = Directory.Exists(path) ? Path.Combine(path, DefaultName) : path;
        return File.Exists(file)
            ? Path.GetExtension(file).ToLowerInvariant() is ".zip" or ".csv" or ".xlsx" or ".tntp"
                ? throw new InputException(
                    "This is a data file, not a scenario.", "Make a scenario from it with: bustwin import", file)
                : file
            : throw new InputException(
                file == path ? "There is no such scenario file or folder." : $"The folder has no {DefaultName}.",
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

    private static string DefaultTitle(string file) => Path.GetFileName(file) == DefaultName
        ? Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(file))) ?? "Scenario"
        : Path.GetFileNameWithoutExtension(file);
}
