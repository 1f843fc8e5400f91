using System.Text.Json.Nodes;
using ModularBus.Twin.Core;
using ModularBus.Twin.Service;

namespace ModularBus.Twin.Tests;

/// <summary>On the relay, module 1 runs 1 to 2 from 08:15 to 08:21, and module 2 runs 2 to 3 from 08:22 to 08:28.</summary>
public class ReportTests
{
    public static ServiceSetup Relayed(Scenario scenario = null, ServiceSettings settings = null) =>
        Served.Setup(scenario, settings) with { PlanSlot = (_, _, _, _, _, _) => Relay.Plan };

    [Fact]
    public async Task A_delay_moves_expected_times_and_the_forecast_until_the_change_is_missed()
    {
        await using var served = await Served.StartAsync(Relayed());
        var booking = await served.BookAsync(riders: 10);
        await served.AdvanceAsync("08:20", "released");
        async Task<double> ServedAsync() =>
            (double)(await served.GetAsync($"{Served.Slot}/forecast"))["day"]["served"]["realized"]["mean"];
        var before = await ServedAsync();

        await ArriveAsync(served, 1, "1", "08:18");
        var answer = (await served.GetAsync(booking))["answer"];
        Assert.Equal("08:18 08:24 08:25 08:31", Expected(answer));
        Assert.EndsWith("expected to arrive 3 minutes late.", (string)answer["message"], StringComparison.Ordinal);
        Assert.Equal(before, await ServedAsync());

        await served.PostAsync("/api/clock", new { now = "08:27:30" });
        await ArriveAsync(served, 1, "2", "08:27:30");
        answer = (await served.GetAsync(booking))["answer"];
        Assert.Equal("08:18 08:27 08:22 08:28", Expected(answer));
        Assert.EndsWith("expected to miss the change.", (string)answer["message"], StringComparison.Ordinal);
        Assert.True(before > 7);
        Assert.Equal(0, await ServedAsync());
    }

    [Fact]
    public async Task Late_repeated_and_contradicting_reports_are_each_told_apart()
    {
        await using var served = await Served.StartAsync(Relayed());
        await served.BookAsync(riders: 10);
        await served.AdvanceAsync("08:25", "released");
        Task<Served.Reply> Send(string station, string time, int module = 1) =>
            served.PostAsync($"/api/modules/{module}/arrivals", new { station, time });

        Assert.Equal("taken", await ArriveAsync(served, 1, "2", "08:22"));
        var buses = await served.Http.GetStringAsync("/api/buses");
        Assert.Equal("repeated", await ArriveAsync(served, 1, "2", "08:22"));
        (await Send("2", "08:24")).Refused(409, "already-reported", "2 at 08:22:00");
        (await Send("1", "08:23")).Refused(409, "out-of-order", "before 2 at 08:22:00");
        (await Send("3", "08:23")).Refused(409, "no-such-stop");
        (await Send("1", "08:40")).Refused(409, "in-future");
        (await Send("1", "2026-03-01T08:15")).Refused(409, "too-late");
        (await Send("Atlantis", "08:15")).Refused(400, "invalid", "Atlantis");
        (await served.PostAsync("/api/modules/3/faults")).Refused(404, "not-found", "1 to 2");
        Assert.Equal(buses, await served.Http.GetStringAsync("/api/buses"));
        Assert.Equal("late", await ArriveAsync(served, 1, "1", "08:15"));
        Assert.Equal(2, (int)(await served.GetAsync(Served.Slot))["realized"]["arrivals"]);
    }

