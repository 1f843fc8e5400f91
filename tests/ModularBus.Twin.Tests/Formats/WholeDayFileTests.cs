using System.Text.Json.Nodes;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Tests;

public sealed class WholeDayFileTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_shortest_plan_is_filled_in_and_priced_as_by_hand()
    {
        var (plan, violations, warnings) = Load(File.ReadAllText(ForkDay.ByHand));

        var document = PlanDocument.Of(ForkDay.Scenario, plan);
        Assert.Empty(violations);
        Assert.Empty(warnings);
        Assert.Equal(ForkDay.Cost, (double)document["cost"], 6);
        Assert.Equal(8 + ForkDay.Accepts, (double)document["served"], 6);
        Assert.Equal((2, "feasible", 3), ((int)document["format"], (string)document["status"], (int)document["modules"]));
        Assert.True(document.AsObject().TryGetPropertyValue("bound", out var bound) && bound is null);
        Assert.Equal("""[{"booking":"night","riders":2,"reason":"outsideDuty"}]""", document["refused"].ToJsonString());
        Assert.Equal([null, null, 1, 2, 3, 4, 1, null, null, null], plan.Runs.Select(run => run.Bus));
        Assert.Equal((new Visit(5, 2), new Visit(5, 3)), (plan.Journeys[4].Rides[0].Board, plan.Journeys[4].Rides[0].Alight));
    }

    [Fact]
    public void A_written_plan_comes_back_exactly()
    {
        var plan = ForkDay.Plan with { CutShort = true };
        PlanFile.Write(scratch["plan.json"], ForkDay.Scenario, plan);

        var again = PlanFile.Load(scratch.Root, ForkDay.Scenario, seed: 99);

        Assert.Empty(again.Warnings);
        Assert.Equal(Packed.ToBytes(plan), Packed.ToBytes(again.Plan));
    }

    [Fact]
    public void Removing_a_module_and_its_journeys_refuses_those_bookings_and_shifts_nothing()
    {
        var document = PlanDocument.Of(ForkDay.Scenario, ForkDay.Plan);
        document["runs"].AsArray().RemoveAll(run => (int)run["modules"][0] == 3);
        document["journeys"].AsArray().RemoveAll(journey => (string)journey["booking"] is "change" or "back" or "again");

        var (plan, violations, warnings) = Load(JsonOutput.ToText(document));

        Assert.Empty(violations);
        Assert.Contains("\"change\", \"back\", \"again\"", Assert.Single(warnings));
        Assert.Equal((6 * 0.6) + (4 * 0.9) + (14 * 0.5) + 20 + (6 * 12), Prediction.Of(ForkDay.Scenario, plan).Cost.Total, 6);
    }

    [Theory]
    [InlineData(
        "\"08:24\" }, \"D\"]", "\"08:24\" }, { \"station\": \"D\", \"arrive\": \"08:25\" }]", "Run dale (module 1) is to reach")]
    [InlineData("{ \"run\": \"ash\", ", "{ \"module\": 2, \"run\": \"ash\", ", "is not part of run ash.")]
    [InlineData("\"birch\", \"lastRun\"", "\"birch\", \"board\": \"08:04\", \"lastRun\"", "\"chair\" boards at 08:04:00")]
    public void A_violation_names_runs_by_their_ids(string good, string bad, string phrase) =>
        Assert.Contains(
            Load(Edited(good, bad)).Violations, violation => violation.Message.Contains(phrase, StringComparison.Ordinal));

    [Theory]
    [InlineData("\"08:24\" }, \"D\"", "\"08:24\" }, \"Dale\"", "Write its id, \"D\"")]
    [InlineData("\"booking\": \"back\"", "\"booking\": \"bak\"", "no booking with the id \"bak\"")]
    [InlineData("\"lastRun\": \"dale\"", "\"lastRun\": \"vale\"", "no run with the id \"vale\"")]
    [InlineData("\"lastRun\": \"dale\"", "\"lastRun\": \"shuttle\"", "Run shuttle does not stop at \"D\"")]
    [InlineData("\"id\": \"home 3\"", "\"id\":  \"home 2\"", "Two runs have the id")]
    [InlineData("{ \"station\": \"D\", \"depart\": \"08:29\" }", "\"D\" /* when? */", "has no time")]
    [InlineData("\"08:27\" }, \"H\"]", "\"08:27\" }]", "fewer than two stops")]
    [InlineData("\"to\": \"H\", \"incentive\"", "\"too\": \"H\", \"incentive\"", "\"too\" is not a key")]
    [InlineData("\"runs\": [", "\"format\": 3, \"runs\": [", "Update bustwin")]
    public void A_mistake_is_named_with_its_line(string good, string bad, string phrase)
    {
        var text = Edited(good, bad);

        var mistake = Assert.Throws<InputException>(() => Load(text));

        Assert.Contains(phrase, mistake.Message);
        Assert.Equal(text.AsSpan(0, text.IndexOf(bad, StringComparison.Ordinal)).Count('\n') + 1, mistake.Line);
    }

    [Fact]
    public void A_plan_of_the_other_horizon_is_refused_with_the_setting_that_fits_it()
    {
        var slots = JsonOutput.ToText(PlanDocument.Of(Relay.Scenario, new DayPlan([Relay.Plan])));

        Assert.Contains("planning.horizon=slot", Assert.Throws<InputException>(() => Load(slots)).Remedy);
        Assert.Contains(
            "planning.horizon=day", Assert.Throws<InputException>(() => PlanFile.Load(ForkDay.ByHand, Relay.Scenario, 1)).Remedy);
    }

    [Fact]
    public void Only_what_holds_a_whole_day_is_packed_in_format_2()
    {
        static int Format<T>(T record) =>
            (int)JsonNode.Parse(MessagePack.MessagePackSerializer.ConvertToJson(Packed.ToBytes(record)))[1];
        var job = new Job(ForkDay.Scenario) { Plan = ForkDay.Plan };

        var again = Packed.FromBytes<Job>(Packed.ToBytes(job));

        Assert.Equal(ForkDay.Cost, Prediction.Of(again.Scenario, again.Plan).Cost.Total, 6);
        Assert.Equal((2, 2, 2), (Format(job), Format(new Job(ForkDay.Scenario)), Format(new JobResult(ForkDay.Plan, null))));
        Assert.Equal((1, 1), (Format(new Job(Relay.Scenario)), Format(new JobResult(new DayPlan([Relay.Plan]), null))));
    }

    private static string Edited(string good, string bad)
    {
        var text = File.ReadAllText(ForkDay.ByHand);
        Assert.Contains(good, text);
        return text.Replace(good, bad, StringComparison.Ordinal);
    }

    private LoadedPlan Load(string text) => PlanFile.Load(scratch.Write("plan.json", text), ForkDay.Scenario, 1);
}
