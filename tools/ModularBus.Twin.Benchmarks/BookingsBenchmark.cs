using System.Diagnostics;
using System.Globalization;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace ModularBus.Twin.Benchmarks;

/// <summary>
/// Books against <c>bustwin serve</c> in a process of its own, on loopback, while it solves a slot. Each client sends its next
/// booking when the last is acknowledged. The server is then killed and started again, to count what was really stored.
/// </summary>
internal sealed class BookingsBenchmark : IBenchmark
{
    private const int Clients = 32;
    private const string Solved = "/api/slots/2026-03-03/08:00";
    private const string Booked = "2026-03-04";

    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(5);

    public string Name => "bookings";

    public string Summary => "Durable bookings a second while a slot is solved. [SECONDS (10)] [FOLDER on the disk to measure]";

    public async Task RunAsync(IReadOnlyList<string> arguments)
    {
        var span = TimeSpan.FromSeconds(arguments.Count > 0 ? int.Parse(arguments[0], CultureInfo.InvariantCulture) : 10);
        var data =
            Directory.CreateDirectory(Path.Combine(arguments.ElementAtOrDefault(1) ?? "out", $"bookings-{Guid.NewGuid():N}"));
        try
        {
            var acknowledged = await ServingAsync(data.FullName, (http, server) => MeasureAsync(http, server, span));
            var stored = await ServingAsync(
                data.FullName, async (http, _) => (await SlotsAsync(http)).Sum(slot => (int)slot["bookings"]!));
            Console.WriteLine(
                $"\nAcknowledged, with the warm-up: {acknowledged:N0}. Stored after a kill and a restart: {stored:N0}.");
        }
        finally
        {
            data.Delete(recursive: true);
        }
    }

    private static async Task<int> MeasureAsync(HttpClient http, Process server, TimeSpan span)
    {
        async Task<string> StateAsync() => (string)(await http.GetFromJsonAsync<JsonNode>(Solved))!["state"]!;
        var stations = (await http.GetFromJsonAsync<JsonNode>("/api/network"))!["stations"]!.AsArray()
            .Select(each => (string)each!["id"]!).ToArray();
        var times = (await SlotsAsync(http)).Select(slot => (string)slot["time"]!).ToArray();
        (await http.PostAsJsonAsync("/api/clock", new { now = "07:30" })).EnsureSuccessStatusCode();

        var warmUp = await BookAsync(http, stations, times, WarmUp);
        var (before, cpu, watch) = (await StateAsync(), server.TotalProcessorTime, Stopwatch.StartNew());
        var (waits, refused) = await BookAsync(http, stations, times, span);
        var seconds = watch.Elapsed.TotalSeconds;
        server.Refresh();
        var solving = before == "closed" && await StateAsync() == "closed";
        Console.WriteLine(
            "| Clients | Solving throughout | Bookings a second | Median ms | p99 ms | Worst ms | Refused | Server cores |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- | --- | --- |");
        Console.WriteLine($"| {Clients} | {(solving ? "yes" : "NO")} | {waits.Count / seconds:N0} | {waits[waits.Count / 2]:0.0} "
            + $"| {waits[(int)(0.99 * waits.Count)]:0.0} | {waits[^1]:0.0} | {refused} | {(server.TotalProcessorTime - cpu).TotalSeconds / seconds:0.00} |");
        return warmUp.Waits.Count + waits.Count;
    }

    /// <returns>The milliseconds that each acknowledged booking took, in order of size.</returns>
    private static async Task<(List<double> Waits, int Refused)> BookAsync(
        HttpClient http, string[] stations, string[] times, TimeSpan span)
    {
        var (watch, refused) = (Stopwatch.StartNew(), 0);
        var waits = await Task.WhenAll(Enumerable.Range(0, Clients).Select(async client =>
        {
            var (random, own) = (new Random(client), new List<double>());
            while (watch.Elapsed < span)
            {
                var from = random.Next(stations.Length);
                var to = (from + random.Next(1, stations.Length)) % stations.Length;
                using var request = new HttpRequestMessage(HttpMethod.Post, "/api/bookings")
                {
                    Headers = { { "Idempotency-Key", Guid.NewGuid().ToString() } },
                    Content = JsonContent.Create(
                        new { origin = stations[from], destination = stations[to], time = times[random.Next(times.Length)] }),
                };
                var sent = Stopwatch.GetTimestamp();
                using var response = await http.SendAsync(request);
                if (response.IsSuccessStatusCode)
                {
                    own.Add(Stopwatch.GetElapsedTime(sent).TotalMilliseconds);
                }
                else
                {
                    Interlocked.Increment(ref refused);
                }
            }

            return own;
        }));
        return ([.. waits.SelectMany(own => own).Order()], refused);
    }

    private static async Task<IEnumerable<JsonNode>> SlotsAsync(HttpClient http) =>
        (await http.GetFromJsonAsync<JsonNode>($"/api/slots?date={Booked}"))!["slots"]!.AsArray().OfType<JsonNode>();

    /// <summary>
    /// The demo fills the morning peak's slot, and the effort keeps the planner on it for the whole measurement.
    /// </summary>
    private static async Task<int> ServingAsync(string data, Func<HttpClient, Process, Task<int>> work)
    {
        using var server = await ServerProcess.StartAsync(
            "scenarios/town-day", "--demo", "--clock", "07:29", "--speed", "0", "--effort", "10000", "--data", data);
        return await work(server.Http, server.Process);
    }
}
