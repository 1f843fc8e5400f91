using CsCheck;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Tests;

public sealed class BookingReadingTests : IDisposable
{
    private const string Day = "planning.horizon=day";
    private readonly TinyTown town = new();

    public void Dispose() => town.Dispose();

    [Fact]
    public void Each_row_is_a_booking_with_its_own_terms()
    {
        town.With("demand.csv", """
            id,o,d,pax,time,earliest,latest,arriveAfter,arriveBy,maxRideMinutes,serviceSeconds,alightingSeconds,wheelchairs,status
            a,007,B,3,08:29:59,,,,,20.5,60,90,1,
            ,B,12,1,08:40-08:50,,,,,,,,,
            c,B,12,2,,,,09:10,09:20,,,,yes,
            d,12,B,1,,57:00,57:30,,58:00,,,,,
            e,12,B,0,08:00,,,,,,,,,
            f,12,B,5,08:00,,,,,,,,,cancelled
            g,B,B,6,08:00,,,,,,,,,
            """);

        var scenario = town.Load(Day).Scenario;

        Assert.Equal(
            [
                new("a", 1, 2, 3, At(8, 0))
                {
                    TimeSeconds = At(8, 30) - 1, MaxRideMinutes = 20.5, BoardingSeconds = 60, AlightingSeconds = 90,
                    Wheelchairs = 1,
                },
                new("line 3", 2, 0, 1, At(8, 30)) { EarliestSeconds = At(8, 40), LatestSeconds = At(8, 50) },
                new("c", 2, 0, 2, At(9, 0)) { ArriveAfterSeconds = At(9, 10), ArriveBySeconds = At(9, 20), Wheelchairs = 1 },
                new Booking("d", 0, 2, 1, At(9, 30))
                {
                    EarliestSeconds = At(57, 0), LatestSeconds = At(57, 30), ArriveBySeconds = At(58, 0),
                },
            ],
            scenario.Bookings);
        Assert.Equal(
            ("08:00 007>B 3; 08:30 B>12 1; 09:00 B>12 2; 09:30 12>B 1", "6 same station; 5 cancelled"),
            TinyTown.Riders(scenario));
        Assert.Equal(scenario.Bookings, ScenarioSettings.Override(scenario, ["fleet.modules=4"]).Bookings);
    }

    [Theory]
    [InlineData("arrival_time", "09:00", null, 9 * 60)]
    [InlineData("pickup_time,dropoff_time", "08:00,08:07", 8 * 60, null)]
    [InlineData("time,Desired arrival", "08:00,08:40", 8 * 60, (8 * 60) + 40)]
    [InlineData("time,arriveBy", "23:50,00:20", (23 * 60) + 50, (24 * 60) + 20)]
    [InlineData("time,arriveBy", "2026-03-02T07:00Z,08:40", 8 * 60, (8 * 60) + 40)]
    public void An_arrival_is_a_limit_unless_it_ends_a_past_trip(string headings, string cells, int? time, int? arriveBy)
    {
        var booking = town.With("demand.csv", $"from,to,{headings}\n007,B,{cells}\n").Load(Day).Scenario.Bookings.Single();

        Assert.Equal((time * 60, arriveBy * 60), (booking.TimeSeconds, booking.ArriveBySeconds));
    }

    [Theory]
    [InlineData("riders", "4", "no time")]
    [InlineData("hour", "8", "an hour")]
    [InlineData("time,riders", "08:00,1.5", "whole number")]
    [InlineData("earliest,latest", "08:10,08:00", "closes at 08:00, before it opens at 08:10")]
    [InlineData("time,arriveBy", "08:10,08:00", "arrive by 08:00")]
    [InlineData("time,riders", "08:00,31", "3 modules of 10 seats")]
    [InlineData("time,wheelchairs", "08:00,2", "party of 1 has 2 wheelchairs")]
    [InlineData("time,serviceSeconds", "08:00,-5", "serviceSeconds cannot be -5")]
    [InlineData("time,id", "08:00,x\nB,12,09:00,x", "line 3")]
    public void A_row_that_is_no_booking_is_refused(string headings, string cells, string cause) =>
        town.With("demand.csv", $"from,to,{headings}\n007,B,{cells}\n").Check(Day).Refused("demand.csv", "line 2", cause);

