using System.Diagnostics;
using System.Text.Json.Nodes;
using CsCheck;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Tests;

public sealed class DutyTableTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_whole_day_lists_each_move_each_ride_and_each_refusal()
    {
        PlanTables.Write(scratch.Root, ForkDay.Scenario, ForkDay.Plan);

        Assert.Equal(
            [
                "2,08:00,,H,B,08:00:00,08:05:00,2,", "2,08:00,2,B,H,08:05:00,08:10:00,2,",
                "2,08:00,3,H,C,08:12:00,08:22:00,4,1", "2,08:20,,C,H,08:24:00,08:34:00,4,",
            ],
            ForkDay.Rows(scratch["duties.csv"], "module", "slot", "bus", "from", "to", "depart", "arrive", "km", "coupledWith")
                .Where(row => row[0] == '2'));
        Assert.Equal(
            ["change,2,B,H,08:05:00,08:10:00,3,08:20:00,08:35:00", "change,3,H,A,08:12:00,08:17:00,0,08:20:00,08:35:00"],
            ForkDay.Rows(
                scratch["rides.csv"], "booking", "module", "from", "to", "board", "alight", "incentive", "boardBy", "arriveBy")
                .Where(row => row.StartsWith("change", StringComparison.Ordinal)));
        Assert.Equal(["night,2,outsideDuty"], ForkDay.Rows(scratch["unplanned.csv"], "booking", "riders", "reason"));
        Assert.Equal("far,1 > 3 > 08:20/1", ForkDay.Rows(scratch["itineraries.csv"], "booking", "buses")[0]);
        Assert.Contains("H > C,1 + 2,5", ForkDay.Rows(scratch["buses.csv"], "route", "moduleIds", "mostSeatsHeld"));
    }

    [SkippableFact]
    public async Task An_independent_check_passes_the_tables_at_the_same_cost()
    {
        var script = Folders.InShared("cases", "day", "check");
        Skip.IfNot(File.Exists("/usr/bin/python3"), "Python is not installed.");
        PlanTables.Write(scratch.Root, ForkDay.Scenario, ForkDay.Plan);

        using var check = Process.Start(new ProcessStartInfo("/usr/bin/python3", [script, ForkDay.Folder, scratch.Root])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        var found = JsonNode.Parse((await Bustwin.EndOf(check)).Succeeded().Output);

        Assert.Equal(ForkDay.Cost, (double)found["cost"], 0.005);
        Assert.Equal(8, (double)found["coupledKm"]);
    }

    [Fact]
    public void A_slots_riders_are_all_given_a_module_and_none_is_overfull() =>
        Gen.Select(Gen.Int[0, 5], Gen.Int[0, 5], Gen.Int[1, 14], Gen.Bool).Array[1, 25].Sample(
            wishes =>
            {
                var (scenario, slot) = FullBuses(wishes);

                var seated = ModuleSeating.Journeys(new GeneralPlan(scenario, new DayPlan([slot])));

                Assert.Equal(
                    slot.Itineraries.AggregateBy(ride => (ride.Origin, ride.Destination), 0, (sum, ride) => sum + ride.Riders),
                    seated.AggregateBy(
                        part => (part.Rides[0].Board.Stop, part.Rides[^1].Alight.Stop), 0, (sum, part) => sum + part.Riders));
                Assert.All(
                    seated.SelectMany(part => part.Rides),
                    ride => Assert.Contains(ride.Module.Value, slot.Buses[ride.Board.Run].ModuleIds));
                Assert.All(
                    from part in seated
                    from ride in part.Rides
                    from link in Enumerable.Range(ride.Board.Stop, ride.Alight.Stop - ride.Board.Stop)
                    group part.Riders by (ride.Module, link),
                    aboard => Assert.InRange(aboard.Sum(), 1, 10));
            },
            seed: "0000000000001",
            iter: 200,
            threads: 1);

    // Two buses of 30 and 20 seats along six stations, filled with as many of each wish as still fit.
    private static (Scenario, SlotPlan) FullBuses((int From, int To, int Riders, bool Changes)[] wishes)
    {
        var stops = Enumerable.Range(0, 6).Select(station => (station, station)).ToArray();
        int[][] room = [[30, 30, 30, 30, 30], [20, 20, 20, 20, 20]];
        var itineraries = new List<Itinerary>();
        foreach (var (from, to, wanted, changes) in wishes.Where(wish => wish.From < wish.To))
        {
            Leg[] legs = changes && to - from > 1
                ? [new(1, from, from + 1), new(2, from + 1, to)]
                : [new(1 + (wanted % 2), from, to)];
            var links = legs.SelectMany(leg => Enumerable.Range(leg.From, leg.To - leg.From), (leg, link) => (leg.Bus, link))
                .ToList();
            var riders = Math.Min(wanted, links.Min(place => room[place.Bus - 1][place.link]));
            links.ForEach(place => room[place.Bus - 1][place.link] -= riders);
            itineraries.Add(new Itinerary(riders, legs));
        }

        var groups = itineraries.GroupBy(ride => (ride.Origin, ride.Destination))
            .Select(pair => new RiderGroup(pair.Key.Origin, pair.Key.Destination, pair.Sum(ride => ride.Riders)));
        return (
            Relay.Scenario with { Network = ForkDay.Scenario.Network, Slots = [new Slot(Relay.SlotSeconds, [.. groups])] },
            Relay.Plan with
            {
                Buses = [Relay.Bus(1, stops) with { ModuleIds = [1, 2, 3] }, Relay.Bus(2, stops) with { ModuleIds = [4, 5] }],
                Itineraries = itineraries.FindAll(ride => ride.Riders > 0),
                Offers = [.. Enumerable.Range(1, 4).Select(station => new Offer(1, station, 2))],
            });
    }
}
