using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;
using ModularBus.Twin.Core;
using ModularBus.Twin.Service;

namespace ModularBus.Twin.Tests;

public class FeedbackRouteTests
{
    private const string Observations = $"{Served.Slot}/observations";

    [Fact]
    public async Task Refusals_lower_the_next_plans_belief_and_raise_a_drift_warning()
    {
        await using var served = await Served.StartAsync(Served.Setup(Served.At(Served.Passing, "08:15", "10:00")));
        var bookings = await Task.WhenAll(Enumerable.Range(0, 10).Select(_ => served.BookAsync()));
        await served.BookAsync("10:00", 10);
        (await served.PostAsync($"{bookings[0]}/accept")).Refused(409, "no-offer");
        await served.AdvanceAsync("07:45", "released");
        foreach (var booking in bookings)
        {
            Assert.Null((await served.GetAsync("/api/slots"))["drift"]);
            await served.PostAsync($"{booking}/decline");
            Assert.Equal("declined", (string)(await served.PostAsync($"{booking}/decline")).Succeeded()["status"]);
        }

        (await served.PostAsync($"{bookings[0]}/accept")).Refused(409, "already-answered");
        Assert.Contains(
            "at 08:15 there were 0", (string)(await served.GetAsync("/api/slots"))["drift"]["message"], StringComparison.Ordinal);

        // With unit prior errors, the posterior mode lies from the prior by the score: (0 − 10 P) × (1, incentive).
        var estimate = await served.GetAsync("/api/willingness");
        var (constant, perIncentive) = ((double)estimate["constant"]["estimate"], (double)estimate["perIncentive"]["estimate"]);
        var score = -10 / (1 + Math.Exp(-constant - (2 * perIncentive)));
        Assert.Equal(("observed", 10), ((string)estimate["source"], (int)estimate["answers"]));
        Assert.Equal(-1 + score, constant, 4);
        Assert.Equal(1 + (2 * score), perIncentive, 4);
        await served.AdvanceAsync("09:30", "released", "/api/slots/2026-03-02/10:00");
        Assert.Equal(constant, (double)(await served.GetAsync("/api/slots/2026-03-02/10:00/plan"))["belief"]["constant"], 9);
    }

    [Fact]
    public async Task A_count_replaces_the_answers_that_it_covers_and_may_be_sent_again()
    {
        await using var served = await Served.StartAsync();
        var (party, other, slow) =
            (await served.BookAsync(riders: 6), await served.BookAsync(riders: 2), await served.BookAsync(riders: 2));
        (await served.PostAsync(Observations, new { transfers = 1 })).Refused(409, "not-released");
        await served.AdvanceAsync("07:45", "released");
        var bus = (int)(await served.PostAsync($"{party}/accept")).Succeeded()["answer"]["rides"][0]["legs"][0]["bus"];
        Assert.Equal(1, (int)(await served.GetAsync("/api/willingness"))["answers"]);

        var seen = new
        {
            answers = new[] { new { bus, station = "2", offered = 10, accepted = 8 } },
            arrivals = new[] { new { bus, station = "2", time = "08:22:30" } },
            transfers = 7,
        };
        await served.PostAsync(Observations, seen);
        await served.PostAsync($"{other}/accept");
        var realized = (await served.PostAsync(Observations, seen)).Succeeded()["realized"];
        Assert.Equal(
            """{"source":"observed","transfers":7,"basis":"counted","drift":false,"offered":10,"accepted":8,"arrivals":1,"meanLateMinutes":1.5}""",
            realized.ToJsonString());
        Assert.Equal(10, (int)(await served.GetAsync("/api/willingness"))["answers"]);
        Assert.Contains((await served.GetAsync("/api/buses"))["buses"].AsArray(), each => (int?)each["lateSeconds"] == 90);

        foreach (var (wrong, phrase) in new (object, string)[]
        {
            (new { }, "no observation"),
            (new { transfers = 11 }, "0 to 10"),
            (new { transfers = 0, answers = new[] { new { bus, station = "2", offered = 3, accepted = 4 } } }, "4 of 3"),
            (new { answers = new[] { new { bus, station = "1", offered = 3, accepted = 1 } } }, "no offer"),
            (new { answers = seen.answers.Concat(seen.answers) }, "twice"),
            (new { arrivals = new[] { new { bus, station = "3", time = "08:30" } } }, "calls at 3"),
            (new { arrivals = new[] { new { bus, station = "2", time = "2026-03-02T08:21:00Z" } } }, "time zone"),
        })
        {
            (await served.PostAsync(Observations, wrong)).Refused(400, "invalid", phrase);
        }

        Assert.True(JsonNode.DeepEquals(realized, (await served.AdvanceAsync("08:15", "released"))["realized"]));
        (await served.PostAsync($"{slow}/accept")).Refused(409, "too-late");
    }

