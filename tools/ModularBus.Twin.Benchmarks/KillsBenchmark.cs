using System.Collections.Concurrent;
using System.Globalization;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Benchmarks;

/// <summary>
/// Kills a service that plans a whole day, again and again, while clients book and the day goes on. A booking whose reply was lost is
/// sent again with its key. At the end every answer that was ever given must still stand, and each promise have exactly one seat.
/// </summary>
internal sealed class KillsBenchmark : IBenchmark
{
    private const int Clients = 4;
    private const int LongestLifeMilliseconds = 250;
    private const int LeadSeconds = 1800;

    public string Name => "kills";

    public string Summary => "Promises lost or given twice after kills at random moments. SCENARIO [KILLS (200)] [SEED (1)]";

    public async Task RunAsync(IReadOnlyList<string> arguments)
    {
        int Number(int place, int usual) => arguments.Count > place ? int.Parse(arguments[place], CultureInfo.InvariantCulture) : usual;
        var (kills, random) = (Number(1, 200), new Random(Number(2, 1)));
        var scenario = ScenarioFile.Load(arguments[0], [], 1).Scenario;
        var data = Directory.CreateDirectory(Path.Combine("out", $"kills-{Guid.NewGuid():N}"));
        var day = new Client(scenario, [.. scenario.Bookings.OrderBy(booking => booking.TimeSeconds ?? booking.ArriveBySeconds)]);
        Task<ServerProcess> StartAsync() =>
            ServerProcess.StartAsync(arguments[0], "--clock", "00:00", "--speed", "0", "--data", data.FullName);
        try
        {
            for (var kill = 0; kill < kills; kill++)
            {
                using var server = await StartAsync();
                await day.MoveClockAsync(server);
                await day.BookOneAsync(server);
                var booking = Task.WhenAll(Enumerable.Range(0, Clients).Select(_ => day.BookUntilKilledAsync(server)));
                await Task.Delay(random.Next(LongestLifeMilliseconds));
                server.Process.Kill();
                await booking;
            }

            using var last = await StartAsync();
            Console.WriteLine("| Kills | Bookings | Answered before a kill | Replies lost | Promises | Lost or changed | Given twice |");
            Console.WriteLine("| --- | --- | --- | --- | --- | --- | --- |");
            Console.WriteLine($"| {kills} | {await day.AuditAsync(last)} |");
        }
        finally
        {
            data.Delete(recursive: true);
        }
    }

    /// <summary>Makes the bookings in order of time, each under its number as its key.</summary>
    private sealed class Client(Scenario scenario, Booking[] bookings)
    {
        private readonly ConcurrentDictionary<int, JsonNode> told = [];
        private readonly ConcurrentQueue<int> unanswered = [];
        private int sent;
        private int repliesLost;

        /// <summary>Keeps the clock half an hour before the next booking, so that modules are under way.</summary>
        public async Task MoveClockAsync(ServerProcess server)
        {
            var next = BookingOf(unanswered.Append(sent).Min());
            var now = scenario.Day.Format(Math.Max(0, (next.TimeSeconds ?? (next.ArriveBySeconds!.Value - 3600)) - LeadSeconds));
            using var reply = await server.Http.PostAsJsonAsync("/api/clock", new { now });
        }

        public async Task<bool> BookOneAsync(ServerProcess server)
        {
            var number = unanswered.TryDequeue(out var again) ? again : Interlocked.Increment(ref sent) - 1;
            try
            {
                told[number] = await server.BookAsync(scenario, BookingOf(number), $"{number}");
                return true;
            }
            catch (Exception failure) when (failure is HttpRequestException or IOException or System.Net.Sockets.SocketException)
            {
                unanswered.Enqueue(number);
                Interlocked.Increment(ref repliesLost);
                return false;
            }
        }

        public async Task BookUntilKilledAsync(ServerProcess server)
        {
            while (await BookOneAsync(server))
            {
                // Each client sends its next booking when the last is answered.
            }
        }

        public async Task<string> AuditAsync(ServerProcess server)
        {
            var now = new List<JsonNode>();
            for (var number = 0; number < sent; number++)
            {
                now.Add(await server.BookAsync(scenario, BookingOf(number), $"{number}"));
            }

            var day = await server.GetAsync($"/api/days/{now[0]["date"]}");
            var modules = await Task.WhenAll(day["duties"]!.AsArray().Select(duty => server.GetAsync($"/api/modules/{duty!["module"]}")));
            var seats = modules.SelectMany(module => module["buses"]!.AsArray()).SelectMany(bus => bus!["stops"]!.AsArray())
                .SelectMany(stop => stop!["boards"]!.AsArray()).ToLookup(party => (int)party!["reference"]!, party => (int)party!["riders"]!);
            var promises = now.FindAll(booking => (string?)booking["status"] == "confirmed");
            int Seats(JsonNode booking) => seats[(int)booking["reference"]!].Sum();
            static string Told(JsonNode booking) => $"{booking["id"]} {booking["status"]} {booking["answer"]!["promise"]}";
            var lost = told.Count(each => Told(each.Value) != Told(now[each.Key])) + promises.Count(booking =>
                (bool)booking["answer"]!["atRisk"]!
                || ((string?)booking["answer"]!["stage"] == "waiting" && Seats(booking) < (int)booking["riders"]!));
            var twice = (int)day["totals"]!["bookings"]! - sent + promises.Count(booking => Seats(booking) > (int)booking["riders"]!);
            return $"{sent:N0} | {told.Count:N0} | {repliesLost:N0} | {promises.Count:N0} | {lost} | {twice}";
        }

        // The day's last bookings are made over and over, since the clock cannot go back.
        private Booking BookingOf(int number) =>
            bookings[number < bookings.Length ? number : bookings.Length - 1 - (number % Math.Max(1, bookings.Length / 100))];
    }
}
