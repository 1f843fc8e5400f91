using System.CommandLine;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.App;

/// <summary><c>bustwin import</c>, with one command for each kind of source.</summary>
internal static class ImportCommand
{
    public static Command Create() =>
        new("import", "Writes a scenario from a GTFS feed, a log of trips or a TNTP network.") { Gtfs(), Trips(), Tntp() };

    private static TwinCommand Gtfs()
    {
        var usual = new GtfsOptions();
        var feed = new Argument<string>("FEED") { Description = "A GTFS zip, or a folder of its files." };
        var demand = OptionKinds.Path(
            "--demand", "FILE", "A table of bookings, counts or a matrix. Without one, riders are made up.");
        var routes = new Option<string[]>("--routes", "--route")
        {
            Description = "The ids or names of the routes to take. "
            + "Default: all.",
            HelpName = "A,B"
        };
        var merge = OptionKinds.Number(
            "--merge-metres", "N", $"Stops of one name this close are one station. Default: {usual.MergeMetres}.", 0.0, 5000.0);
        var twoWay = new Option<bool>("--two-way")
        {
            Description = "Lets buses run both ways on links that the feed runs "
            + "one way."
        };
        var speed = OptionKinds.Number(
            "--speed-kmh", "N", "With --roads: one speed for all streets, so that buses take the shortest way.", 1.0, 500.0);
        var (detour, unit) = (ImportOptions.Detour(usual.Detour), ImportOptions.LengthUnit("shape_dist_traveled"));
        GtfsOptions Read(Invocation call) => new()
        {
            Demand = call.Get(demand),
            Routes = [.. (call.Get(routes) ?? [])
                .SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))],
            MergeMetres = call.Get(merge) ?? usual.MergeMetres,
            Detour = call.Get(detour) ?? usual.Detour,
            LengthUnit = call.Get(unit),
            TwoWay = call.Get(twoWay),
            Streets = RoadOptions.ReadStreets(call, speed, twoWay, detour),
            Times = RoadOptions.ReadTimes(call, twoWay),
        };
        return new(
            "gtfs",
            "Takes stations and running times from a GTFS feed.",
            "bustwin import gtfs feed.zip --demand bookings.csv --out my-town",
            call =>
            {
                RoadOptions.RequireRoadsFor(call, speed, RoadOptions.Depot);
                return Show(call, () => GtfsImport.Run(call.Get(feed), Read(call), ImportOptions.Read(call, call.Get(feed))));
            })
        {
            feed, demand, routes, ImportOptions.Common, ImportOptions.DemandTable, RoadOptions.All, speed, twoWay, merge, detour, unit,
        };
    }

    private static TwinCommand Trips()
    {
        var usual = new TripsOptions();
        var log = new Argument<string>("FILE")
        {
            Description = "A table with a row for each trip: its origin, "
            + "destination and time."
        };
        var stations = OptionKinds.Path(
            "--stations", "FILE", "A table of id, name, lat and lon, where the trips' rows have no coordinates.");
        var speed = OptionKinds.Number(
            "--speed-kmh",
            "N",
            $"The speed on every link. Default: {usual.SpeedKmh}, or 30 from door to door, or with --roads each street's own.",
            1.0,
            500.0);
        var (detour, unit) = (ImportOptions.Detour(usual.Detour), ImportOptions.LengthUnit("stations' x and y"));
        TripsOptions Read(Invocation call) => (call.Get(speed) is { } kmh ? usual with { SpeedKmh = kmh } : usual) with
        {
            Stations = call.Get(stations),
            Detour = call.Get(detour) ?? usual.Detour,
            Streets = RoadOptions.ReadStreets(call, speed, detour),
            Times = RoadOptions.ReadTimes(call, speed),
            LengthUnit = call.Get(unit),
        };
        return new(
            "trips",
            "Takes riders from a log of trips, and builds a network from their stations' coordinates.",
            "bustwin import trips trips.csv --date 2024-02-29 --zone Europe/Oslo --out my-town",
            call => Show(call, () => TripsImport.Run(call.Get(log), Read(call), ImportOptions.Read(call, call.Get(log)))))
        {
            log, stations, ImportOptions.Common, ImportOptions.DemandTable, RoadOptions.All, speed, detour, unit,
        };
    }

    private static TwinCommand Tntp()
    {
        var net = new Argument<string>("NET") { Description = "The roads: a _net.tntp file." };
        var trips = new Argument<string>("TRIPS") { Description = "The flows between zones: a _trips.tntp file." };
        var nodes = OptionKinds.Path("--nodes", "FILE", "The nodes' coordinates. Default: the _node.tntp file beside NET.");
        var length = ImportOptions.LengthUnit("lengths");
        var time = OptionKinds.Choice<TimeUnit>("--time-unit", "The unit of free-flow times. Default: the likeliest.");
        var speed = OptionKinds.Number(
            "--speed-kmh", "N", "Scales all times so that the median road has this speed.", 1.0, 500.0);
        TntpOptions Read(Invocation call) =>
            new() { Nodes = call.Get(nodes), LengthUnit = call.Get(length), TimeUnit = call.Get(time), SpeedKmh = call.Get(speed) };
        return new(
            "tntp",
            "Takes zones, roads and flows from a TNTP research network.",
            "bustwin import tntp SiouxFalls_net.tntp SiouxFalls_trips.tntp --out sioux-falls",
            call => Show(
                call, () => TntpImport.Run(call.Get(net), call.Get(trips), Read(call), ImportOptions.Read(call, call.Get(net)))))
        {
            net, trips, nodes, length, time, speed, ImportOptions.Common,
        };
    }

    // Nothing is published until the end, so Ctrl-C need not wait for the reading.
    private static async Task<ExitCode> Show(Invocation call, Func<ImportedScenario> import)
    {
        var imported = await Task.Run(import).WaitAsync(call.Interruption);
        foreach (var note in imported.Notes)
        {
            call.Terminal.Note($"note: {note}");
        }

        var view = new ScenarioView(imported.Scenario);
        var document = view.ToJson(imported.Notes);
        document["scenario"] = imported.File;
        view.Say(call.Terminal);
        call.Terminal.PrintJson(document);
        ScenarioView.PointTo(call.Terminal, imported.File);
        return ExitCode.Done;
    }
}
