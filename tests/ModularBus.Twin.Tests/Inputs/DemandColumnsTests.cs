using CsCheck;

namespace ModularBus.Twin.Tests;

/// <summary>
/// Statuses, party sizes, times and days, under the headings and in the spellings that other systems give them.
/// </summary>
public sealed class DemandColumnsTests : IDisposable
{
    private const string Both = "08:00 007>B 1; 09:00 B>12 1";
    private readonly TinyTown town = new();

    public void Dispose() => town.Dispose();

    [Theory]
    [InlineData("Trip Status", "Completed", "CANCELLED_BY_RIDER", "1 cancelled")]
    [InlineData("Buchungsstatus", "gebucht", "storniert", "1 cancelled")]
    [InlineData("tilstand", "utført", "avbestilt", "1 cancelled")]
    [InlineData("state", "not cancelled", "Late Cancel", "1 cancelled")]
    [InlineData("状態", "完了", "キャンセル", "1 cancelled")]
    [InlineData("outcome", "", "NoShow", "1 no-show")]
    [InlineData("status", "ok", "denied", "1 refused")]
    [InlineData("isCanceled", "FALSE", "TRUE", "1 cancelled")]
    [InlineData("cancellation_time", "NULL", "2026-03-01 19:00", "1 cancelled")]
    [InlineData("no_show", "0", "1", "1 no-show")]
    public void Riders_who_do_not_travel_are_skipped(string heading, string rides, string stays, string skipped) => Assert.Equal(
        ("08:00 007>B 1", skipped), Read($"from,to,time,{heading}\n007,B,08:00,{rides}\nnowhere,,09:00,{stays}\n"));

    [Fact]
    public void A_status_that_is_not_understood_is_named_and_can_be_skipped()
    {
        Assert.Equal((Both, ""), Read("from,to,time,status\n007,B,08:00,P\nB,12,09:00,X\n"));
        TinyTown.Warned(town.Load().Warnings, "\"X\" (1 row) under \"status\" is not understood");
        Assert.Equal(("08:00 007>B 1", "1 cancelled"), TinyTown.Riders(town.Load("demand.skipStatuses=x").Scenario));
    }

    [Theory]
    [InlineData("Anzahl Fahrgäste", "3", 3)]
    [InlineData("nbPassagers", "3", 3)]
    [InlineData("seats_booked", "3", 3)]
    [InlineData("No. of people", "3", 3)]
    [InlineData("adults,children", "2,3", 5)]
    [InlineData("Passenger Types", "\"AM2,WH1\"", 3)]
    [InlineData("companions", "2", 3)]
    [InlineData("passenger_id,rider_age,seat_number", "17,40,12", 1)]
    public void A_party_keeps_its_size(string headings, string cells, int riders) =>
        Assert.Equal(($"08:00 007>B {riders}", ""), Read($"from,to,time,{headings}\n007,B,08:00,{cells}\n"));

    [Theory]
    [InlineData("time", "28800", "32400.0")]
    [InlineData("time", "480", "540")]
    [InlineData("time", "800", "900")]
    [InlineData("time", "80000", "90000")]
    [InlineData("departure_min", "485", "545")]
    [InlineData("time", "07:50-08:05", "8:35 – 9:05")]
    [InlineData("time", "2026-03-02 08:00-08:30", "2026-03-02 09:00-09:30")]
    [InlineData("time", "8:00-8:10 AM", "0900-0910")]
    [InlineData("time", "2026-03-02 02:00-05:00", "2026-03-02T03:00-05:00")]
    [InlineData("time", "2026-03-02 02:00 EST", "Mon Mar 02 09:00:00 CET 2026")]
    [InlineData("time", "08:00 MEZ", "2026-03-02 08:00 Europe/London")]
    [InlineData("time", "1899-12-30 08:00:00", "1970-01-01T09:00:00")]
    [InlineData("pickup_time_utc", "2026-03-02 07:00", "2026-03-02 08:00")]
    [InlineData("Abfahrt", "08:00", "09:00")]
    [InlineData("kiedy", "08:00", "09:00")]
    [InlineData("Ankunft", "08:39", "09:06")]
    [InlineData("arrive_by", "08:10", "09:35")]
    [InlineData("hour,minute", "7,55", "8,50")]
    [InlineData("earliest,latest", "07:40,08:10", "08:35,09:00")]
    [InlineData("time,kind", "08:00,depart", "09:20,arrive")]
    [InlineData("timestamp,Desired departure", "2026-03-01 19:00,08:00", "2026-03-02 08:10,09:00")]
    [InlineData("created_at,actual pickup,promised pickup", "07:00,08:20,08:00", "07:00,09:20,09:00")]
    public void A_time_is_found_in_any_form(string headings, string first, string second) =>
        Assert.Equal((Both, ""), Read($"from,to,{headings}\n007,B,{first}\nB,12,{second}\n"));

    [Theory]
    [InlineData("81000", "timeNumbers=seconds")]
    [InlineData("2026-03-02 08:00 CEST", "show CET")]
    [InlineData("2026-03-02 08:00 IST", "several zones")]
    public void A_time_with_two_meanings_is_refused(string time, string remedy) =>
        town.With("demand.csv", $"from,to,time\n007,B,{time}\n").Check().Refused("line 2", remedy);

