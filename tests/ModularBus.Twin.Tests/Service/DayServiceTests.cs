using System.Net;
using System.Text.Json.Nodes;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Service;

namespace ModularBus.Twin.Tests;

public sealed class DayServiceTests : IDisposable
{
    private const string Day = "/api/days/2026-03-02";

    private readonly ScratchFolder folder = new();

    /// <summary>A line 1 - 2 - 3 of six minutes a link, with a way round from 1 to 3 by 4 that takes twenty. The depot is 1.</summary>
    internal static Scenario Line { get; } = Relay.Scenario with
    {
        Network = new Network(
            [.. Enumerable.Range(1, 4).Select(id => new Station($"{id}", $"{id}", new(136 + (0.03 * id), 35 + (0.02 * (id / 4)), true)))],
            [.. Relay.Scenario.Network.Links, new(0, 3, 5, 10), new(3, 0, 5, 10), new(3, 2, 5, 10), new(2, 3, 5, 10)]),
        Planning = new() { Horizon = Horizon.Day },
        Fleet = new() { Modules = 2, SeatsPerModule = 4, CostPerKm = [0.6], Depots = ["1"] },
        Costs = new() { UnservedRider = 1000 },
        Transfers = new() { Offers = OfferKind.None },
    };

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_booking_is_promised_in_its_reply_or_refused_with_a_time_that_works()
    {
        await using var served = await StartAsync();

        var reply = await served.TryBookAsync("08:00", 4);
        var first = reply.Succeeded();
        await served.BookAsync("08:00", 4);
        var refused = (await served.TryBookAsync("08:00", 4)).Succeeded();

        // The ride takes 12 minutes, so it is promised within 1.5 × 12 + 15.
        Assert.Equal((HttpStatusCode.Created, "confirmed"), (reply.Status, (string)first["status"]));
        Assert.Equal("08:00 08:15 08:33", Clocks(first["answer"]["promise"].AsObject().Select(limit => limit.Value)));
        Assert.Equal("08:00 08:12", Expected(first));
        Assert.Equal(("unserved", "fleetBusy"), ((string)refused["status"], (string)refused["answer"]["reason"]));
        var instead = (string)refused["answer"]["nearestTimes"].AsArray()[^1];
        Assert.Equal("confirmed", (string)(await served.TryBookAsync(instead, 4)).Succeeded()["status"]);

        Assert.Equal("cancelled", (string)(await served.SendAsync(HttpMethod.Delete, $"/api/bookings/{first["id"]}")).Succeeded()["status"]);
        Assert.Equal("confirmed", (string)(await served.TryBookAsync("08:00", 4)).Succeeded()["status"]);
        var totals = (await served.GetAsync(Day))["totals"];
        Assert.Equal((20, 12, 4, 4), ((int)totals["riders"], (int)totals["promised"], (int)totals["refused"], (int)totals["withdrawn"]));
    }

    [Fact]
    public async Task Bad_bookings_are_refused_and_leave_nothing()
    {
        await using var served = await StartAsync();
        await using var slots = await Served.StartAsync();
        Task<Served.Reply> Send(string fields, Served to = null) =>
            (to ?? served).PostAsync("/api/bookings", $$"""{ "origin": "1", "destination": "3"{{fields}} }""");

        (await Send("")).Refused(400, "invalid", "or arriveBy");
        (await Send(""", "time": "06:30" """)).Refused(409, "too-late");
        (await Send(""", "time": "08:00", "arriveBy": "07:50" """)).Refused(400, "invalid", "not after");
        (await Send(""", "time": "08:00", "wheelchairs": 2""")).Refused(400, "invalid", "wheelchairs");
        (await Send(""", "time": "2026-06-01T08:00" """)).Refused(400, "invalid", "too far ahead");
        (await Send(""", "arriveBy": "09:00" """, slots)).Refused(400, "invalid", "planning.horizon=day");
        (await slots.PostAsync($"{Day}/disruptions", new { module = 1 })).Refused(409, "horizon");
        (await served.PostAsync($"{Day}/disruptions", new { module = 9 })).Refused(404, "not-found");
        (await served.PostAsync($"{Day}/disruptions", new { from = "1", to = "3" })).Refused(400, "invalid", "No link");
        (await served.PostAsync($"{Day}/disruptions", new { module = 1, until = "06:00" })).Refused(400, "invalid", "until");

        Assert.Equal(0, (int)(await served.GetAsync(Day))["totals"]["bookings"]);
        var byArrival = (await Send(""", "arriveBy": "09:00" """)).Succeeded();
        Assert.Equal("09:00", Clocks([byArrival["answer"]["promise"]["arriveBy"]]));
    }

