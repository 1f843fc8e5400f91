using System.Text.Json.Nodes;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Planning;
using ModularBus.Twin.Service;

namespace ModularBus.Twin.Tests;

public class SlotLoopTests
{
    private const string Later = "/api/slots/2026-03-02/08:30";

    [Fact]
    public async Task The_relay_gets_its_known_best_plan_and_each_rider_an_answer()
    {
        await using var served = await Served.StartAsync();
        var (first, second, last) =
            (await served.BookAsync(riders: 8), await served.BookAsync(riders: 2), await served.BookAsync("2026-03-03T08:15"));
        Assert.Null((await served.GetAsync(first))["answer"]);
        var slot = await served.AdvanceAsync("07:45", "released");
        Assert.Equal(("gate", "optimal"), ((string)slot["decidedBy"], (string)slot["plan"]["status"]));
        Assert.Equal(15.3070, (double)(await served.GetAsync($"{Served.Slot}/plan"))["cost"], 3);
        Assert.Equal(
            7.3106,
            (double)(await served.GetAsync($"{Served.Slot}/forecast"))["day"]["transfers"]["realized"]["mean"],
            tolerance: 0.3);
        Assert.Matches(
            "^Take bus [12] from 1 at 08:15, change at 2 to bus [12] for an incentive of 2, and reach 3 at 08:28.$",
            (string)(await served.GetAsync(second))["answer"]["message"]);
        Assert.Equal("booked", (string)(await served.GetAsync(last))["status"]);
        Assert.Equal(2, (int)(await served.GetAsync("/api/buses"))["total"]);
        await served.AdvanceAsync("08:27:59", "released");
        await served.AdvanceAsync("08:28", "completed");
    }

    [Fact]
    public async Task Riders_beyond_the_seats_are_told_why_and_the_last_to_book_go_without()
    {
        await using var served = await Served.StartAsync();
        string[] bookings =
            [await served.BookAsync(riders: 8), await served.BookAsync(riders: 4), await served.BookAsync(riders: 1)];
        await served.AdvanceAsync("07:45", "released");
        var answers = (await Task.WhenAll(bookings.Select(served.GetAsync))).Select(booking => booking["answer"]).ToList();
        Assert.Equal(
            [(8, null), (2, "noSeat"), (0, "noSeat")],
            answers.Select(answer => ((int)answer["ridersServed"], (string)answer["reason"])));
        Assert.Equal("partlyConfirmed", (string)(await served.PostAsync($"{bookings[1]}/accept")).Succeeded()["status"]);
        (await served.PostAsync($"{bookings[2]}/accept")).Refused(409, "no-offer");
    }

    [Fact]
    public async Task A_held_plan_stays_from_riders_until_the_operator_releases_it()
    {
        await using var served = await Served.StartAsync(Served.Setup(Served.Failing));
        var booking = await served.BookAsync(riders: 10);
        (await served.PostAsync($"{Served.Slot}/release")).Refused(409, "not-held");
        var held = await served.AdvanceAsync("07:45", "held");
        Assert.Contains("miss their connection", (string)held["gate"]["reasons"][0], StringComparison.Ordinal);
        Assert.Null((await served.GetAsync(booking))["answer"]);
        (await served.PostAsync($"{Served.Slot}/release", new { revision = 2 })).Refused(409, "plan-changed");
        await served.PostAsync($"{Served.Slot}/release", new { revision = 1 });
        Assert.Equal("operator", (string)(await served.PostAsync($"{Served.Slot}/release")).Succeeded()["decidedBy"]);
        Assert.Contains(
            "you may miss it", (string)(await served.GetAsync(booking))["answer"]["message"], StringComparison.Ordinal);
        (await served.PostAsync($"{Served.Slot}/replan")).Refused(409, "not-held");
        (await served.PostAsync($"{Served.Slot}/cancel")).Refused(409, "not-held");
    }

    [Theory]
    [InlineData(HeldPlanPolicy.Release, "released", "offered")]
    [InlineData(HeldPlanPolicy.Cancel, "cancelled", "unserved")]
    public async Task The_policy_decides_when_nobody_does(HeldPlanPolicy policy, string state, string status)
    {
        await using var served = await Served.StartAsync(Served.Setup(Served.Failing, new() { HeldPlans = policy }));
        var booking = await served.BookAsync(riders: 10);
        await served.AdvanceAsync("08:09:59", "held");
        Assert.Equal("policy", (string)(await served.AdvanceAsync("08:10", state))["decidedBy"]);
        Assert.Equal(status, (string)(await served.GetAsync(booking))["status"]);
    }

