using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json.Nodes;

namespace ModularBus.Twin.Tests;

public sealed class ServeProcessTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly List<Process> started = [];

    public void Dispose()
    {
        foreach (var process in started)
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }

        folder.Dispose();
    }

    [Fact]
    public async Task Kills_under_a_stream_of_bookings_lose_none_double_none_and_change_no_released_plan()
    {
        const string Evening = "/api/slots/2026-03-02/20:00";
        string[] args = [Folders.InRepository("tests", "cases", "relay"), "--set", """timetable.slots=["08:15","20:00"]""", "--clock", "07:00", "--effort", "0.01"];
        var (sent, acknowledged) = (new ConcurrentBag<string>(), new ConcurrentDictionary<string, string>());
        var (process, served) = await StartAsync(args);
        await served.BookAsync(riders: 10);
        await served.AdvanceAsync("08:10", "released");
        var plan = await served.Http.GetStringAsync($"{Served.Slot}/plan");
        Bustwin.Run(
            ["serve", .. args, "--urls", Served.AnyLoopbackPort, "--data", folder["data"]], new CancellationToken(canceled: true))
            .Refused("in use by another bustwin serve");

        foreach (var killAt in new[] { 150, 400 })
        {
            await Task.WhenAll(Enumerable.Range(0, 16).Select(async client =>
            {
                for (var turn = 0; turn < killAt; turn++)
                {
                    var key = $"{killAt}-{client}-{turn}";
                    sent.Add(key);
                    try
                    {
                        acknowledged[key] = (string)(await served.TryBookAsync("20:00", 1, ("Idempotency-Key", key)))
                            .Succeeded()["id"];
                    }
                    catch (Exception failure) when (failure is HttpRequestException or System.Net.Sockets.SocketException)
                    {
                        return;
                    }

                    if (acknowledged.Count >= killAt)
                    {
                        process.Kill();
                    }
                }
            }));
            await process.WaitForExitAsync();
            await served.DisposeAsync();
            (process, served) = await StartAsync(args);
            Assert.InRange((int)(await served.GetAsync(Evening))["bookings"], Math.Max(killAt, acknowledged.Count), sent.Count);
        }

        await Parallel.ForEachAsync(acknowledged.Values, async (id, _) => await served.GetAsync($"/api/bookings/{id}"));
        await Parallel.ForEachAsync(sent, async (key, _) =>
        {
            var id = (string)(await served.TryBookAsync("20:00", 1, ("Idempotency-Key", key))).Succeeded()["id"];
            Assert.Equal(acknowledged.GetValueOrDefault(key, id), id);
        });
        Assert.Equal(sent.Count, (int)(await served.AdvanceAsync("21:00", "completed", Evening))["plan"]["riders"]);
        Assert.Equal(plan, await served.Http.GetStringAsync($"{Served.Slot}/plan"));
        await served.DisposeAsync();
    }

    [Fact]
    public async Task Kills_while_a_whole_day_is_answered_take_back_no_promise_and_give_none_twice()
    {
        using var demand = new ScratchFolder();
        string[] settings =
        [
            "planning.horizon=day", "transfers.offers=none", "fleet.modules=4", "costs.unservedRider=1000",
            $"demand.file={demand.Write("bookings.csv", "time,origin,destination\n08:15,1,3\n")}",
        ];
        var relay = Folders.InRepository("tests", "cases", "relay");
        string[] args = [relay, "--clock", "07:00", "--effort", "0.05", .. settings.SelectMany(setting => new[] { "--set", setting })];
        var (sent, told) = (0, new ConcurrentDictionary<int, JsonNode>());
        static async Task<JsonNode> BookAsync(Served served, int number) =>
            (await served.TryBookAsync($"{8 + (number % 9)}:{number * 7 % 60:00}", 1 + (number % 3), ("Idempotency-Key", $"{number}"))).Succeeded();

        foreach (var killAt in new[] { 15, 50 })
        {
            var (process, served) = await StartAsync(args);
            await using var client = served;
            await Task.WhenAll(Enumerable.Range(0, 6).Select(async _ =>
            {
                while (!process.HasExited)
                {
                    var number = Interlocked.Increment(ref sent) - 1;
                    var answering = BookAsync(served, number);
                    await Task.WhenAny(answering);
                    if (!answering.IsCompletedSuccessfully)
                    {
                        return;
                    }

                    told[number] = await answering;
                    if (told.Count >= killAt)
                    {
                        process.Kill();
                    }
                }
            }));
            Assert.True(told.Count >= killAt);
            await process.WaitForExitAsync();
        }

        await using var last = (await StartAsync(args)).Served;
        var now = await Task.WhenAll(Enumerable.Range(0, sent).Select(number => BookAsync(last, number)));
        static string Promise(JsonNode booking) => $"{booking["id"]} {booking["status"]} {booking["answer"]["promise"]}";
        Assert.All(told, each => Assert.Equal(Promise(each.Value), Promise(now[each.Key])));
        await DayServiceTests.AssertDrivableAsync(
            last,
            Formats.ScenarioFile.Load(relay, settings, 1).Scenario,
            now.Where(booking => (string)booking["status"] == "confirmed").ToDictionary(booking => (int)booking["reference"]));
    }

    [SkippableFact]
    public async Task Sigterm_in_mid_solve_ends_it_cleanly_with_a_log_of_JSON_lines()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no SIGTERM.");
        var (process, served) =
            await StartAsync(Folders.InRepository("scenarios", "town-day"), "--demo", "--effort", "10000", "--clock", "07:29");
        await using var client = served;
        await served.PostAsync("/api/clock", new { now = "07:30" });
        await served.UntilAsync("/api/slots/2026-03-03/08:00", slot => (string)slot["state"] == "closed");
        using var follower = await served.Http.GetAsync("/api/events", HttpCompletionOption.ResponseHeadersRead);
        await Task.Delay(500);
        using var signal = Process.Start("sh", ["-c", $"kill -TERM {process.Id}"]);

        var ended = (await Bustwin.EndOf(process)).Succeeded();
        var entry = JsonNode.Parse(ended.Error);
        Assert.Equal(("2026-03-03 08:00", "closed"), ((string)entry["State"]["Slot"], (string)entry["State"]["State"]));
        Assert.Equal(["bustwin.db", "bustwin.lock"], Directory.GetFiles(folder["data"]).Select(Path.GetFileName).Order());
    }

    [Fact]
    public async Task A_port_in_use_and_a_bad_clock_are_told_plainly()
    {
        await using var served = await Served.StartAsync();
        string[] args = ["serve", Folders.InRepository("tests", "cases", "relay"), "--data", folder["data"], "--urls", served.Http.BaseAddress.ToString()];
        var stopped = new CancellationToken(canceled: true);
        Bustwin.Run(args, stopped).Refused("cannot listen on", "another port");
        Bustwin.Run([.. args, "--clock", "tomorrow"], stopped).Refused("--clock", "is not a time");
    }

    private async Task<(Process Process, Served Served)> StartAsync(params string[] args)
    {
        var process = Bustwin.Start(
            folder.Root,
            ["serve", .. args, "--speed", "0", "--replications", "50", "--urls", Served.AnyLoopbackPort, "--data", "data"]);
        started.Add(process);
        while (await process.StandardOutput.ReadLineAsync() is { } line)
        {
            if (line.Split("Dashboard: ") is [_, var url])
            {
                return (process, new Served(url));
            }
        }

        throw new InvalidOperationException(await process.StandardError.ReadToEndAsync());
    }
}
