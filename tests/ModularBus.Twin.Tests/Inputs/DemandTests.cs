using CsCheck;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Tests;

public sealed class DemandTests : IDisposable
{
    private readonly TinyTown town = new();

    public void Dispose() => town.Dispose();

    [Fact]
    public void Every_rider_is_in_a_slot_or_skipped_with_a_reason()
    {
        town.With("demand.csv", """
            from,to,riders,time
            007,B,1,2026-03-02 08:14
            007,B,2,2026-03-02 08:15
            B,B,4,2026-03-02 08:00
            B,Z,8,2026-03-02 08:00
            007,B,16,2026-03-03 08:00
            007,B,32,2026-03-02 10:01
            """);

        var scenario = town.Load("demand.unknownStations=skip").Scenario;

        Assert.Equal(["08:00 007>B 1", "08:30 007>B 2"], TinyTown.Bookings(scenario));
        Assert.Equal([new("same station", 4), new("unknown station", 8), new("another day", 16), new SkippedRiders("outside the timetable", 32)], scenario.Skipped);
    }

    [Fact]
    public void Rounding_and_scaling_keep_the_total()
    {
        var id = Gen.Int[0, 2].Select(index => new[] { "007", "12", "B" }[index]);
        var row = Gen.Select(id, id, Gen.Int[0, 900], Gen.Int[6, 11]);
        Gen.Select(row.List[1, 30], Gen.Int[1, 40]).Sample(
            (rows, tenths) =>
            {
                town.With(
                    "demand.csv",
                    "from,to,riders,hour\n" + string.Join(
                        '\n', rows.Select(one => $"{one.Item1},{one.Item2},{one.Item3 / 100.0},{one.Item4}")));
                var scenario = town.Load($"demand.scale={tenths / 10.0}").Scenario;
                var served = rows.Where(one => one.Item1 != one.Item2 && one.Item4 is 8 or 9)
                    .Sum(one => one.Item3) * tenths / 1000.0;
                var planned = scenario.Slots.Sum(slot => slot.Riders);
                Assert.InRange(planned - served, -0.501, 0.501);
                Assert.InRange(
                    planned + scenario.Skipped.Sum(left => left.Riders) - (rows.Sum(one => one.Item3) * tenths / 1000.0),
                    -1.501,
                    1.501);
            },
            seed: "0N0XIzNsQ0O2",
            iter: 60,
            threads: 1);
    }

    [Theory]
    [InlineData("slot", new[] { 8, 8, 8, 8 })]
    [InlineData("hour", new[] { 4, 4, 4, 4 })]
    [InlineData("day", new[] { 2, 2, 2, 2 })]
    public void A_count_with_no_time_stands_for_its_period(string per, int[] riders) =>
        Assert.Equal(riders, town.Load($"demand.per={per}", "demand.scale=2").Scenario.Slots.Select(slot => slot.Riders));

    [Fact]
    public void An_hour_is_spread_over_its_slots() => Assert.Equal(
        ["09:00 007>B 3", "09:30 007>B 2"],
        TinyTown.Bookings(town.With("demand.csv", "from,to,hour,count\n007,B,9,5\n").Load().Scenario));

    [Fact]
    public void A_matrix_has_origins_in_rows_unless_told()
    {
        town.With("demand.csv", "Weekday\n,007,12,B,Total\n007,-,0,5,5\n12,0,0,0,0\nB,0,1,0,1\nTotal,0,1,5,6\n");

        Assert.Equal(["08:00 007>B 5", "08:00 B>12 1"], TinyTown.Bookings(town.Load("timetable.last=08:00").Scenario));
        Assert.Equal(
            ["08:00 12>B 1", "08:00 B>007 5"],
            TinyTown.Bookings(town.Load("timetable.last=08:00", "demand.matrixRows=destinations").Scenario));
    }

    [Fact]
    public void A_sample_follows_the_weights()
    {
        town.With("demand.csv", "from,to,demand\n007,B,0.3\nB,12,0.1\n");

        var slots = town.Load("demand.ridersPerSlot=1000").Scenario.Slots;

        Assert.All(slots, slot => Assert.Equal(1000, slot.Riders));
        Assert.InRange(slots.Sum(slot => slot.Groups[0].Riders), 3000 - 110, 3000 + 110);
        Assert.True(slots.DistinctBy(slot => slot.Groups[0].Riders).Count() > 1);
    }

    [Fact]
    public void Aliases_come_from_the_scenario_and_from_a_table()
    {
        town.With("demand.csv", "from,to\nOld Town,br\n").With("aliases.csv", "code,station\nbr,bridge\nB,bridge\n");

        var scenario = town.Load("demand.aliases=Old Town=007", "demand.aliasFile=aliases.csv", "timetable.last=08:00").Scenario;

        Assert.Equal(["08:00 007>B 1"], TinyTown.Bookings(scenario));
    }

    [Fact]
    public void The_morning_after_belongs_to_a_timetable_that_passes_midnight()
    {
        town.With("demand.csv", "from,to,time\n007,B,2026-03-03 00:30\n12,B,24:30\nB,12,2026-03-03 07:00\n");

        var scenario = town.Load("timetable.first=23:30", "timetable.last=24:30").Scenario;

        Assert.Equal(["24:30 007>B 1", "24:30 12>B 1"], TinyTown.Bookings(scenario).Order(StringComparer.Ordinal));
        Assert.Equal([new SkippedRiders("another day", 1)], scenario.Skipped);
    }

    [Theory]
    [InlineData("2026-10-25", "2026-10-25T00:30:00Z", "2026-10-25T01:30:00Z", "02:30", "02:30+01:00")]
    [InlineData("2026-10-25", "2026-10-25 02:55", "2026-10-25 02:05", "02:00+01:00", "02:00+01:00")]
    [InlineData("2026-03-29", "2026-03-29 01:30", "2026-03-29 02:30", "01:30", "03:30")]
    public void Clock_changes_lose_no_rider(string date, string first, string second, string firstSlot, string secondSlot)
    {
        town.With("demand.csv", $"from,to,time\n12,B,{first}\nB,12,{second}\n");

        var scenario = town.Load($"timetable.date={date}", "timetable.first=01:00", "timetable.last=04:00").Scenario;

        Assert.Equal([$"{firstSlot} 12>B 1", $"{secondSlot} B>12 1"], TinyTown.Bookings(scenario));
    }
}
