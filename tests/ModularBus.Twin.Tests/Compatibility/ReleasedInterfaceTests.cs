using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace ModularBus.Twin.Tests;

/// <summary>Whatever a script could rely on in the released tool is still there.</summary>
public sealed partial class ReleasedInterfaceTests : IDisposable
{
    private static readonly string RelayCase = Folders.InRepository("tests", "cases", "relay");

    private readonly ScratchFolder scratch = new();
    private readonly Facts found = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Commands_and_flags_remain()
    {
        await AddHelpAsync([]);

        HoldTo("commands.txt");
    }

    [Fact]
    public async Task Scenario_keys_remain()
    {
        var schema = (await Build.RunAsync("schema")).Succeeded().Json;

        found.AddSchema("scenario", schema, schema, isInput: true);

        HoldTo("scenario-keys.txt");
    }

    [Fact]
    public async Task The_fields_and_columns_of_runs_remain()
    {
        string[] quick = ["--effort", "0.01", "--replications", "10"];
        string[] confident = ["--set", "transfers.offers=onboard", "--set", "transfers.confidence=0.8"];
        var broken = scratch.Write(
            "broken.json", """{ "slots": [{ "slot": "08:15", "buses": [{ "modules": 1, "stops": ["1", "2", "1"] }] }] }""");

        await AddAsync("version", "--version");
        await AddAsync("error", "check", scratch.Write("bad.json", "{\n\"colour\": 1 }"));
        await AddAsync("init", "init", scratch["init"]);
        await AddAsync("check", "check", scratch["init"]);
        await AddWrittenAsync("plan", "plan", scratch["init"], "--effort", "0.01", "--set", "fleet.modules=5");
        await AddAsync("model", "plan", RelayCase, "--set", "transfers.offers=none", "--export-model", scratch["relay.lp"]);
        await AddWrittenAsync("run", ["run", scratch["init"], "--trace", .. quick]);
        await AddWrittenAsync("confidence", ["run", RelayCase, .. confident, .. quick]);
        await AddWrittenAsync("learn", ["run", RelayCase, "--days", "2", "--learn", .. quick]);
        await AddWrittenAsync("simulate", "simulate", RelayCase, "--plan", scratch["confidence"], "--replications", "10");
        await AddAsync("violations", "simulate", RelayCase, "--plan", broken, "--out", scratch["unused"]);
        await AddWrittenAsync("report", "report", scratch["simulate"]);
        await AddWrittenAsync("export-gtfs", "export", "gtfs", scratch["run"], "--agency-url", "https://buses.example.org");
        await AddWrittenAsync("export-geojson", "export", "geojson", scratch["run"]);

        HoldTo("runs.txt");
    }

    [Fact]
    public async Task The_fields_and_columns_of_studies_remain()
    {
        string[] quick = [RelayCase, "--effort", "0.01", "--replications", "20"];
        var offers = scratch.Write("offers.csv", "incentive,offered,accepted\n0,100,27\n1,100,50\n2,100,73\n");

        await AddWrittenAsync("stress", ["stress", .. quick, "--stress", "heavy-traffic", "--trace"]);
        await AddWrittenAsync("validate", ["validate", .. quick, "--draws", "10,30", "--sets", "3"]);
        await AddWrittenAsync("sweep", ["sweep", .. quick, "--vary", "transfers.offers=none,advance"]);
        await AddWrittenAsync("calibrate", "calibrate", offers);
        await AddWrittenAsync("calibrate-prior", "calibrate", offers, "--prior", RelayCase);

        HoldTo("studies.txt");
    }

    [Fact]
    public async Task The_fields_and_columns_of_imports_remain()
    {
        var bookings = scratch.Write("bookings.csv", "origin,destination,time\nSchool,Works,07:21\nSchool,Nowhere,07:25\n");
        var trips = scratch.Write("trips.csv", "origin,destination,time\nA,B,2026-03-02 08:00\nB,C,2026-03-02 08:10\n");
        var stations = scratch.Write(
            "stations.csv", "id,name,lat,lon\nA,Ash,52.2,-1.5\nB,Birch,52.21,-1.5\nC,Cedar,52.22,-1.5\n");
        var roads = scratch.Write(
            "two_net.tntp",
            "<NUMBER OF ZONES> 2\n<NUMBER OF NODES> 2\n<FIRST THRU NODE> 1\n<NUMBER OF LINKS> 2\n<END OF METADATA>\n"
            + "~ init_node term_node capacity length free_flow_time ;\n1 2 100 2 4 ;\n2 1 100 2 4 ;\n");
        var flows = scratch.Write(
            "two_trips.tntp", "<NUMBER OF ZONES> 2\n<TOTAL OD FLOW> 9\n<END OF METADATA>\nOrigin 1\n2 : 9;\n");

        await AddWrittenAsync("gtfs", "import", "gtfs", Folders.InRepository("docs", "examples", "feed"), "--demand", bookings);
        await AddWrittenAsync("trips", "import", "trips", trips, "--stations", stations, "--zone", "Europe/London");
        await AddWrittenAsync("tntp", "import", "tntp", roads, flows, "--length-unit", "km", "--time-unit", "minutes");

        HoldTo("imports.txt");
    }