    [Fact]
    public async Task A_fault_holds_a_bus_until_its_module_is_back()
    {
        await using var served = await Served.StartAsync(Relayed());
        var booking = await served.BookAsync(riders: 10);
        await served.AdvanceAsync("08:24", "released");
        async Task<string> FailAsync(object report) =>
            (string)(await served.PostAsync("/api/modules/2/faults", report)).Succeeded()["outcome"];
        async Task<JsonNode> AnswerAsync() => (await served.GetAsync(booking))["answer"];

        Assert.Equal("taken", await FailAsync(new { time = "08:23" }));
        Assert.Equal("repeated", await FailAsync(new { }));
        Assert.Equal("08:15 08:21 08:22 never", Expected(await AnswerAsync()));
        Assert.Equal(0, (double)(await served.GetAsync($"{Served.Slot}/forecast"))["day"]["served"]["realized"]["mean"]);

        Assert.Equal("taken", await FailAsync(new { until = "08:33" }));
        Assert.Equal("08:15 08:21 08:22 08:38", Expected(await AnswerAsync()));

        await served.PostAsync("/api/clock", new { now = "08:27" });
        Assert.Null((await served.SendAsync(HttpMethod.Delete, "/api/modules/2/faults")).Succeeded()["module"]["out"]);
        Assert.Equal("repeated", await FailAsync(new { time = "08:23" }));
        Assert.Equal("08:15 08:21 08:22 08:32", Expected(await AnswerAsync()));
    }

    [Fact]
    public async Task A_later_slot_is_planned_without_a_module_that_is_out()
    {
        var scenario = Served.Passing with { Fleet = Served.Passing.Fleet with { Modules = 3, CarryOver = true } };
        await using var served = await Served.StartAsync(Served.Setup(scenario));
        await served.BookAsync(riders: 10);

        (await served.PostAsync("/api/modules/1/faults")).Succeeded();
        await served.AdvanceAsync("07:45", "released");

        var buses = (await served.GetAsync("/api/buses"))["buses"].AsArray();
        Assert.Equal([2, 3], buses.Select(bus => (int)bus["moduleIds"][0]).Order());
    }

    [Fact]
    public async Task Planning_again_and_each_question_start_from_the_slots_plan()
    {
        var starts = new System.Collections.Concurrent.ConcurrentQueue<SlotPlan>();
        var scenario = Served.Passing with { Gate = Served.Passing.Gate with { MinServiceRate = 1 } };
        await using var served = await Served.StartAsync(Served.Setup(scenario) with
        {
            PlanSlot = (_, _, _, earlier, _, _) =>
            {
                starts.Enqueue(earlier);
                return Relay.Plan;
            },
        });
        await served.BookAsync(riders: 10);
        await served.AdvanceAsync("07:45", "held");

        (await served.PostAsync($"{Served.Slot}/what-if", new { set = Array.Empty<string>() })).Succeeded();
        (await served.PostAsync($"{Served.Slot}/replan")).Succeeded();
        await served.UntilAsync(Served.Slot, slot => (int)slot["revision"] == 2);

        Assert.Null(starts.First());
        Assert.True(starts.Count >= 3);
        Assert.All(starts.Skip(1), start => Assert.Equal(Relay.Plan.Buses[1].Stops, start.Buses[1].Stops));
    }

    [Fact]
    public async Task Old_bookings_are_deleted_only_where_that_is_set_and_the_totals_stay()
    {
        using var folder = new ScratchFolder();
        string old, recent, slot;
        await using (var served = await Served.StartAsync(Relayed(), folder))
        {
            (old, recent) = (await served.BookAsync(riders: 10), await served.BookAsync("2026-03-03T08:15", 10));
            await served.AdvanceAsync("2026-03-04T06:00", "completed", "/api/slots/2026-03-03/08:15");
            await served.GetAsync(old);
            slot = await served.Http.GetStringAsync(Served.Slot);
        }

        await using var keeping = await Served.StartAsync(
            Relayed(settings: new() { RetentionDays = 1 }) with { ClockStart = "2026-03-04T06:00" }, folder);
        for (var tries = 0; (await keeping.SendAsync(HttpMethod.Get, old)).Status != System.Net.HttpStatusCode.NotFound; tries++)
        {
            Assert.InRange(tries, 0, 3000);
            await Task.Delay(20);
        }

        await keeping.GetAsync(recent);
        Assert.Equal(slot, await keeping.Http.GetStringAsync(Served.Slot));
    }

    internal static async Task<string> ArriveAsync(Served served, int module, string station, string time) =>
        (string)(await served.PostAsync($"/api/modules/{module}/arrivals", new { station, time })).Succeeded()["outcome"];

    private static string Expected(JsonNode answer) => string.Join(' ', answer["rides"][0]["legs"].AsArray()
        .SelectMany(leg => new[] { leg["expectedDepart"], leg["expectedArrive"] }).Select(time => ((string)time)?[11..16] ?? "never"));
}
