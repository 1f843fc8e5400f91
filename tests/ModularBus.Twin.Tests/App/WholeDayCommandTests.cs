using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Tests;

public sealed class WholeDayCommandTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_summary_of_an_undisturbed_day_is_as_worked_out_by_hand()
    {
        var summary = Simulate(ForkDay.ByHand, "--set", "riders.constant=50", "--json").Succeeded().Json;

        var day = summary["day"];
        double Realized(string figure) => (double)day[figure]["realized"]["mean"];
        Assert.Equal(("day", 3), ((string)summary["horizon"], (int)day["modules"]));
        Assert.Equal((9, 2, 30, 16), (Realized("promiseKept"), Realized("refused"), Realized("moduleCost"), Realized("emptyKm")));
        Assert.Equal(2, (double)day["refused"]["predicted"]);
        Assert.Equal(ForkDay.Cost, (double)day["cost"]["predicted"], 6);

        // Three riders wait 2 minutes each. Riders cover 44 km, and modules of four seats 20 km in 50 minutes.
        Assert.Equal(6 / 9.0, (double)day["waitMinutesPerRider"], 6);
        Assert.Equal(44 / 80.0, (double)day["occupancy"], 6);
        Assert.Equal(9 * 60 / 50.0, (double)day["ridersPerServiceHour"], 6);
        Assert.All(summary["slots"].AsArray(), slot => Assert.Null(slot["gap"]));
        Assert.Equal(
            ["08:00,,,4,3", "08:20,,,1,1"], ForkDay.Rows(scratch["run/slots.csv"], "slot", "bound", "gap", "buses", "modules"));
        Assert.Equal("2,2,1", ForkDay.Rows(scratch["run/offers.csv"], "bus", "stop", "accepted").Distinct().Single());
    }

    [Fact]
    public void A_stored_day_gives_its_report_its_trace_and_its_feed_again()
    {
        var said = Simulate(ForkDay.ByHand).Succeeded().Output;

        Bustwin.Run("report", scratch["run"], "--trace", "--out", scratch["again"]).Succeeded();
        var export = Bustwin.Run("export", "gtfs", scratch["run"], "--json").Succeeded().Json;

        Assert.Contains("no lower bound", said);
        Assert.Contains("1 booking, 2 riders: No duty fits", said);
        Assert.Equal(File.ReadAllText(scratch["run/run-sheets.html"]), File.ReadAllText(scratch["again/run-sheets.html"]));
        Assert.Equal(3, ForkDay.Rows(scratch["again/riders.csv"], "booking", "promiseKept").Count(row => row == "chair,1"));
        Assert.Equal(5, (int)export["trips"]);
    }

    [Fact]
    public void An_edit_that_breaks_a_promise_is_listed_and_nothing_is_simulated()
    {
        var early = File.ReadAllText(ForkDay.ByHand)
            .Replace("\"birch\", \"lastRun\"", "\"birch\", \"board\": \"08:04\", \"lastRun\"");

        var ended = Simulate(scratch.Write("mine.json", early), "--json");

        Assert.Equal(1, ended.ExitCode);
        Assert.Contains("promise", ended.Json["violations"].AsArray().Select(violation => (string)violation["rule"]));
        Assert.False(Directory.Exists(scratch["run"]));
    }

    [Fact]
    public void The_plan_that_is_written_is_the_one_printed_and_replays_at_its_cost()
    {
        var plan = Bustwin.Run("plan", ForkDay.Folder, "--effort", "0.01", "--out", scratch["plan"], "--json").Succeeded();

        var replayed = Simulate(scratch["plan"], "--json").Succeeded().Json;

        Assert.Equal(plan.Output, File.ReadAllText(scratch[$"plan/{PlanFile.Name}"]));
        Assert.Equal((double)plan.Json["cost"], (double)replayed["day"]["cost"]["predicted"]);
        Assert.All(
            ["duties.csv", "rides.csv", "run-sheets.html"],
            name => Assert.Equal(File.ReadAllText(scratch[$"plan/{name}"]), File.ReadAllText(scratch[$"run/{name}"])));
    }

    [Theory]
    [InlineData("--method", "published")]
    [InlineData("--export-model", "day.lp")]
    public void The_papers_model_refuses_a_whole_day(string option, string value) =>
        Bustwin.Run("plan", ForkDay.Folder, option, option == "--method" ? value : scratch[value], "--out", scratch["plan"])
            .Refused("a whole day", "planning.horizon=slot");

    private Bustwin.Ended Simulate(string plan, params string[] more) =>
        Bustwin.Run(["simulate", ForkDay.Folder, "--plan", plan, "--replications", "20", "--out", scratch["run"], .. more]);
}