    [Fact]
    public async Task Routes_and_their_fields_remain()
    {
        using var process = Build.Start(
            "serve", RelayCase, "--urls", Served.AnyLoopbackPort, "--data", scratch["data"], "--clock", "07:00", "--speed", "0",
            "--set", "transfers.synchronize=true", "--effort", "0.01", "--replications", "20", "--json");
        try
        {
            var printed = await process.StandardOutput.ReadLineAsync();
            while (printed.Count(letter => letter == '{') > printed.Count(letter => letter == '}'))
            {
                printed += await process.StandardOutput.ReadLineAsync();
            }

            var started = JsonNode.Parse(printed);
            found.AddShape("serve --json", started);
            await using var served = new Served((string)started["urls"][0]);
            AddOperations(await served.GetAsync("/openapi/v1.json"));
            await AddUndescribedRoutesAsync(served);
        }
        finally
        {
            process.Kill();
            await process.WaitForExitAsync();
        }

        HoldTo("routes.txt");
    }

    [GeneratedRegex(@"^  (?<names>\S.*?)(?: <(?<value>.*?)>)*(?<required> \(REQUIRED\))?(?:  |$)")]
    private static partial Regex HelpRow { get; }

    private void HoldTo(string file) => found.HoldTo(
        Build.Stored("Released", file), Build.IsRelease, "Users' programs rely on what was released: put it back, and only add.");

    private async Task AddHelpAsync(string[] command)
    {
        var subject = string.Join(' ', ["bustwin", .. command]);
        var help = (await Build.RunAsync([.. command, "--help"])).Succeeded().Output.ReplaceLineEndings("\n");
        foreach (var section in help.Split("\n\n").Select(section => section.Trim('\n').Split('\n')))
        {
            foreach (var (place, row) in section.Select(line => HelpRow.Match(line)).Where(row => row.Success).Index())
            {
                var names = row.Groups["names"].Value.Split(", ");
                if (section[0] == "Usage:")
                {
                    // An argument that may be left out is in square brackets.
                    var needed = section[1].Split(' ').Count(word => word.StartsWith('<'));
                    Enumerable.Range(1, needed).ToList().ForEach(number => found.Demand(subject, $"argument{number}"));
                }
                else if (section[0] == "Arguments:")
                {
                    found.Add(subject, $"argument{place + 1}");
                }
                else if (section[0] == "Commands:")
                {
                    await AddHelpAsync([.. command, names[0].Split(' ')[0]]);
                }
                else if (section[0] == "Options:")
                {
                    AddOption(subject, names, row.Groups["value"].Value, row.Groups["required"].Success);
                }
            }
        }
    }

    private void AddOption(string command, string[] names, string value, bool required)
    {
        string[] takes = value == "" ? [":switch"]
            : value.Contains('|', StringComparison.Ordinal) ? [.. value.Split('|').Select(choice => $"={choice}")]
            : [":value"];
        found.Add(command, names.SelectMany(name => takes.Select(kind => name + kind)));
        if (required)
        {
            found.Demand(command, names[0]);
        }
    }

    private Task AddWrittenAsync(string name, params string[] args) => AddAsync(name, [.. args, "--out", scratch[name]]);

    private async Task AddAsync(string name, params string[] args)
    {
        var ended = await Build.RunAsync([.. args, "--json"]);
        Assert.True(ended.ExitCode < 2 || name == "error", $"{name}: {ended.Error}");
        found.Add($"{name} exits", $"code={ended.ExitCode}");
        found.AddShape($"{name} --json", ended.Json);
        if (Directory.Exists(scratch[name]))
        {
            found.AddFiles(name, scratch[name]);
        }
    }

    private void AddOperations(JsonNode api)
    {
        foreach (var (path, methods) in api["paths"].AsObject())
        {
            foreach (var (method, operation) in methods.AsObject())
            {
                var route = $"{method.ToUpperInvariant()} {path}";
                found.Add(route, $"operationId={operation["operationId"]}");
                foreach (var parameter in operation["parameters"]?.AsArray() ?? [])
                {
                    found.Add(route, $"{parameter["name"]}:{parameter["in"]}");
                    AddDemand(route, (string)parameter["name"], parameter);
                }

                var body = operation["requestBody"];
                AddDemand(route, "body", body);
                found.AddSchema($"{route} body", body?["content"]["application/json"]["schema"], api, isInput: true);
                foreach (var (status, reply) in operation["responses"].AsObject())
                {
                    found.Add(route, reply["content"]?.AsObject().Select(content => $"{status}:{content.Key}") ?? [status]);
                    found.AddSchema($"{route} {status}", reply["content"]?["application/json"]?["schema"], api, isInput: false);
                }
            }
        }
    }

    private void AddDemand(string route, string name, JsonNode part)
    {
        if ((bool?)part?["required"] == true)
        {
            found.Demand(route, name);
        }
    }

    /// <summary>The replies whose fields the OpenAPI document does not give.</summary>
    private async Task AddUndescribedRoutesAsync(Served served)
    {
        foreach (var path in new[] { "/", "/healthz" })
        {
            var reply = await served.SendAsync(HttpMethod.Get, path);
            found.Add($"GET {path}", $"{(int)reply.Status}:{reply.Type}");
        }

        await using var events = await served.Http.GetStreamAsync("/api/events");
        await served.BookAsync(riders: 10);
        await served.AdvanceAsync("08:10", "released");
        found.AddShape("GET plan", await served.GetAsync($"{Served.Slot}/plan"));
        found.AddShape("GET forecast", await served.GetAsync($"{Served.Slot}/forecast"));
        found.AddShape("problem", JsonNode.Parse((await served.TryBookAsync()).Text));
        (await served.PostAsync($"{Served.Slot}/observations", new { transfers = 7 })).Succeeded();
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        await foreach (var item in SseParser.Create(events).EnumerateAsync(patience.Token))
        {
            if (item.EventType != "ping")
            {
                found.Add("events", item.EventType);
                found.AddShape($"event {item.EventType}", JsonNode.Parse(item.Data));
            }

            if (item.EventType == "feedback")
            {
                break;
            }
        }
    }
}
