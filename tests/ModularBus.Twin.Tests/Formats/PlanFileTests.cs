using System.Text;
using System.Text.Json.Nodes;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Tests;

public sealed class PlanFileTests : IDisposable
{
    private static readonly SlotPlan Proven = Relay.Plan with { Status = PlanStatus.Optimal, Bound = 15.306981234567 };

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_document_has_the_figures_worked_out_from_the_model()
    {
        var slot = Saved()["slots"][0];

        Assert.Equal(("08:15", "optimal", 10), ((string)slot["slot"], (string)slot["status"], (int)slot["riders"]));
        Assert.Equal(15.3070, (double)slot["cost"], 4);
        Assert.Equal(7.3106, (double)slot["transfers"], 4);
        Assert.Equal("""{"station":"2","arrive":"08:22:00","depart":"08:22:00"}""", slot["buses"][1]["stops"][0].ToJsonString());
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void A_plan_that_was_only_saved_again_is_still_optimal(string encoding)
    {
        File.WriteAllText(folder["plan.json"], $"// Checked\r\n{Saved().ToJsonString()}", Encoding.GetEncoding(encoding));

        var loaded = PlanFile.Load(folder.Root, Relay.Scenario, seed: 9);

        Assert.Empty(loaded.Warnings);
        Assert.Equal(JsonOutput.ToText(Saved()), JsonOutput.ToText(PlanDocument.Of(Relay.Scenario, loaded.Plan)));
    }

    [Fact]
    public void An_edited_plan_keeps_its_bound_and_is_not_optimal()
    {
        var document = Saved();
        document["slots"][0]["offers"][0]["incentive"] = 3;

        var loaded = Load(document.ToJsonString());

        Assert.Empty(loaded.Violations);
        Assert.Equal((PlanStatus.Feasible, 15.307), (loaded.Plan.Slots[0].Status, Math.Round(loaded.Plan.Slots[0].Bound, 3)));
        Assert.Contains("edited", Assert.Single(loaded.Warnings));
        Assert.Equal(10 / (1 + Math.Exp(-2)), Prediction.Of(Relay.Scenario, loaded.Plan).Transfers, 9);
    }

    [Fact]
    public void Writing_optimal_into_a_plan_does_not_make_it_so()
    {
        var document = Saved(Relay.Plan);
        document["slots"][0]["status"] = "optimal";

        Assert.Equal(PlanStatus.Feasible, Load(document.ToJsonString()).Plan.Slots[0].Status);
    }

    [Fact]
    public void Other_costs_void_the_proof_and_other_true_riders_do_not()
    {
        var otherCosts = Load(Saved().ToJsonString(), Relay.Scenario with { Costs = new() { UnservedRider = 1 } }).Plan.Slots[0];
        var otherRiders = Load(Saved().ToJsonString(), Relay.Scenario with { Riders = new() { Constant = -3 } }).Plan.Slots[0];

        Assert.Equal((PlanStatus.Feasible, 0), (otherCosts.Status, otherCosts.Bound));
        Assert.Equal(PlanStatus.Optimal, otherRiders.Status);
    }

    [Fact]
    public void Routes_alone_get_numbers_times_modules_and_as_many_riders_as_fit()
    {
        var scenario = Relay.Scenario with { Fleet = new() { Buses = 2, Modules = 3, SeatsPerModule = 3, MaxRouteMinutes = 12 } };

        var loaded = Load(
            """
            { "slots": [{ "slot": "8:15",
                "buses": [{ "modules": 2, "stops": [1, 2, 3] }, { "modules": 1, "stops": ["1", "2", "3"] }] }] }
            """,
            scenario);

        var slot = loaded.Plan.Slots[0];
        Assert.Empty(loaded.Violations);
        Assert.Equal(2, loaded.Warnings.Count);
        Assert.Equal([6, 3], slot.Itineraries.Select(itinerary => itinerary.Riders));
        Assert.Equal([1, 2, 3], slot.Buses.SelectMany(bus => bus.ModuleIds).Order());
        Assert.Equal("08:27:00", scenario.Day.Format(slot.BusNumbered(2).Stops[2].ArriveSeconds));
    }

    [Fact]
    public void A_missing_module_is_one_that_can_reach_its_bus()
    {
        var scenario = Relay.Scenario with { Slots = [new(8 * 3600, []), new((8 * 3600) + 480, []), new(9 * 3600, [])] };

        var loaded = Load(
            """
            { "slots": [
              { "slot": "08:00", "buses": [{ "modules": 1, "stops": [2, 1] }, { "modules": 1, "stops": [2, 3] }],
                "itineraries": [] },
              { "slot": "08:08", "buses": [{ "modules": 1, "stops": [3, 2] }], "itineraries": [] } ] }
            """,
            scenario);

        Assert.Empty(loaded.Violations);
        Assert.Equal(loaded.Plan.Slots[0].Buses[1].ModuleIds, loaded.Plan.Slots[1].Buses[0].ModuleIds);
        Assert.Contains(
            loaded.Warnings, warning => warning.StartsWith("Slot 09:00: the file has no plan", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("\"station\": \"3\"", "\"station\": \"9\"", "no station with the id \"9\"")]
    [InlineData("\"arrive\": \"08:28:00\"", "\"arrive\": \"8.28\"", "is not a time")]
    [InlineData("\"incentive\": 2", "\"incentive\": \"high\"", "Write a number")]
    [InlineData("\"incentive\": 2", "\"incentiv\": 2", "\"incentiv\" is not a key")]
    [InlineData("\"incentive\": 2", "\"incentive\": 2, \"incentive\": 3", "given twice")]
    [InlineData("\"incentive\": 2,", "\"incentive\": 2", "not valid JSON")]
    [InlineData("\"incentive\": 2,", "", "\"incentive\" is missing")]
    [InlineData("\"format\": 1", "\"format\": 2, \"more\": 0", "Update bustwin")]
    public void A_mistake_is_named_with_its_line(string good, string bad, string phrase)
    {
        var text = JsonOutput.ToText(Saved());
        var line = text.AsSpan(0, text.IndexOf(good, StringComparison.Ordinal)).Count('\n') + 1;

        var mistake = Assert.Throws<InputException>(() => Load(text.Replace(good, bad, StringComparison.Ordinal)));

        Assert.Contains(phrase, mistake.Message);
        Assert.Equal((folder["plan.json"], line), (mistake.File, mistake.Line));
    }

    [Fact]
    public void No_value_in_any_place_crashes_the_reader_or_the_check()
    {
        static IEnumerable<JsonNode> All(JsonNode node) => node switch
        {
            JsonObject fields => fields.SelectMany(field => All(field.Value)).Prepend(node),
            JsonArray items => items.SelectMany(All).Prepend(node),
            _ => [node],
        };
        var original = Saved().ToJsonString();
        var (refused, violated) = (0, 0);
        foreach (var place in Enumerable.Range(1, All(JsonNode.Parse(original)).Count() - 1))
        {
            foreach (var value in new[] { "null", "0", "3", "-1", "100000000", "[]", "{}", "\"\"", "\"99:59\"" })
            {
                var document = JsonNode.Parse(original);
                All(document).ElementAt(place).ReplaceWith(JsonNode.Parse(value));
                try
                {
                    var loaded = Load(document.ToJsonString());
                    violated += loaded.Violations.Count > 0 ? 1 : 0;
                    Assert.True(
                        loaded.Violations.Count > 0 || double.IsFinite(Prediction.Of(Relay.Scenario, loaded.Plan).Cost.Total));
                }
                catch (InputException)
                {
                    refused++;
                }
            }
        }

        Assert.True(refused > 0 && violated > 0);
    }

    private static JsonNode Saved(SlotPlan plan = null) => PlanDocument.Of(Relay.Scenario, new DayPlan([plan ?? Proven]));

    private LoadedPlan Load(string json, Scenario scenario = null) =>
        PlanFile.Load(folder.Write("plan.json", json), scenario ?? Relay.Scenario, seed: 1);
}
