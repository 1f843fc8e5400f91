using System.Diagnostics;
using System.Globalization;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Tests;

namespace ModularBus.Twin.Benchmarks;

/// <summary>Sets routing on streets against another router, and times the whole import on a large map.</summary>
internal sealed class StreetsBenchmark : IBenchmark
{
    private const int Nodes = 1_000_000;
    private const int Stations = 2_000;

    public string Name => "streets";

    public string Summary => "reference FOLDER: the ways of its reference.csv on its .osm.pbf. town|grid: imports 2,000 stations on "
        + "a generated map of a million nodes, a ninth of them junctions or all.";

    public async Task RunAsync(IReadOnlyList<string> arguments)
    {
        if (arguments is ["reference", var folder])
        {
            Compare(folder);
            return;
        }

        foreach (var kind in arguments.DefaultIfEmpty("town"))
        {
            await Import(kind, pointsBetween: kind == "grid" ? 0 : 4);
        }
    }

    private static void Compare(string folder)
    {
        var pairs = File.ReadLines(Path.Combine(folder, "reference.csv")).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture))).ToList();
        var stations = pairs.SelectMany(pair => new[] { new Position(pair[3], pair[2], true), new Position(pair[5], pair[4], true) })
            .Select((at, id) => new Station($"{id}", "", at)).ToList();
        Console.WriteLine("| Way | Pairs | Median difference | Within 2% | Shortest | Longest |\n| --- | ---: | ---: | ---: | ---: | ---: |");
        foreach (var (way, kmh) in new (string, double?)[] { ("Shortest", 30), ("Fastest", null) })
        {
            var network = StreetNetwork.Of(stations, new(Directory.GetFiles(folder, "*.osm.pbf").Single()) { SpeedKmh = kmh }, new());
            var errors = pairs.Select((pair, index) => (network.FastestFrom(2 * index).KmTo((2 * index) + 1)!.Value / pair[6]) - 1).ToList();
            Console.WriteLine($"| {way} | {errors.Count} | {Measures.Median(errors.Select(Math.Abs)):0.00%} | "
                + $"{errors.Count(error => Math.Abs(error) <= 0.02)} | {errors.Min():+0.0%;-0.0%} | {errors.Max():+0.0%;-0.0%} |");
        }
    }

    // The import runs as a process of its own, so that its memory is not the generator's.
    private static async Task Import(string kind, int pointsBetween)
    {
        var folder = Directory.CreateTempSubdirectory("bustwin-streets-").FullName;
        try
        {
            var (map, log) = (Path.Combine(folder, "map.osm.pbf"), Path.Combine(folder, "log.csv"));
            Generate(map, log, pointsBetween);
            var (clock, peak) = (Stopwatch.StartNew(), 0L);
            using var import = Process.Start(
                "dotnet",
                [Path.Combine(AppContext.BaseDirectory, "bustwin.dll"), "import", "trips", log, "--roads", map, "--out", Path.Combine(folder, "town")]);
            for (; !import.HasExited; await Task.Delay(50), import.Refresh())
            {
                peak = Math.Max(peak, Peak(import));
            }

            Console.WriteLine($"{kind}: exit code {import.ExitCode} in {clock.Elapsed.TotalSeconds:0.0} s, with a peak of {peak >> 20:N0} MB; "
                + $"the scenario takes {Directory.GetFiles(Path.Combine(folder, "town")).Sum(file => new FileInfo(file).Length) >> 20} MB.");
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static long Peak(Process process)
    {
        try
        {
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }

    // A bent grid, 40 km wide. Every tenth street is a main road, a fifth of the rest run one way, and one junction in a hundred
    // bans a turn.
    private static void Generate(string path, string log, int pointsBetween)
    {
        var (map, random, side) = (new MapWriter(), new Random(1), (int)Math.Ceiling(Math.Sqrt(Nodes / (1.0 + (2 * pointsBetween)))) + 1);
        var (step, next) = (0.36 / side, (long)side * side);
        double Bent(double degrees) => degrees + (step * 0.1 * random.NextDouble());
        for (var junction = 0; junction < side * side; junction++)
        {
            map.Node(junction + 1, Bent(10 + (junction / side * step)), Bent(10 + (junction % side * step)));
        }

        long Street(int junction, int east, int north, int line)
        {
            List<long> nodes = [junction + 1];
            for (var point = 1; point <= pointsBetween; point++)
            {
                var along = point / (pointsBetween + 1.0);
                map.Node(++next, Bent(10 + (((junction / side) + (north * along)) * step)), Bent(10 + (((junction % side) + (east * along)) * step)));
                nodes.Add(next);
            }

            var tags = line % 10 == 0 ? "highway=secondary" : $"highway=residential oneway={(line % 10) switch { 3 => "yes", 7 => "-1", _ => "no" }}";
            return map.Way(tags, [.. nodes, junction + 1 + east + (north * side)]);
        }

        for (var (junction, fromWest) = (0, 0L); junction < side * side; junction++)
        {
            var north = junction / side < side - 1 ? Street(junction, 0, 1, junction % side) : 0;
            if (fromWest > 0 && north > 0 && random.Next(100) == 0)
            {
                map.Restriction("restriction=no_left_turn", fromWest, junction + 1, north);
            }

            fromWest = junction % side < side - 1 ? Street(junction, 1, 0, junction / side) : 0;
        }

        map.Write(path);
        var places = Enumerable.Range(0, Stations).Select(id => $"{id},{10 + (0.35 * random.NextDouble()):0.00000},{10 + (0.35 * random.NextDouble()):0.00000}").ToList();
        File.WriteAllLines(log, Enumerable.Range(0, 2 * Stations)
            .Select(trip => $"{TimeSpan.FromMinutes(360 + random.Next(900))},{places[trip % Stations]},{places[random.Next(Stations)]}")
            .Prepend("time,from,from_lat,from_lon,to,to_lat,to_lon"));
    }
}