    [Theory]
    [InlineData("Datum", "02.03.2026", "03.03.2026", "08:00 007>B 1", "2 another day")]
    [InlineData("when_", "2026-03-02", "2026-03-03", "08:00 007>B 1", "2 another day")]
    [InlineData("year,month,day", "2026,3,2", "2026,4,2", "08:00 007>B 1", "2 another day")]
    [InlineData("Wochentag", "Montag", "Dienstag", "08:00 007>B 1", "2 another day")]
    [InlineData("ldate", "0", "1", "08:00 B>12 2", "1 another day")]
    [InlineData("day_type", "Weekday", "Holiday", "08:00 B>12 2", "1 another day")]
    public void Days_are_never_added_into_one(string headings, string first, string second, string riders, string skipped) =>
        Assert.Equal((riders, skipped), Read($"from,to,time,riders,{headings}\n007,B,08:00,1,{first}\nB,12,08:00,2,{second}\n"));

    [Theory]
    [InlineData("passenger", "101", "102")]
    [InlineData("personal_care", "1", "0")]
    [InlineData("total", "12", "30")]
    [InlineData("same_day", "1", "0")]
    [InlineData("town", "Stornoway", "Ullapool")]
    [InlineData("cancellation_fee", "5", "0")]
    [InlineData("payment_status", "paid", "open")]
    public void A_column_that_only_sounds_as_if_it_mattered_changes_nothing(string heading, string first, string second) =>
        Assert.Equal((Both, ""), Read($"from,to,time,{heading}\n007,B,08:00,{first}\nB,12,09:00,{second}\n"));

    [Theory]
    [InlineData("colour", "red", "not used: \"colour\"")]
    [InlineData("", "red", "not used: column 5")]
    [InlineData("seats", "3", "\"seats\" looks like a number of riders")]
    [InlineData("active", "0", "\"active\" looks like a status")]
    [InlineData("actual_pickup", "08:20", "\"actual_pickup\" looks like a time")]
    [InlineData("week", "12", "\"week\" looks like a day")]
    public void A_column_that_is_not_read_is_named(string heading, string cell, string warning) => TinyTown.Warned(
        town.With("demand.csv", $"from,to,time,riders,{heading}\n007,B,08:00,1,{cell}\n").Load().Warnings, warning);

    [Theory]
    [InlineData("origin_stop_code,destination_stop_code", "12,9", "08:00 007>B 1")]
    [InlineData("from,to", "12,9", "08:00 007>B 1")]
    [InlineData("from,to", "12,B", "08:00 12>B 1")]
    [InlineData("from_id,to_id", "12,9", "08:00 12>B 1")]
    public void A_code_that_is_also_an_id_goes_by_its_column(string headings, string cells, string riders)
    {
        town.With("stations.csv", "stop_id,stop_code\n007,12\n12,8\nB,9\n")
            .With("demand.csv", $"{headings},time\n{cells},08:00\n");

        var (scenario, warnings) = town.Load("network.stations=stations.csv");

        Assert.Equal((riders, ""), TinyTown.Riders(scenario));
        TinyTown.Warned(warnings, "Took \"12\"");
    }

    [Fact]
    public void Coordinates_far_from_any_station_or_from_their_own_are_told()
    {
        town.With("stations.csv", "id,lat,lon\n007,60.1,10\n12,60.11,10\nB,60.13,10\n").With(
            "demand.csv",
            "from,to,time,from_lat,from_lon\n,B,08:00,60.101,10\n,B,08:00,60.2,10\n12,B,08:00,60.15,10\n");

        var (scenario, warnings) = town.Load("network.stations=stations.csv");

        Assert.Equal(("08:00 007>B 1; 08:00 12>B 1", "1 no station near"), TinyTown.Riders(scenario));
        TinyTown.Warned(warnings, "two places: \"12\" on line 4 (4.4 km");
    }

    [Fact]
    public void No_rider_is_lost_or_moved_by_more_than_an_hour() =>
        Gen.Select(Gen.Int[0, 47].HashSet[1, 6], Gen.Int[0, 1439]).Sample(
        (halfHours, minute) =>
        {
            var slots = string.Join(',', halfHours.Select(half => $"{half / 2:00}:{half % 2 * 30:00}"));
            var scenario = town.With("demand.csv", $"from,to,time\n007,B,{minute / 60}:{minute % 60:00}\n")
                .Load($"timetable.slots={slots}").Scenario;
            var gap = halfHours.Min(half => Math.Abs((half * 30) - minute));
            var isAmong = minute > halfHours.Min() * 30 && minute < halfHours.Max() * 30;
            var taken = scenario.Slots.Where(slot => slot.Riders > 0).Select(slot => Math.Abs((slot.Seconds / 60) - minute));
            Assert.Equal(gap <= (isAmong ? 60 : 30) ? [gap] : [], taken);
            Assert.Equal(1, taken.Count() + scenario.Skipped.Sum(left => left.Riders));
        },
        seed: "0N0XIzNsQ0O2",
        iter: 100,
        threads: 1);

    private (string Riders, string Skipped) Read(string demand) =>
        TinyTown.Riders(town.With("demand.csv", demand).Load().Scenario);
}
