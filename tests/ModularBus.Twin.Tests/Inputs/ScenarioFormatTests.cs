using System.Text.Json.Nodes;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Tests;

public class ScenarioFormatTests
{
    private const string KeysStart = "<!-- keys -->\n";
    private const string KeysEnd = "<!-- end of keys -->";

    [Fact]
    public void A_scenario_of_format_1_still_means_the_same()
    {
        var scenario = ScenarioFile.Load(Folders.InRepository("tests", "samples", "scenario-1"), [], 1).Scenario;

        Assert.Equal(("Format 1", "A stored sample.", true), (scenario.Name, scenario.Description, scenario.DemandIsMadeUp));
        Assert.Equal(new Station("007", "Torget, sør", new Position(10.75, 59.91, true)), scenario.Network.Stations[0]);
        Assert.Equal(["007>12 1.5 km 4.5 min", "12>007 1.5 km 4.5 min", "12>B 2 km 6 min"], TinyTown.Links(scenario.Network));
        Assert.Equal(["23:30 007>B 6", "24:30 007>12 2"], TinyTown.Bookings(scenario));
        Assert.Equal([new("same station", 2), new SkippedRiders("unknown station", 4)], scenario.Skipped);
        Assert.Equal((2, 5, 12, 35, false), (scenario.Fleet.Buses, scenario.Fleet.Modules, scenario.Fleet.SeatsPerModule, scenario.Fleet.MaxRouteMinutes, scenario.Fleet.CarryOver));
        Assert.Equal(
            new CostSettings { RidingPerHour = 5, UnservedRider = 15, Weights = new() { Operator = 0.5 } }, scenario.Costs);
        Assert.Equal(
            (OfferKind.Onboard, Draws.Exact, -1.5),
            (scenario.Transfers.Offers, scenario.Transfers.Draws, scenario.Riders.Constant));
        Assert.Equal(
            new LinkIncident { From = "007", To = "12", Closed = true, Start = "23:45" }, scenario.Operations.Incidents.Single());
        Assert.Equal(
            (0.1, 8, "snow"),
            (scenario.Operations.Traffic.LinkSd, scenario.Gate.MaxLatenessMinutes, scenario.Stresses.Single().Name));
    }

    [Fact]
    public void The_schema_states_the_bounds_that_the_loader_keeps()
    {
        using var town = new TinyTown();
        var numbers = Keys(ScenarioSchema.Document(), "")
            .Where(key => key.Schema["maximum"] is not null && !key.Path.Contains('[', StringComparison.Ordinal))
            .Where(key => !key.Path.StartsWith("network.doorToDoor", StringComparison.Ordinal)).ToList();

        Assert.True(numbers.Count > 40);
        Assert.All(numbers, key =>
        {
            var (least, most) =
                ((double)(key.Schema["minimum"] ?? key.Schema["exclusiveMinimum"]), (double)key.Schema["maximum"]);
            Assert.Throws<InputException>(() => town.Load($"{key.Path}={most + 1}"));
            Assert.Throws<InputException>(() => town.Load($"{key.Path}={least - 1}"));
            Assert.NotNull(town.Load($"{key.Path}={key.Schema["default"] ?? most}").Scenario);
        });
    }

    [Fact]
    public void The_published_schema_is_that_of_the_settings() =>
        MustBeCurrent("scenario.schema.json", _ => Bustwin.Run("schema").Succeeded().Output.ReplaceLineEndings("\n"));

    [Fact]
    public void The_manual_lists_every_key() => MustBeCurrent("scenario.md", page =>
        page[..(page.IndexOf(KeysStart, StringComparison.Ordinal) + KeysStart.Length)] + KeyTables()
            + page[page.IndexOf(KeysEnd, StringComparison.Ordinal)..]);

    private static void MustBeCurrent(string name, Func<string, string> current)
    {
        var path = Folders.InRepository("docs", name);
        var text = File.ReadAllText(path).ReplaceLineEndings("\n");
        if (Environment.GetEnvironmentVariable("UPDATE_DOCS") == "1")
        {
            File.WriteAllText(path, text = current(text));
        }

        Assert.True(
            text == current(text),
            $"docs/{name} is out of date. Run: UPDATE_DOCS=1 dotnet test --filter {nameof(ScenarioFormatTests)}");
    }

    private static IEnumerable<(string Path, JsonNode Schema)> Keys(JsonNode section, string prefix) =>
        (section?["properties"]?.AsObject() ?? []).SelectMany(key => Keys(key.Value, $"{prefix}{key.Key}.")
            .Concat(Keys(key.Value["items"], $"{prefix}{key.Key}[]."))
            .Prepend((prefix + key.Key, key.Value)));

    private static string KeyTables()
    {
        // These repeat keys that are listed elsewhere.
        string[] repeats = ["network.linksFormat.", "network.stationsFormat.", "stresses[].incidents[]."];
        var keys = Keys(JsonNode.Parse(ScenarioSchema.Document().ToJsonString()), "")
            .Where(key => !repeats.Any(prefix => key.Path.StartsWith(prefix, StringComparison.Ordinal))).ToList();
        var sections = keys.Where(
            key => key.Path.Contains('.', StringComparison.Ordinal) || (key.Schema["properties"] ?? key.Schema["items"]) is null)
            .GroupBy(key => key.Path.Split('.') is [var section, _, ..] ? $"`{section}`" : "At the top");
        return string.Concat(
            sections.Select(section => $"\n### {section.Key}\n\n| Key | Values | Default | Meaning |\n| --- | --- | --- | --- |\n"
            + string.Concat(section.Select(key => $"| `{key.Path.Split('.', 2)[^1]}` | {Values(key.Schema)} | "
                + $"{(key.Schema["default"] is { } usual ? $"`{usual.ToJsonString()}`" : "")} | {(string)key.Schema["description"] ?? throw new InvalidOperationException($"{key.Path} has no description.")} |\n"))))
            + "\n";
    }

    private static string Values(JsonNode schema) =>
        (string)(schema["type"] is JsonArray types ? types[0] : schema["type"]) switch
        {
            null => string.Join(
                ", or ", schema["anyOf"].AsArray().Select(option => option["const"] is { } word ? $"`{word}`" : Values(option))),
            "string" => schema["enum"] is JsonArray words ? string.Join(
                ", ", words.OfType<JsonNode>().Select(word => $"`{word}`")) : "text",
            "boolean" => "`true`, `false`",
            "array" => $"list: {Values(schema["items"])}",
            "object" => schema["properties"] is null ? "pairs" : "keys",
            var number => $"{(number == "integer" ? "whole, " : "")}{(schema["minimum"] is null ? "above " : "")}"
                + $"{(double)(schema["minimum"] ?? schema["exclusiveMinimum"]):#,0.###} to "
                + $"{(schema["maximum"] is null ? "below " : "")}"
                + $"{(double)(schema["maximum"] ?? schema["exclusiveMaximum"]):#,0.###}",
        };
}