    [Theory]
    [InlineData("demand.scale=2", "planning.horizon=slot")]
    [InlineData("demand.ridersPerSlot=5", "planning.horizon=slot")]
    [InlineData("transfers.offers=onboard", "advance or none")]
    [InlineData("fleet.depots=b", "Did you mean \"B\"?")]
    [InlineData("fleet.depotOpens=dawn", "fleet.depotOpens")]
    [InlineData("fleet.depotCloses=00:00", "24:30")]
    public void A_key_that_does_not_fit_a_whole_day_is_refused(string assignment, string remedy) =>
        town.With("demand.csv", "from,to,time\n007,B,08:00\n").Check(Day, assignment).Refused(remedy);

    [Fact]
    public void What_belongs_to_the_other_horizon_is_named()
    {
        town.With("demand.csv", "from,to,time,wheelchairs,bookedAt\n007,B,08:00,1,07:00\n");

        var (slot, day) = (town.Load("promise.waitMinutes=5").Warnings, town.Load(Day, "fleet.buses=2").Warnings);

        TinyTown.Warned(slot, "slot plan: \"wheelchairs\"");
        TinyTown.Warned(slot, "slot plan: promise");
        TinyTown.Warned(day, "whole-day plan: fleet.buses");
        TinyTown.Warned(day, "start and end at \"007\"");
    }

    [Fact]
    public void Check_counts_bookings_and_those_that_no_direct_ride_serves()
    {
        town.With("demand.csv", "from,to,riders,time,arriveBy\n007,B,2,08:00,08:05\n007,B,3,08:00,\n");

        var json = Bustwin.Run("check", town.Folder.Root, "--set", Day, "--json").Succeeded().Json;

        Assert.Equal(("day", 2, 5), ((string)json["horizon"], (int)json["bookings"], (int)json["riders"]));
        Assert.Equal("""[{"reason":"promiseTooTight","riders":2}]""", json["unservable"].ToJsonString());
    }

    [Fact]
    public void An_import_for_a_whole_day_keeps_times_and_parties_and_proposes_duties()
    {
        var request = new ImportRequest(town.Folder["imported"]) { Settings = [new(Day, "--set")] };

        var scenario = TripsImport.Run(Faults.At("last-slot-too-early", "trips.csv"), new(), request).Scenario;

        Assert.Equal(
            [(At(7, 30), 1), (At(8, 0), 2), (At(8, 28), 4)],
            scenario.Bookings.Select(one => (one.TimeSeconds.Value, one.Riders)));
        Assert.Equal(["Alder"], scenario.Fleet.Depots);
        Assert.True(scenario.Costs.UnservedRider > scenario.Fleet.CostPerModuleDay && scenario.Fleet.CostPerModuleDay > 0);
    }

    [Theory]
    [InlineData("parties-split", "fleet.seatsPerModule=10", true)]
    [InlineData("party-part-served", "fleet.seatsPerModule=10", true)]
    [InlineData("parties-split", "fleet.seatsPerModule=12", false)]
    public void A_slot_plan_says_when_it_splits_a_party(string fault, string seats, bool splits)
    {
        var ended = Bustwin.Run("plan", Faults.At(fault), "--set", seats, "--out", town.Folder["out"]).Succeeded();

        Assert.Equal(splits, ended.Error.Contains("Alder to Cedar at 08:00. To keep each party whole", StringComparison.Ordinal));
    }

    [Fact]
    public void Parties_fit_exactly_when_some_seating_does() =>
        Gen.Select(Gen.Int[2, 7].Array[0, 6], Gen.Int[0, 12].Array[1, 3]).Sample(
        (parties, room) =>
        {
            int PlaceOf(int seating, int party) => seating / (int)Math.Pow(room.Length, party) % room.Length;
            var exists = Enumerable.Range(0, (int)Math.Pow(room.Length, parties.Length)).Any(seating => room.Index().All(
                place => parties.Where((_, party) => PlaceOf(seating, party) == place.Index).Sum() <= place.Item));
            return exists == SplitParties.Fit([.. parties.OrderDescending()], [.. room]);
        },
        seed: "0N0XIzNsQ0O2",
        iter: 500,
        threads: 1);

    private static int At(int hour, int minute) => (hour * 3600) + (minute * 60);
}
