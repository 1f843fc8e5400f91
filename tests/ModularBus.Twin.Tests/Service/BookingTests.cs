using System.Net;
using ModularBus.Twin.Core;
using ModularBus.Twin.Service;
using NodaTime;

namespace ModularBus.Twin.Tests;

public class BookingTests
{
    [Fact]
    public async Task Each_way_to_write_a_time_finds_the_nearest_slot()
    {
        await using var served = await Served.StartAsync(Served.Setup(Served.At(Served.Passing, "08:15", "08:45")));
        foreach (var (time, leaves) in new[]
        {
            ("08:15", "02T08:15"), ("8:29", "02T08:15"), ("08:31:00", "02T08:45"), ("2026-03-03T08:45", "03T08:45"), ("2026-03-02 08:15", "02T08:15"),
            ("2026-03-02T08:45:00+09:00", "02T08:45"), ("2026-03-01T23:15:00.000Z", "02T08:15"), ("2026-03-02T18:45:00-0500", "03T08:45"),
        })
        {
            var reply = await served.TryBookAsync(time);
            Assert.Equal(
                (HttpStatusCode.Created, $"2026-03-{leaves}:00+09:00"), (reply.Status, (string)reply.Succeeded()["time"]));
            Assert.Equal(reply.Text, (await served.SendAsync(HttpMethod.Get, reply.Headers.Location.ToString())).Text);
        }

        var numbered = (await served.PostAsync("/api/bookings", new { origin = 1, destination = 3, time = "08:15", date = "2026-03-04" })).Succeeded();
        Assert.Equal(("1", 1, "2026-03-04"), ((string)numbered["origin"], (int)numbered["riders"], (string)numbered["date"]));
    }

    [Fact]
    public async Task A_bad_request_is_told_its_cause_and_stores_nothing()
    {
        await using var served = await Served.StartAsync();
        foreach (var (fields, phrase) in new[]
        {
            ("'origin':'9','destination':'3','time':'08:15'", "origin is \"9\""),
            ("'origin':'3','destination':'3','time':'08:15'", "the same station"),
            ("'origin':'1','destination':'3','time':'08:15','riders':0", "from 1 to 500"),
            ("'origin':'1','destination':'3','time':'08:15','riders':1.5", "\"riders\" has a value of the wrong kind"),
            ("'origin':'1','destination':'3','time':'08:15','rider':2", "\"rider\" is not a field"),
            ("'origin':'1','origin':'2','destination':'3','time':'08:15'", "given twice"),
            ("'origin':null,'destination':'3','time':'08:15'", "\"origin\""),
            ("'origin':true,'destination':'3','time':'08:15'", "\"origin\" has a value of the wrong kind"),
            ("'origin':'1','destination':'3'", "lacks 'time'"),
            ("'origin':'1','destination':'3','time':'soon'", "is not a time"),
            ("'origin':'1','destination':'3','time':'2026-02-30T08:15'", "is not a date"),
            ("'origin':'1','destination':'3','time':'9999-12-31T23:59'", "is not a date"),
            ("'origin':'1','destination':'3','time':'2026-03-17T08:15'", "up to 2026-03-16"),
            ("'origin':'1','destination':'3','time':'2026-03-03T08:15','date':'2026-03-02'", "Both date and time"),
            ("'origin':", "not valid JSON"),
        })
        {
            (await served.PostAsync("/api/bookings", $"{{{fields.Replace('\'', '"')}}}")).Refused(400, "invalid", phrase);
        }

        (await served.TryBookAsync("14:00")).Refused(400, "no-slot", "The next open slot is 08:15");
        (await served.SendAsync(HttpMethod.Get, "/api/bookings/1")).Refused(404, "not-found");
        (await served.SendAsync(HttpMethod.Get, "/api/slots/2026-03-02/08:16")).Refused(404, "not-found", "no slot");
        (await served.SendAsync(HttpMethod.Put, "/api/slots")).Refused(405, "method", "GET");
        Assert.Equal(0, (int)(await served.GetAsync(Served.Slot))["riders"]);
    }

    [Fact]
    public async Task A_closed_slot_names_the_next_open_one_even_on_the_next_day()
    {
        await using var served = await Served.StartAsync(Served.Setup(Served.At(Served.Passing, "08:15", "08:45")));
        await served.AdvanceAsync("07:44:59", "open");
        await served.BookAsync();
        await served.AdvanceAsync("07:45", "released");
        Assert.Equal("08:45", (string)(await served.TryBookAsync()).Refused(409, "slot-closed")["nextOpenSlot"]["slot"]);
        await served.AdvanceAsync("09:00", "completed");
        var next = (await served.TryBookAsync("08:45")).Refused(409, "slot-closed", "08:15 on 2026-03-03")["nextOpenSlot"];
        await served.BookAsync((string)next["time"]);
    }

    [Fact]
    public async Task A_key_makes_one_booking_however_often_and_however_late_it_is_sent()
    {
        await using var served = await Served.StartAsync();
        var key = ("Idempotency-Key", "one'; --");
        var replies = await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => served.TryBookAsync("08:15", 2, key)));
        var id = Assert.Single(replies.Select(reply => (string)reply.Succeeded()["id"]).Distinct());
        Assert.Matches("^[0-9a-f]{32}$", id);
        (await served.TryBookAsync("08:15", 3, key)).Refused(422, "key-reused");
        Assert.Equal(2, (int)(await served.AdvanceAsync("07:45", "released"))["riders"]);
        Assert.Equal(id, (string)(await served.TryBookAsync("08:15", 2, key)).Succeeded()["id"]);
    }