    [Fact]
    public async Task Planning_again_also_redoes_a_later_plan_whose_modules_now_come_too_late()
    {
        await using var served = await Served.StartAsync(Served.Setup(Served.At(Served.Failing, "08:15", "08:30") with
        {
            Fleet = Served.Failing.Fleet with { CoupleMinutes = 0, UncoupleMinutes = 0 },
        }));
        await served.BookAsync(riders: 10);
        await served.BookAsync("08:30", 10);
        await served.AdvanceAsync("08:00", "held", Later);
        (await served.PostAsync($"{Served.Slot}/replan", new { set = new[] { "transfers.synchronise=true" } }))
            .Refused(400, "invalid", "synchronize");
        (await served.PostAsync($"{Served.Slot}/replan", new { set = new[] { "transfers.synchronize=true" } })).Succeeded();
        var slot = await served.AdvanceAsync("08:00", "released");
        Assert.Equal(
            (2, "gate", "transfers.synchronize=true"),
            ((int)slot["revision"], (string)slot["decidedBy"], (string)slot["set"][0]));

        // The onward bus now ends at 08:28, six minutes from where it was needed at 08:30, so that bus must leave later.
        Assert.Equal(2, (int)(await served.UntilAsync(Later, later => (int)later["revision"] == 2))["plan"]["buses"]);
    }

    [Fact]
    public async Task Planning_again_never_takes_modules_from_a_released_plan()
    {
        await using var served = await Served.StartAsync(Served.Setup(Served.At(Served.Failing, "08:15", "08:30")));
        await served.BookAsync(riders: 10);
        await served.BookAsync("08:30", 10);
        await served.AdvanceAsync("08:00", "held", Later);
        (await served.PostAsync($"{Later}/release")).Succeeded();
        (await served.PostAsync($"{Served.Slot}/replan", new { set = new[] { "transfers.synchronize=true" } })).Succeeded();
        var slot = await served.AdvanceAsync("08:00", "held");
        Assert.Equal(1, (int)slot["revision"]);
        Assert.Contains("08:30 slot, which is already released", (string)slot["problem"], StringComparison.Ordinal);
    }

    [Fact]
    public async Task One_failing_slot_does_not_stop_the_next_which_gets_the_time_to_its_deadline()
    {
        TimeSpan? given = null;
        await using var served = await Served.StartAsync(Served.Setup(Served.At(Served.Passing, "08:15", "08:30")) with
        {
            PlanSlot = (scenario, slot, fleet, _, options, cancellation) => slot.Seconds == Relay.SlotSeconds
                ? throw new InvalidOperationException("The solver broke.")
                : Planner.PlanSlot(scenario, slot, fleet, options with { TimeLimit = given = options.TimeLimit }, cancellation),
        });
        var booking = await served.BookAsync();
        await served.BookAsync("08:30", 10);
        await served.AdvanceAsync("08:05", "released", Later);
        Assert.Equal(0.7 * 10, given.Value.TotalMinutes, 3);
        Assert.Equal("The solver broke.", (string)(await served.AdvanceAsync("08:10", "failed"))["problem"]);
        Assert.Equal("noPlan", (string)(await served.GetAsync(booking))["answer"]["reason"]);
        Assert.Equal("Healthy", await served.Http.GetStringAsync("/healthz"));
    }