    [Fact]
    public async Task A_rider_who_declines_on_board_stays_on_the_bus()
    {
        var plan = Relay.Plan with
        {
            OfferKind = OfferKind.Onboard,
            Buses = [Relay.Bus(1, (0, 0), (1, 6), (2, 12)), Relay.Bus(2, (1, 7), (2, 13))],
            Itineraries = [new(5, [new(1, 0, 2)]), new(5, [new(1, 0, 1), new(2, 1, 2)])],
        };
        var scenario = Served.Passing with
        {
            Fleet = Served.Passing.Fleet with { MaxRouteMinutes = 12 },
            Transfers = Served.Passing.Transfers with { Offers = OfferKind.Onboard },
        };
        await using var served = await Served.StartAsync(Served.Setup(scenario) with { PlanSlot = (_, _, _, _, _, _) => plan });
        var (direct, asked) = (await served.BookAsync(riders: 5), await served.BookAsync(riders: 5));
        await served.AdvanceAsync("08:20", "released");
        var declined = (await served.PostAsync($"{asked}/decline")).Succeeded();
        Assert.Equal("confirmed", (string)declined["status"]);
        Assert.Equal("Take bus 1 from 1 at 08:15, and reach 3 at 08:27.", (string)declined["answer"]["message"]);
        Assert.Null((await served.GetAsync(direct))["answer"]["offer"]);
    }

    [Fact]
    public async Task The_demo_learns_its_true_riders_which_the_forecast_never_sees()
    {
        var scenario = Served.Passing with { Riders = new() { Constant = 20 } };
        await using var served = await Served.StartAsync(Served.Setup(scenario) with { Demo = true });
        var first = await served.AdvanceAsync("09:00", "completed");
        Assert.Equal(10, (int)first["realized"]["transfers"]);
        Assert.Equal(7.31, (double)first["forecast"]["transfers"]["mean"], tolerance: 0.3);
        var estimate = await served.GetAsync("/api/willingness");
        Assert.Equal(("simulated", 10), ((string)estimate["source"], (int)estimate["answers"]));
        Assert.True((double)estimate["levels"][2]["share"] > 0.9);
    }

    [Theory]
    [InlineData(7, false)]
    [InlineData(6, true)]
    public void A_shift_too_small_for_any_slot_shows_in_the_days_total(int realized, bool warns)
    {
        var range = new ForecastRange(7.31, 1.4, 3, 10);
        var slot = new SlotView(
            "",
            "",
            SlotState.Completed,
            default,
            default,
            default,
            10,
            10,
            1,
            null,
            [],
            new Forecast(1000, range, range, range),
            null,
            null,
            null,
            null,
            new Realized(Source.Observed, realized, TransferBasis.Counted, false, 10, realized, 0, null));

        // Over 16 slots the total is 117 ± 2.576 × 5.6.
        Assert.Equal(
            warns ? "Observed transfers come to 96 over 16 slots, where 103 to 131 were forecast." : null,
            Drift.In(Enumerable.Repeat(slot, 16), Source.Observed)?.Message);
    }

    [Fact]
    public async Task A_follower_sees_each_state_and_can_resume_where_it_left()
    {
        await using var served = await Served.StartAsync();
        var reset = Assert.Single(await FollowAsync(served, "from before a restart", "{}"));
        Assert.Equal("reset", reset.EventType);
        var booking = await served.BookAsync(riders: 10);
        var following = FollowAsync(served, reset.EventId, "completed");
        await served.AdvanceAsync("09:00", "completed");
        var events = await following;
        Assert.Equal(
            ["closed", "planned", "released", "completed"],
            events.Where(each => each.EventType == "slot").Select(each => (string)JsonNode.Parse(each.Data)["state"]));
        Assert.Contains(events, each => each.EventType == "bookings");
        Assert.DoesNotContain(events, each => each.Data.Contains(booking[^32..], StringComparison.Ordinal));
    }

    private static async Task<List<SseItem<string>>> FollowAsync(Served served, string after, string until)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        using var request = new HttpRequestMessage(HttpMethod.Get, "/api/events") { Headers = { { "Last-Event-ID", after } } };
        using var response = await served.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, patience.Token);
        var events = new List<SseItem<string>>();
        await foreach (var item in SseParser.Create(await response.Content.ReadAsStreamAsync()).EnumerateAsync(patience.Token))
        {
            events.Add(item);
            if (item.Data.Contains(until, StringComparison.Ordinal))
            {
                break;
            }
        }

        return events;
    }
}
