using System.CommandLine;
using System.Text.RegularExpressions;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Reporting;

namespace ModularBus.Twin.App;

/// <summary><c>bustwin export</c>.</summary>
internal static partial class ExportCommand
{
    private const string PlaceholderUrl = "https://example.com/";

    private static readonly Option<string?> Out =
        OptionKinds.Path(
            "--out", "DIR", "The folder to write to, or a file ending in .zip or .geojson. Default: the run's folder.");

    private static readonly Option<string?> Stations = OptionKinds.Path(
        "--stations", "FILE", "A table of id, lat and lon, where the run lacks them.");

    private static readonly Option<string?> Centre =
        new("--centre") { Description = "Lays the stations out as a diagram around this place instead.", HelpName = "LAT,LON" };

    private static readonly Option<string?> AgencyName =
        new("--agency-name") { Description = "Default: the scenario's name.", HelpName = "NAME" };

    private static readonly Option<string?> AgencyUrl = new("--agency-url")
    {
        Description = "The operator's "
        + "web site.",
        HelpName = "URL"
    };

    private static readonly Option<string?> Language = new("--language")
    {
        Description = "That of the stations' names. "
        + "Default: en.",
        HelpName = "TAG"
    };

    public static Command Create() => new("export", "Writes a run's planned day for other tools.")
    {
        new TwinCommand(
            "gtfs",
            "Writes the timetable as a GTFS feed with timed transfers, and its routes as GeoJSON.",
            "bustwin export gtfs out/town --agency-url https://buses.example.org",
            call => Run(call, withFeed: true))
        {
            SharedOptions.Run, Out, AgencyName, AgencyUrl, Language, Stations, Centre,
        },
        new TwinCommand(
            "geojson",
            "Writes the routes and their stations as GeoJSON.",
            "bustwin export geojson out/town",
            call => Run(call, withFeed: false))
        {
            SharedOptions.Run, Out, Stations, Centre,
        },
    };

    private static ExitCode Run(Invocation call, bool withFeed)
    {
        var (path, notes) = (call.Get(SharedOptions.Run), new Notes());
        var run = RunArchive.Load(path);
        var scenario = run.Scenario with { Network = Placed(call, run.Scenario.Network, notes) };
        var target = call.Get(Out) ?? (Directory.Exists(path) ? path : Path.GetDirectoryName(path)!);
        var isFile = target.EndsWith(withFeed ? ".zip" : ".geojson", StringComparison.OrdinalIgnoreCase);
        var feed = !withFeed ? null : isFile ? target : Path.Combine(target, GtfsExport.Name);
        var map =
            !isFile ? Path.Combine(target, GeoJsonExport.Name) : withFeed ? Path.ChangeExtension(target, ".geojson") : target;
        if (feed is not null)
        {
            GtfsExport.Write(feed, scenario, run.Plan, Agency(call, scenario, notes), notes);
        }

        GeoJsonExport.Write(map, scenario, run.Plan);
        if (!run.IsComplete)
        {
            notes.Add($"The run has plans for only {run.Plan.Slots.Count} of its {scenario.Slots.Count} slots.");
        }

        notes.All.ToList().ForEach(call.Warn);
        var trips = new GeneralPlan(scenario, run.Plan).Runs.Count(trip => trip.Bus is not null);
        call.Terminal.PrintJson(new { Gtfs = feed, Geojson = map, Trips = trips, call.Warnings });
        call.Terminal.Say($"{scenario.Name}: {Spelled.Count(trips, "trip")}");
        if (feed is not null)
        {
            call.Terminal.Wrote("GTFS", feed);
        }

        call.Terminal.Wrote("GeoJSON", map);
        return ExitCode.Done;
    }

    private static Network Placed(Invocation call, Network network, Notes notes)
    {
        if (call.Get(Centre) is not { } text)
        {
            return call.Get(Stations) is { } table ? StationPlaces.FromTable(network, table, notes) : network;
        }

        if (RoadOptions.Place(text) is not { } centre || call.Get(Stations) is not null)
        {
            throw new InputException(
                "--centre takes a latitude and a longitude, and replaces --stations.", "Write it as --centre 35.17,136.91.");
        }

        notes.Add($"The stations' coordinates are made up: they are a diagram of the network around {text}.");
        return StationPlaces.Around(
            network, [.. MapLayout.Of(network).Stations.Select(at => new Position(at.X, -at.Y, false))],
            centre);
    }

    private static GtfsAgency Agency(Invocation call, Scenario scenario, Notes notes)
    {
        if (!Uri.TryCreate(call.Get(AgencyUrl) ?? PlaceholderUrl, UriKind.Absolute, out var url)
            || url.Scheme is not ("http" or "https"))
        {
            throw new InputException("--agency-url takes a full web address.", "Start it with https://.");
        }

        if (call.Get(AgencyUrl) is null)
        {
            notes.Add($"GTFS needs the operator's web site, so the feed names {PlaceholderUrl}. Before you publish it, "
                + "give --agency-url.");
        }

        var name = new[] { call.Get(AgencyName), scenario.Name, "Operator" }.First(text => !string.IsNullOrWhiteSpace(text))!;
        return (call.Get(Language) ?? "en") is var language && LanguageTag().IsMatch(language)
            ? new GtfsAgency(name.Trim(), url, language)
            : throw new InputException("--language takes a BCP 47 tag.", "Give one such as en, ja or pt-BR.");
    }

    [GeneratedRegex("^[a-zA-Z]{2,3}(-[a-zA-Z0-9]{2,8})*$")]
    private static partial Regex LanguageTag();
}