    [Fact]
    public async Task A_slot_whose_bookings_are_all_cancelled_runs_no_bus()
    {
        await using var served = await Served.StartAsync(Served.Setup(Relay.Scenario));
        await served.SendAsync(HttpMethod.Delete, await served.BookAsync());
        var slot = await served.AdvanceAsync("07:45", "released");
        Assert.Equal(0, (int)slot["plan"]["buses"]);
        Assert.Contains("<html", await served.Http.GetStringAsync($"{Served.Slot}/report"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_stop_in_mid_solve_loses_nothing_and_the_restart_catches_up()
    {
        using var folder = new ScratchFolder();
        var solving = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var stalling = Served.Setup() with
        {
            PlanSlot = (_, _, _, _, _, cancellation) =>
            {
                solving.SetResult();
                cancellation.WaitHandle.WaitOne();
                throw new OperationCanceledException(cancellation);
            },
        };
        string booking;
        await using (var served = await Served.StartAsync(stalling, folder))
        {
            booking = await served.BookAsync(riders: 10);
            await served.AdvanceAsync("07:45", "closed");
            await solving.Task;
        }

        await using var again = await Served.StartAsync(Served.Setup() with { ClockStart = "2026-03-05T12:00" }, folder);
        await again.UntilAsync(Served.Slot, slot => (string)slot["state"] == "completed");
        Assert.Equal(10, (int)(await again.GetAsync(booking))["answer"]["ridersServed"]);
    }

    [Fact]
    public async Task A_what_if_is_answered_and_changes_nothing()
    {
        await using var served = await Served.StartAsync();
        (await served.PostAsync($"{Served.Slot}/what-if", "{}")).Refused(409, "no-riders");
        var unbooked = (await served.PostAsync($"{Served.Slot}/what-if", new { scenarioDemand = true })).Succeeded();
        Assert.Equal(15.3070, (double)unbooked["baseline"]["plan"]["cost"], 3);
        await served.BookAsync(riders: 10);
        var before = await served.AdvanceAsync("07:45", "released");
        var question = new { set = new[] { "transfers.offers=none" }, extraRiders = new[] { new { origin = "3", destination = "1", riders = 5 } } };
        var answer = (await served.PostAsync($"{Served.Slot}/what-if", question)).Succeeded();

        // With no transfer nobody can be carried, and each of 15 riders costs 0.2 × 12.
        Assert.Equal(36, (double)answer["changed"]["forecast"]["cost"]["mean"], 6);
        Assert.True(JsonNode.DeepEquals(before["plan"], answer["baseline"]["plan"]));
        Assert.True(JsonNode.DeepEquals(before, await served.GetAsync(Served.Slot)));
    }

    [Fact]
    public async Task An_accelerated_demo_runs_a_whole_day_with_one_fleet_and_goes_on_to_the_next()
    {
        string[] overrides =
            ["timetable.first=06:00", "timetable.last=22:00", "timetable.everyMinutes=40", "demand.ridersPerSlot=30"];
        var scenario = ScenarioFile.Load(Folders.InRepository("tests", "cases", "seven"), overrides, 1).Scenario;
        var setup = Served.Setup(scenario) with { Demo = true, ClockStart = null, Speed = 30_000, Replications = 50, Planning = new() { Effort = 0.005, Threads = 1 } };
        var today = $"/api/slots?date={Columns.Text(scenario.Day.Date)}";
        using var folder = new ScratchFolder();
        await using (var served = await Served.StartAsync(setup, folder))
        {
            await served.UntilAsync(
                $"/api/slots/{Columns.Text(scenario.Day.Date.PlusDays(1))}/06:00", slot => (int)slot["riders"] == 30);
            await served.PostAsync("/api/clock", new { speed = 0 });
            var day = await served.UntilAsync(
                today, found => found["slots"].AsArray().All(slot => (string)slot["state"] == "completed"));
            Assert.Equal(25, (int)day["total"]);
            Assert.All(
                day["slots"].AsArray(),
                slot => Assert.Equal((30, "simulated"), ((int)slot["plan"]["riders"], (string)slot["realized"]["source"])));
            (await served.PostAsync($"/api/slots/{day["date"]}/06:00/observations", new { transfers = 0 })).Refused(409, "demo");
        }

        using var database = Database.Open(folder.Root, Schema.Migrations);
        var plans = database.Read(session => new PlanShelf().Day(session, scenario.Day.Date)).ConvertAll(each => each.Plan);
        Assert.Empty(PlanCheck.Violations(scenario, new DayPlan([.. plans.Select(plan => plan.Slot)])));
        Assert.All(
            plans,
            plan => Assert.Equal(plan.Slot.Itineraries.Sum(itinerary => itinerary.Riders), plan.Seats.Sum(seat => seat.Riders)));
        Assert.InRange(plans.Sum(plan => plan.Seats.Count), 25 * 10, 25 * 30);
    }
}