    [Fact]
    public async Task A_cancelled_booking_frees_its_place_and_is_left_out_of_the_plan()
    {
        await using var served = await Served.StartAsync(Served.Setup(settings: new() { MaxRidersPerSlot = 12 }));
        var (cancelled, kept) = (await served.BookAsync(riders: 4), await served.BookAsync(riders: 8));
        (await served.TryBookAsync()).Refused(409, "slot-full");
        await served.SendAsync(HttpMethod.Delete, cancelled);
        Assert.Equal("cancelled", (string)(await served.SendAsync(HttpMethod.Delete, cancelled)).Succeeded()["status"]);
        await served.BookAsync();
        var slot = await served.AdvanceAsync("08:15", "released");
        Assert.Equal((9, 9), ((int)slot["riders"], (int)slot["plan"]["riders"]));
        (await served.SendAsync(HttpMethod.Delete, kept)).Refused(409, "too-late");
    }

    [Fact]
    public async Task After_midnight_a_late_slot_still_belongs_to_its_service_day()
    {
        await using var served =
            await Served.StartAsync(Served.Setup(Served.At(Served.Passing, "22:00", "25:00")) with { ClockStart = "24:10" });
        await served.BookAsync("25:00");
        await served.BookAsync("01:00");
        var day = await served.GetAsync("/api/slots");
        Assert.Equal(
            ("2026-03-02", "25:00", 2), ((string)day["date"], (string)day["slots"][1]["slot"], (int)day["slots"][1]["riders"]));
    }

    [Theory]
    [InlineData(3, 28, "00:30Z 01:30Z 02:30Z")]
    [InlineData(3, 29, "00:30Z 01:30Z")]
    [InlineData(10, 25, "23:30Z 00:30Z 02:30Z")]
    public void The_timetable_keeps_its_clock_times_when_clocks_change(int month, int day, string instants)
    {
        var london =
            Served.Passing with { Day = new ServiceDay(new LocalDate(2026, 3, 2), DateTimeZoneProviders.Tzdb["Europe/London"]) };
        var calendar = new SlotCalendar(Served.At(london, "00:30", "01:30", "02:30"), new());
        Assert.Equal(
            instants,
            string.Join(
                ' ', calendar.SlotsOn(new LocalDate(2026, month, day)).Select(slot => $"{calendar.Departs(slot):HH:mm}Z")));
    }

    [Fact]
    public async Task Pages_of_slots_lead_from_one_to_the_next()
    {
        string[] times = ["08:00", "09:00", "10:00", "11:00", "12:00"];
        await using var served = await Served.StartAsync(Served.Setup(Served.At(Served.Passing, times)));
        var pages = new List<string[]>();
        for (var path = "/api/slots?limit=2"; path is not null;)
        {
            var page = await served.GetAsync(path);
            pages.Add([.. page["slots"].AsArray().Select(slot => (string)slot["slot"])]);
            path = (string)page["next"];
        }

        Assert.Equal(times.Chunk(2), pages);
        (await served.SendAsync(HttpMethod.Get, "/api/slots?limit=0")).Refused(400, "invalid", "limit");
    }

    [Fact]
    public void Seating_fills_every_seat_in_order_of_booking()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 500; trial++)
        {
            var plan = Relay.Plan with
            {
                Buses = [.. Enumerable.Range(0, 3).Select(bus => Relay.Bus(bus, (0, 0), (1, 6), (2, 12)))],
                Itineraries = [.. Enumerable.Range(0, random.Next(4))
                    .Select(bus => new Itinerary(random.Next(1, 8), [new Leg(bus, 0, 2)]))],
            };
            var bookings = Enumerable.Range(0, random.Next(8))
                .Select(id => new StoredBooking($"{id}", default, "1", "3", random.Next(1, 6), default)).ToList();
            var seats = Seating.Of(new GeneralPlan(Relay.Scenario, new DayPlan([plan])), bookings);
            var left = plan.Itineraries.Sum(itinerary => itinerary.Riders);
            foreach (var booking in bookings)
            {
                Assert.Equal(
                    Math.Clamp(left, 0, booking.Riders),
                    seats.Where(seat => seat.Booking == booking.Id).Sum(seat => seat.Riders));
                left -= booking.Riders;
            }

            Assert.All(
                seats.GroupBy(seat => seat.Itinerary),
                taken => Assert.InRange(taken.Sum(seat => seat.Riders), 1, plan.Itineraries[taken.Key].Riders));
            if (bookings.Count > 0 && plan.Itineraries.Any(itinerary => itinerary.Riders >= bookings[0].Riders))
            {
                Assert.Single(seats, seat => seat.Booking == "0");
            }
        }
    }
}
