using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using ModularBus.Twin.Core;
using static System.FormattableString;

namespace ModularBus.Twin.Benchmarks;

/// <summary>Writes published instances and made-up days as scenario folders, and has the independent script check plans.</summary>
/// <param name="shared">The folder of third-party data, with <c>cases/day</c> and <c>data</c>.</param>
internal sealed class DayCases(string shared) : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("bustwin-days");

    public string In(params string[] parts) => Path.Combine([shared, .. parts]);

    public string Scratch(string name) => scratch.CreateSubdirectory(name).FullName;

    /// <summary>The cost that the script finds. It throws where the script finds a violation.</summary>
    public double Check(string scenario, string plan, IEnumerable<string> settings) =>
        (double)JsonNode.Parse(Python([In("cases", "day", "check"), scenario, plan, .. settings]))!["cost"]!;

    public string Cordeau(string name)
    {
        Python([In("cases", "day", "from-darp"), In("data", "darp", "cordeau", $"{name}.txt"), Scratch(name)]);
        return Scratch(name);
    }

    /// <summary>
    /// One unit of distance is a km and a minute. Running times are rounded up to whole seconds, so every plan is also feasible in
    /// the published instance. A vehicle costs more than any distance, as the fewest vehicles come first.
    /// </summary>
    public string LiLim(string name)
    {
        var lines = File.ReadLines(In("data", "pdptw", "li-lim", $"{name}.txt"))
            .Select(line => Array.ConvertAll(line.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries), int.Parse))
            .Where(line => line.Length > 0).ToList();
        var tasks = lines[1..];
        return Write(
            name,
            from one in tasks
            from other in tasks
            where one[0] < other[0]
            let far = double.Hypot(one[1] - other[1], one[2] - other[2])
            select Invariant($"{one[0]},{other[0]},{Math.Round(1000 * far)},{Math.Ceiling(60 * far)}"),
            tasks.Where(task => task[3] > 0).Select(from => (From: from, To: tasks[from[8]])).Select(ride => string.Join(
                ',', $"b{ride.From[0]}", ride.From[0], ride.To[0], ride.From[3],
                Clock(60 * ride.From[4]), Clock(60 * ride.From[5]), Clock(60 * ride.To[4]), Clock(60 * ride.To[5]),
                tasks[0][5], 60 * Math.Min(ride.From[6], ride.To[6]), 60 * ride.From[6], 60 * ride.To[6]))
                .Prepend("id,origin,destination,riders,earliest,latest,arriveAfter,arriveBy,maxRideMinutes,serviceSeconds,"
                    + "boardingSeconds,alightingSeconds"),
            new
            {
                Modules = lines[0][0],
                SeatsPerModule = lines[0][1],
                CostPerKm = (int[])[1],
                EmptyCostPerKm = 1,
                CostPerModuleDay = 10_000,
                Depots = (string[])["0"],
                DepotCloses = Clock(60 * tasks[0][5]),
            },
            unservedRider: 100_000);
    }

    /// <summary>A town on a grid of 500 m, where trips are short, lean towards the centre and peak morning and evening.</summary>
    /// <param name="peaks">Without them, bookings are spread evenly over the hours.</param>
    public string MadeUp(int bookings, int columns, int rows, int hours, bool peaks)
    {
        var key = RandomKey.For(1, "benchmark day");
        int Near(double centre, double spread, int count, RandomKey luck) =>
            Math.Clamp((int)Math.Round(centre + (spread * luck.Normal())), 0, count - 1);
        string Booking(int index)
        {
            var luck = key.With(index);
            var (x, y) = (Near(columns / 2, columns / 4.0, columns, luck.With(0)), Near(rows / 2, rows / 4.0, rows, luck.With(1)));
            var (toX, toY) = (Near(x, 5, columns, luck.With(2)), Near(y, 5, rows, luck.With(3)));
            toX = (toX, toY) == (x, y) ? (x + 1) % columns : toX;
            var share = peaks && index % 3 == 0 ? (index % 2 == 0 ? 0.15 : 0.7) + (0.04 * luck.With(4).Normal()) : luck.With(4).Uniform();
            var time = Clock((6 * 3600) + (60 * (int)(Math.Clamp(share, 0, 1) * hours * 60)));
            return Invariant($"b{index},{time},{(y * columns) + x},{(toY * columns) + toX},{(index % 5 == 0 ? 2 : 1)}");
        }

        var all = Enumerable.Range(0, columns * rows).ToList();
        return Write(
            $"made-up-{bookings}-{hours}",
            all.Where(station => station % columns > 0).Select(station => Invariant($"{station - 1},{station},500,70"))
                .Concat(all.Skip(columns).Select(station => Invariant($"{station - columns},{station},500,70"))),
            Enumerable.Range(0, bookings).Select(Booking).Prepend("id,time,origin,destination,riders"),
            new
            {
                Modules = 1000,
                SeatsPerModule = 10,
                CostPerKm = (double[])[0.6],
                EmptyCostPerKm = 0.6,
                CostPerModuleDay = 80,
                Depots = (string[])[Invariant($"{(rows / 2 * columns) + (columns / 2)}")],
            },
            unservedRider: 100);
    }

    public void Dispose() => scratch.Delete(recursive: true);

    private static string Clock(int seconds) => Invariant($"{seconds / 3600:00}:{seconds / 60 % 60:00}:00");

    private static string Python(string[] arguments)
    {
        using var python = Process.Start(new ProcessStartInfo("python3", arguments) { RedirectStandardOutput = true })!;
        var output = python.StandardOutput.ReadToEnd();
        python.WaitForExit();
        return python.ExitCode == 0 ? output : throw new InvalidOperationException($"{string.Join(' ', arguments)} failed: {output}");
    }

    private string Write(string name, IEnumerable<string> links, IEnumerable<string> bookings, object fleet, int unservedRider)
    {
        var folder = Scratch(name);
        File.WriteAllLines(Path.Combine(folder, "links.csv"), links.Prepend("from,to,metres,seconds"));
        File.WriteAllLines(Path.Combine(folder, "bookings.csv"), bookings);
        var scenario = new
        {
            Network = new { Links = "links.csv" },
            Demand = new { File = "bookings.csv" },
            Timetable = new { Date = "2026-03-03", First = "00:00", Last = "23:00", EveryMinutes = 60 },
            Planning = new { Horizon = "day" },
            Promise = new { WaitMinutes = 15, RideFactor = 1.5, ExtraMinutes = 15 },
            Fleet = fleet,
            Costs = new { RidingPerHour = 0, UnservedRider = unservedRider, Weights = new { Operator = 1, Riding = 1, Unserved = 1 } },
            Transfers = new { Offers = "none" },
        };
        File.WriteAllText(Path.Combine(folder, "scenario.json"), JsonSerializer.Serialize(scenario, JsonSerializerOptions.Web));
        return folder;
    }
}
