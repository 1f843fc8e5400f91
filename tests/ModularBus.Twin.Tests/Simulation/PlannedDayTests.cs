using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Planning;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Tests.Simulation;

/// <summary>The planner and the simulator share no code but the vocabulary, so each tests the other.</summary>
public class PlannedDayTests
{
    private static readonly string RelayCase = Folders.InRepository("tests", "cases", "relay");

    [Fact]
    public void A_synchronized_relay_realizes_its_prediction()
    {
        var day = Run(RelayCase, 20_000, "transfers.synchronize=true").CompareDay();

        Assert.Equal(15.3070, day.Cost.Predicted, 4);
        Assert.Equal(7.3106, day.Transfers.Predicted, 4);
        Assert.Equal(1.4022, day.Transfers.Realized.Sd, 0.03);
        Agree(day);
    }

    // The onward bus is timetabled to leave at 08:15. Its feeder arrives at 08:21, and riders need a minute to change.
    [Theory]
    [InlineData(0, false)]
    [InlineData(5, false)]
    [InlineData(7, true)]
    public void An_unsynchronized_relay_misses_its_connection_unless_the_bus_waits_seven_minutes(int wait, bool connects)
    {
        var day = Run(RelayCase, 2000, $"operations.maxConnectionWaitMinutes={wait}").Result.Day;

        Assert.Equal(7.3106, day[Measure.Accepted].Mean, 0.13);
        Assert.Equal(connects ? 0 : day[Measure.Accepted].Mean, day[Measure.MissedConnection].Mean);
        Assert.Equal(connects ? day[Measure.Accepted].Mean : 0, day[Measure.Transfers].Mean);
    }

    [Fact]
    public void A_town_that_shares_one_fleet_realizes_its_prediction_when_nothing_goes_wrong()
    {
        var town = ScenarioFile.Load(Folders.InRepository("scenarios", "town-day"), ["transfers.draws=exact"], 1).Scenario;
        var calm =
            new OperationSettings { DwellSecondsPerStop = 15, Traffic = new() { ByHour = town.Operations.Traffic.ByHour } };

        var run = Run(town with { Slots = [.. town.Slots.Skip(2).Take(4)], Operations = calm }, 2000);

        var day = run.CompareDay();
        Assert.True(day.Transfers.Predicted > 10 && day.EmptyKm.Predicted > 0);
        Agree(day);
        Assert.Equal(day.EmptyCost.Predicted, day.EmptyCost.Realized.Mean, 6);
        Assert.Equal(0, run.Result.Day[Measure.LateMinutes].Mean);
    }

    // Relay's riders arrive 13 real minutes after their slot. London's clocks skip 01:00 to 02:00 on 29 March 2026, and
    // repeat it on 25 October. A service day of the evening before meets both as hour 25.
    [Theory]
    [InlineData("2026-03-02", "23:55", "24:08:00")]
    [InlineData("2026-03-29", "00:55", "02:08:00")]
    [InlineData("2026-03-28", "24:55", "26:08:00")]
    [InlineData("2026-10-25", "01:55", "01:08:00+00:00")]
    [InlineData("2026-10-24", "25:55", "25:08:00+00:00")]
    public void A_journey_across_midnight_or_a_clock_change_is_right_in_every_file(string date, string slot, string arrival)
    {
        using var folder = new ScratchFolder();
        string[] common =
        [
            RelayCase, "--set", "transfers.synchronize=true", "--set", "timetable.zone=Europe/London",
            "--set", $"timetable.date={date}",
            "--set", $"timetable.slots=[\"{slot}\"]", "--replications", "50", "--json",
        ];

        var run = Bustwin.Run(["run", .. common, "--effort", "0.05", "--trace", "--out", folder.Root]).Succeeded();
        var again = Bustwin.Run(["simulate", .. common, "--plan", folder["plan.json"], "--out", folder["again"]]).Succeeded();

        Assert.Equal(15.3070, (double)run.Json["day"]["cost"]["predicted"], 4);
        Assert.Equal(run.Json["day"].ToJsonString(), again.Json["day"].ToJsonString());
        Assert.Contains($"\"arrive\": \"{arrival}\"", File.ReadAllText(folder["plan.json"]));
        var delivered = File.ReadLines(folder["riders.csv"])
            .Where(line => line.Contains("delivered", StringComparison.OrdinalIgnoreCase)).ToList();
        Assert.NotEmpty(delivered);
        Assert.All(delivered, line => Assert.Equal([arrival, "0"], line.Split(',')[11..13]));
    }

    // A module needs 26 minutes to run the line, turn and come back. Only real time between two slots counts.
    [Theory]
    [InlineData("2026-03-02", "23:50", "24:20", 20)]
    [InlineData("2026-03-29", "00:55", "02:05", 10)]
    [InlineData("2026-10-25", "01:10", "01:15+00:00", 20)]
    public void A_module_has_the_time_that_really_passes_between_slots(string date, string first, string second, int served)
    {
        var run = Run(
            RelayCase,
            2,
            "fleet.modules=1",
            "fleet.maxRouteMinutes=12",
            "timetable.zone=Europe/London",
            $"timetable.date={date}",
            $"timetable.slots=[\"{first}\",\"{second}\"]");

        Assert.Equal((served, 0), (run.Result.Day[Measure.Served].Mean, run.Result.Day[Measure.LateMinutes].Mean));
    }

    [Theory]
    [InlineData("2026-03-02", "25:30", 24)]
    [InlineData("2026-03-29", "02:30", 12)]
    [InlineData("2026-10-25", "01:30+00:00", 24)]
    public void Hourly_traffic_follows_the_clock(string date, string slot, double minutes)
    {
        var byHour = string.Join(',', Enumerable.Range(0, 24).Select(hour => hour == 1 ? 2 : 1));

        var day = Run(
            RelayCase,
            1,
            "fleet.maxRouteMinutes=24",
            $"operations.traffic.byHour=[{byHour}]",
            "timetable.zone=Europe/London",
            $"timetable.date={date}",
            $"timetable.slots=[\"{slot}\"]").Result.Day;

        Assert.Equal((10 * minutes, 0), (day[Measure.RidingMinutes].Mean, day[Measure.LateMinutes].Mean));
    }

    /// <summary>Within four standard errors.</summary>
    private static void Agree(Comparison day) => Assert.All(
        [day.Transfers, day.Served, day.Cost],
        figure => Assert.Equal(figure.Predicted, figure.Realized.Mean, figure.Realized.High - figure.Realized.Low));

    private static DayRun Run(string path, int replications, params string[] settings) =>
        Run(ScenarioFile.Load(path, settings, 1).Scenario, replications);

    private static DayRun Run(Scenario scenario, int replications) =>
        DayRun.Of(scenario, new PlanOptions { Effort = 0.03, Threads = 1 }, new() { Replications = replications, Threads = 1 });
}
