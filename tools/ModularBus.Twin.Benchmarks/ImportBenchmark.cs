using System.Diagnostics;
using System.Globalization;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Benchmarks;

/// <summary>Shows that an import's time and memory grow in step with its input.</summary>
internal sealed class ImportBenchmark : IBenchmark
{
    private const int Side = 30;

    public string Name => "import";

    public string Summary =>
        "[ROWS...]: imports a generated GTFS feed and a trip log of 900 stations, with 100,000 and 1,000,000 rows by default.";

    public Task RunAsync(IReadOnlyList<string> arguments)
    {
        var folder = Directory.CreateTempSubdirectory("bustwin-import-").FullName;
        try
        {
            Console.WriteLine(
                "| Input | Rows | MB | Seconds | CPU seconds | Peak MB so far |\n| --- | ---: | ---: | ---: | ---: | ---: |");
            foreach (var rows in arguments.Count == 0 ? [100_000, 1_000_000] : arguments.Select(text => int.Parse(text, CultureInfo.InvariantCulture)))
            {
                var request = new ImportRequest(Path.Combine(folder, "scenario"));
                Measure(
                    "GTFS stop times", rows, WriteFeed(folder, rows), _ => GtfsImport.Run(folder, new GtfsOptions(), request));
                Measure("Trip log", rows, WriteLog(folder, rows), log => TripsImport.Run(log, new TripsOptions(), request));
            }
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }

        return Task.CompletedTask;
    }

    private static void Measure(string input, int rows, string file, Action<string> import)
    {
        var (clock, cpu) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
        import(file);
        using var process = Process.GetCurrentProcess();
        Console.WriteLine($"| {input} | {rows:N0} | {new FileInfo(file).Length >> 20} | {clock.Elapsed.TotalSeconds:0.0} | "
            + $"{(Environment.CpuUsage.TotalTime - cpu).TotalSeconds:0.0} | {process.PeakWorkingSet64 >> 20} |");
    }

    private static string Place(int station) => $"{50 + (station / Side * 0.004):0.0000},{10 + (station % Side * 0.006):0.0000}";

    private static string Write(string folder, string name, string header, int rows, Func<int, string> row)
    {
        File.WriteAllLines(Path.Combine(folder, name), Enumerable.Range(0, rows).Select(row).Prepend(header));
        return Path.Combine(folder, name);
    }

    // Trips run along each street of a grid, in both directions.
    private static string WriteFeed(string folder, int rows)
    {
        Write(folder, "agency.txt", "agency_timezone", 1, _ => "Europe/Berlin");
        Write(folder, "stops.txt", "stop_id,stop_lat,stop_lon", Side * Side, stop => $"{stop},{Place(stop)}");
        Write(folder, "trips.txt", "route_id,trip_id", (rows / Side) + 1, trip => $"{trip % (2 * Side)},{trip}");
        return Write(folder, "stop_times.txt", "trip_id,arrival_time,departure_time,stop_id,stop_sequence", rows, row =>
        {
            var (trip, step) = Math.DivRem(row, Side);
            var (street, along) = (trip % Side, trip / (2 * Side) % 2 == 0 ? step : Side - 1 - step);
            var time = TimeSpan.FromSeconds((6 * 3600) + (trip % 900 * 60) + (step * 75));
            return $"{trip},{time},{time},{(trip / Side % 2 == 0 ? (street * Side) + along : (along * Side) + street)},{step}";
        });
    }

    // Ten thousand trips a day, for as many days as it takes.
    private static string WriteLog(string folder, int rows)
    {
        var random = new Random(1);
        return Write(
            folder, "log.csv", "started_at,start_station_id,start_lat,start_lng,end_station_id,end_lat,end_lng", rows, row =>
        {
            var (from, to) = (random.Next(Side * Side), random.Next(Side * Side));
            return $"{new DateTime(2026, 1, 5).AddSeconds(row * 8.64):yyyy-MM-dd HH:mm:ss}+00:00,{from},{Place(from)},{to},{Place(to)}";
        });
    }
}