    [Fact]
    public async Task A_key_sent_many_times_at_once_and_after_a_restart_makes_one_promise()
    {
        JsonNode first;
        await using (var served = await StartAsync())
        {
            var replies = await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => served.TryBookAsync("08:00", 2, ("Idempotency-Key", "k"))));
            first = replies[0].Succeeded();
            Assert.Single(replies.Select(reply => (string)reply.Succeeded()["id"]).Distinct());
            (await served.TryBookAsync("08:00", 3, ("Idempotency-Key", "k"))).Refused(422, "key-reused");
        }

        await using (var again = await StartAsync(Line with { Promise = new() { WaitMinutes = 1 } }))
        {
            Assert.Contains("keep the one that they began with", again.Warnings[^1], StringComparison.Ordinal);
            Assert.Equal(first.ToJsonString(), (await again.TryBookAsync("08:00", 2, ("Idempotency-Key", "k"))).Succeeded().ToJsonString());
            Assert.Equal(1, (int)(await again.GetAsync(Day))["totals"]["bookings"]);
        }

        var refusal = await Assert.ThrowsAsync<InputException>(() => StartAsync(Line with { Planning = new() }));
        Assert.Contains("riders have promises for 2026-03-02", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_promise_that_cannot_be_stored_is_not_told_and_holds_no_seat()
    {
        await using var served = await StartAsync();
        await served.BookAsync("08:00", 4);
        using var other = new Session(folder[Database.FileName]);
        other.Run("CREATE TRIGGER broken BEFORE INSERT ON bookings BEGIN SELECT RAISE(FAIL, 'no room'); END");

        (await served.TryBookAsync("08:00", 4)).Refused(503, "store-unavailable");
        other.Run("DROP TRIGGER broken");

        var next = (await served.TryBookAsync("08:00", 4)).Succeeded();
        Assert.Equal(("confirmed", 2), ((string)next["status"], (int)next["reference"]));
    }

    [Theory]
    [InlineData("accept", "confirmed", 1)]
    [InlineData("decline", "declined", 0)]
    public async Task An_offer_comes_in_the_reply_and_its_answer_is_final_and_learned_from(string answer, string status, int accepted)
    {
        var relay = ScenarioFile.Load(Folders.InRepository("tests", "cases", "day", "relay"), [], 1).Scenario;
        await using var served = await StartAsync(relay with { Costs = relay.Costs with { UnservedRider = 100 } });
        var (origin, destination) = (relay.StationId(relay.Bookings[0].Origin), relay.StationId(relay.Bookings[0].Destination));

        var offered = (await served.PostAsync("/api/bookings", new { origin, destination, time = "08:15" })).Succeeded();
        var booking = $"/api/bookings/{offered["id"]}";

        Assert.Equal(("offered", "HUB"), ((string)offered["status"], (string)offered["answer"]["offer"]["station"]));
        Assert.Equal(2, offered["answer"]["rides"][0]["legs"].AsArray().Count);
        Assert.Equal(status, (string)(await served.PostAsync($"{booking}/{answer}")).Succeeded()["status"]);
        Assert.Equal(status, (string)(await served.PostAsync($"{booking}/{answer}")).Succeeded()["status"]);
        (await served.PostAsync($"{booking}/{(accepted == 1 ? "decline" : "accept")}")).Refused(409, "already-answered");
        var levels = (await served.GetAsync("/api/willingness"))["levels"].AsArray();
        Assert.Equal((1, accepted), (levels.Sum(level => (int)level["offered"]), levels.Sum(level => (int)level["accepted"])));
    }

    [Fact]
    public async Task Expected_times_follow_a_report_even_where_the_clock_had_run_ahead_of_the_module()
    {
        await using var served = await StartAsync(Line with { Fleet = Line.Fleet with { Modules = 1 } });
        var booking = await BookAsync(served, "2", "3", "08:00");
        await served.PostAsync("/api/clock", new { now = "08:20" });
        Assert.Equal("delivered", (string)(await served.GetAsync(booking))["answer"]["stage"]);

        Assert.Equal("taken", await ReportTests.ArriveAsync(served, 1, "2", "08:19"));

        var late = await served.GetAsync(booking);
        Assert.Equal(("08:19 08:25", "aboard", true), (Expected(late), (string)late["answer"]["stage"], (bool)late["answer"]["atRisk"]));
        Assert.Equal(240, (int)Assert.Single((await served.GetAsync(Day))["atRisk"].AsArray())["lateSeconds"]);
        Assert.Equal("repeated", await ReportTests.ArriveAsync(served, 1, "2", "08:19"));
        (await served.PostAsync("/api/modules/1/arrivals", new { station = "3", time = "08:10" })).Refused(409, "out-of-order");
        (await served.PostAsync("/api/modules/1/arrivals", new { station = "4" })).Refused(409, "no-such-stop");
        (await served.SendAsync(HttpMethod.Delete, booking)).Refused(409, "too-late");

        await served.PostAsync("/api/clock", new { now = "08:30" });
        await ReportTests.ArriveAsync(served, 1, "3", "08:26");
        Assert.Equal("08:19 08:26", Expected(await served.GetAsync(booking)));
        Assert.Equal(1, (int)(await served.GetAsync(Day))["totals"]["deliveredLate"]);

        // Against the trip as it was planned, the two stops were 19 and 20 minutes late.
        var record = folder.Write("stop_visits.csv", await served.Http.GetStringAsync("/tides/stop_visits.csv"));
        var observed = Bustwin.Run("observe", record, "--out", folder["out"], "--json").Succeeded().Json;
        Assert.Equal((2, 1170.0), ((int)observed["used"], (double)observed["delaySeconds"]["mean"]));
    }

    [Fact]
    public async Task A_module_that_sets_off_early_is_believed()
    {
        await using var served = await StartAsync(Line with { Fleet = Line.Fleet with { Modules = 1 } });
        var booking = await BookAsync(served, "2", "3", "08:00");
        (await served.PostAsync("/api/modules/1/arrivals", new { station = "2" })).Refused(409, "out-of-order", "not been sent");
        await served.PostAsync("/api/clock", new { now = "07:50" });

        Assert.Equal("taken", await ReportTests.ArriveAsync(served, 1, "2", "07:50"));

        Assert.Equal("08:00 08:06", Expected(await served.GetAsync(booking)));
    }

    [Fact]
    public async Task After_a_fault_another_module_takes_the_rider_and_with_none_the_promise_is_at_risk()
    {
        await using var served = await StartAsync();
        var booking = await BookAsync(served, "2", "3", "08:00");
        async Task<JsonNode> AnswerAsync() => (await served.GetAsync(booking))["answer"];

        (await served.PostAsync("/api/modules/1/faults")).Succeeded();
        Assert.Equal(2, (int)(await AnswerAsync())["rides"][0]["legs"][0]["bus"]);

        var foreseen = (await served.PostAsync($"{Day}/what-if", new { module = 2 })).Succeeded();
        Assert.Equal((1.0, 0.0), ((double)foreseen["baseline"]["forecast"]["promiseKept"]["mean"], (double)foreseen["changed"]["forecast"]["promiseKept"]["mean"]));
        Assert.Equal(1, (int)foreseen["changed"]["atRisk"][0]["reference"]);
        Assert.False((bool)(await AnswerAsync())["atRisk"]);

        var day = (await served.PostAsync($"{Day}/disruptions", new { module = 2 })).Succeeded();
        Assert.Equal((1, 2), ((int)day["totals"]["withoutSeat"], day["outages"].AsArray().Count));
        Assert.Equal("disrupted", (string)(await AnswerAsync())["reason"]);

        (await served.SendAsync(HttpMethod.Delete, "/api/modules/1/faults")).Succeeded();
        Assert.Equal("08:00 08:06", Expected(await served.GetAsync(booking)));
    }

    [Fact]
    public async Task A_closed_link_is_driven_round_until_it_opens_even_over_a_restart()
    {
        string booking;
        await using (var served = await StartAsync())
        {
            booking = await served.BookAsync("08:00");
            var foreseen = (await served.PostAsync($"{Day}/what-if", new { from = "2", to = "3" })).Succeeded();
            Assert.True((double)foreseen["changed"]["forecast"]["cost"]["mean"] > (double)foreseen["baseline"]["forecast"]["cost"]["mean"]);
            (await served.PostAsync($"{Day}/disruptions", new { from = "2", to = "3", until = "07:30" })).Succeeded();
            Assert.Equal("08:00 08:20", Expected(await served.GetAsync(booking)));
        }

        await using var again = await StartAsync();
        Assert.Single((await again.GetAsync(Day))["closures"].AsArray());
        await again.PostAsync("/api/clock", new { now = "07:31" });
        Assert.Equal("08:00 08:12", Expected(await again.GetAsync(booking)));
    }

    [SkippableFact]
    public async Task A_duty_is_a_new_trip_on_the_static_feeds_route_and_stops()
    {
        await using var served = await StartAsync();
        await served.BookAsync("08:00");
        await served.PostAsync("/api/clock", new { now = "08:09" });

        var update = Assert.Single((await Outsiders.DecodeAsync(served, "/gtfs-rt/trip-updates"))["entity"].AsArray())["tripUpdate"];
        var vehicle = (await Outsiders.DecodeAsync(served, "/gtfs-rt/vehicle-positions"))["entity"][0]["vehicle"];

        Assert.Equal(
            ("NEW", (await FeedTests.TableAsync(served, "routes")).Single()["route_id"]),
            ((string)update["trip"]["scheduleRelationship"], (string)update["trip"]["routeId"]));
        Assert.Equal(["1", "3"], update["stopTimeUpdate"].AsArray().Take(2).Select(stop => (string)stop["stopId"]));
        Assert.Equal(720, (long)update["stopTimeUpdate"][1]["arrival"]["time"] - (long)update["stopTimeUpdate"][0]["departure"]["time"]);
        Assert.Equal(4, (await FeedTests.TableAsync(served, "stops")).Count);
        Assert.Equal(136.075, (double)vehicle["position"]["longitude"], 3);
        Assert.Contains("bustwin_day_riders{state=\"promised\"} 1", await served.Http.GetStringAsync("/metrics"), StringComparison.Ordinal);
        await Outsiders.CheckMetricsAsync(await served.Http.GetByteArrayAsync("/metrics"));
    }

    [Fact]
    public async Task Retention_deletes_a_days_bookings_from_the_file_and_keeps_its_totals()
    {
        string booking;
        await using (var served = await Served.StartAsync(Served.Setup(Line, new() { RetentionDays = 1 }), folder))
        {
            booking = await served.BookAsync("08:00", 3);
            await served.PostAsync("/api/clock", new { now = "2026-03-03T23:00" });
            var before = await served.GetAsync(Day);
            await served.GetAsync(booking);

            await served.PostAsync("/api/clock", new { now = "2026-03-04T06:00" });
            var after = await served.UntilAsync(Day, day => day["duties"].AsArray().Count == 0);

            Assert.Equal(3, (int)after["totals"]["delivered"]);
            Assert.True(JsonNode.DeepEquals(before["totals"], after["totals"]));
            (await served.SendAsync(HttpMethod.Get, booking)).Refused(404, "not-found");
        }

        Assert.DoesNotContain(booking[^32..], await File.ReadAllTextAsync(folder[Database.FileName]), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_database_of_slots_goes_on_with_whole_days_once_its_slots_have_run()
    {
        File.Copy(Folders.InRepository("tests", "ModularBus.Twin.Tests", "Service", "Samples", "service-v1.db"), folder[Database.FileName]);
        var slots = ScenarioFile.Load(Folders.InRepository("tests", "cases", "relay"), [], 1).Scenario;
        var days = Line with { Name = slots.Name, Network = slots.Network };
        var refusal = await Assert.ThrowsAsync<InputException>(() => StartAsync(days));
        Assert.Contains("needs planning.horizon=slot", refusal.Message, StringComparison.Ordinal);
        await using (var old = await StartAsync(slots))
        {
            await old.AdvanceAsync("2026-03-04T09:00", "completed", "/api/slots/2026-03-04/08:15");
            await old.UntilAsync("/api/slots/2026-03-03/08:15", slot => (string)slot["state"] == "completed");
        }

        await using var served = await StartAsync(days);

        Assert.Equal("confirmed", (string)(await served.TryBookAsync("08:15", 10, ("Idempotency-Key", "sample"))).Succeeded()["status"]);
        Assert.Equal(7, (int)(await served.GetAsync(Served.Slot))["realized"]["transfers"]);
        Assert.Equal("10:00 10:12", Expected((await served.TryBookAsync("10:00")).Succeeded()));
    }

    [Fact]
    public async Task Random_bookings_cancellations_and_improvement_leave_every_promise_one_seat_on_a_duty_that_can_be_driven()
    {
        var scenario = Line with { Fleet = Line.Fleet with { Modules = 3 } };
        await using var served = await StartAsync(scenario);
        var (random, promises) = (new Random(7), new Dictionary<int, JsonNode>());
        for (var turn = 0; turn < 60; turn++)
        {
            var (from, ahead) = (random.Next(4), random.Next(1, 4));
            var request = new { origin = $"{from + 1}", destination = $"{((from + ahead) % 4) + 1}", time = $"{random.Next(8, 11)}:{random.Next(60):00}", riders = random.Next(1, 4) };
            var booking = (await served.PostAsync("/api/bookings", request)).Succeeded();
            if (turn % 7 == 0)
            {
                (await served.SendAsync(HttpMethod.Delete, $"/api/bookings/{booking["id"]}")).Succeeded();
            }
            else if ((string)booking["status"] == "confirmed")
            {
                promises[(int)booking["reference"]] = booking;
            }
        }

        Assert.InRange(promises.Count, 20, 51);
        await AssertDrivableAsync(served, scenario, promises);
    }

    [Fact]
    public async Task The_demo_books_the_scenarios_day_and_its_modules_report()
    {
        var bookings = Enumerable.Range(0, 12).Select(index =>
            new Booking($"{index}", index % 3, 3, 1, Relay.SlotSeconds) { TimeSeconds = Relay.SlotSeconds + (index * 900) });
        var scenario = Line with { Bookings = [.. bookings], Operations = new() { Traffic = new() { LinkSd = 0.2 } } };
        await using var served = await Served.StartAsync(Served.Setup(scenario) with { Demo = true }, folder);

        await served.PostAsync("/api/clock", new { now = "14:00" });
        var day = await served.UntilAsync(Day, found => (int)found["totals"]["delivered"] + (int)found["totals"]["refused"] == 12);

        Assert.InRange((int)day["totals"]["delivered"], 10, 12);
        Assert.Contains(day["duties"].AsArray(), duty => (int?)duty["lateSeconds"] is not (null or 0));
        (await served.PostAsync("/api/modules/1/arrivals", new { station = "1" })).Refused(409, "demo");
    }

    /// <summary>Holds the duties of a day that has not begun to the roads, the seats and these promises, by its own arithmetic.</summary>
    internal static async Task AssertDrivableAsync(Served served, Scenario scenario, IReadOnlyDictionary<int, JsonNode> promises)
    {
        // The plan may be improved between the readings of two modules, so it is read until it stands still.
        async Task<string> ReadAsync() => $"[{string.Join(',', await Task.WhenAll(
            Enumerable.Range(1, scenario.Fleet.Modules).Select(module => served.Http.GetStringAsync($"/api/modules/{module}"))))}]";
        var modules = await ReadAsync();
        while (await ReadAsync() is var again && again != modules)
        {
            modules = again;
        }

        var (delivered, network) = (new List<int>(), scenario.Network);
        foreach (var stops in JsonNode.Parse(modules).AsArray().SelectMany(module => module["buses"].AsArray()).Select(bus => bus["stops"].AsArray()))
        {
            var aboard = new List<int>();
            foreach (var (stop, before) in stops.Zip(stops.Prepend(null)))
            {
                var (arrive, depart, station) = ((DateTimeOffset)stop["arrive"], (DateTimeOffset)stop["depart"], (string)stop["station"]);
                Assert.True(before is null || (arrive - (DateTimeOffset)before["depart"]).TotalMinutes
                    >= network.FastestFrom(network.FindStation((string)before["station"]).Value).MinutesTo(network.FindStation(station).Value));
                foreach (var party in stop["alights"].AsArray().Select(party => (int)party["reference"]))
                {
                    Assert.True(aboard.Remove(party) && station == (string)promises[party]["destination"]);
                    Assert.True(arrive <= (DateTimeOffset)promises[party]["answer"]["promise"]["arriveBy"]);
                    delivered.Add(party);
                }

                foreach (var party in stop["boards"].AsArray().Select(party => (int)party["reference"]))
                {
                    var promise = promises[party]["answer"]["promise"];
                    Assert.Equal((string)promises[party]["origin"], station);
                    Assert.True(arrive <= (DateTimeOffset)promise["pickUpBy"] && depart >= (DateTimeOffset)promise["pickUpFrom"]);
                    aboard.Add(party);
                }

                Assert.InRange(aboard.Sum(party => (int)promises[party]["riders"]), 0, scenario.Fleet.SeatsPerModule);
            }
        }

        Assert.Equal(promises.Keys.Order(), delivered.Order());
    }

    private static string Clocks(IEnumerable<JsonNode> times) => string.Join(' ', times.Select(time => ((string)time)[11..16]));

    private static string Expected(JsonNode booking) =>
        Clocks(booking["answer"]["rides"][0]["legs"].AsArray().SelectMany(leg => new[] { leg["expectedDepart"], leg["expectedArrive"] }));

    private static async Task<string> BookAsync(Served served, string origin, string destination, string time) =>
        $"/api/bookings/{(await served.PostAsync("/api/bookings", new { origin, destination, time })).Succeeded()["id"]}";

    private Task<Served> StartAsync(Scenario scenario = null) => Served.StartAsync(Served.Setup(scenario ?? Line), folder);
}
