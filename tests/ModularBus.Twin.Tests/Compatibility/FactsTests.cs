using System.Text.Json.Nodes;

namespace ModularBus.Twin.Tests;

/// <summary>The guards themselves fail on a loss or a change, and pass an addition.</summary>
public class FactsTests
{
    [Theory]
    [InlineData("""{ "slots": [{ "cost": 1, "km": 2 }], "more": true }""")]
    [InlineData("""{ "slots": [{ "price": 1 }] }""", "plan.slots[]: cost is gone", "plan.slots[]: cost:number is gone")]
    [InlineData("""{ "slots": [{ "cost": "1" }] }""", "plan.slots[]: cost:number is now cost:string")]
    public void A_field_must_keep_its_name_and_kind(string later, params string[] broken)
    {
        Facts before = new(), after = new();
        before.AddShape("plan", JsonNode.Parse("""{ "slots": [{ "cost": 5 }] }"""));
        after.AddShape("plan", JsonNode.Parse(later));

        Assert.Equal(broken, before.BrokenBy(after));
    }

    [Theory]
    [InlineData("run | --seed --plan")]
    [InlineData("run | --seed --plan needs:--plan needs:--seed", "run: --seed is now required")]
    public void A_demand_may_be_dropped_but_not_added(string later, params string[] broken) =>
        Assert.Equal(broken, Facts.Parse(["run | --seed --plan needs:--plan"]).BrokenBy(Facts.Parse([later])));

    [Theory]
    [InlineData("bus,load,km\n1,7,2.5\n2,8,3\n", 0)]
    [InlineData("bus,km\n1,2.501\n2,3\n", 1)]
    [InlineData("bus,km\n2,3\n1,2.5\n", 2)]
    [InlineData("bus\n1\n2\n", 1)]
    public void A_pinned_table_may_only_gain_columns(string later, int columnsBroken)
    {
        using var scratch = new ScratchFolder();
        Facts before = new(), after = new();
        before.AddValues(scratch.Write("buses.csv", "bus,km\n1,2.5\n2,3\n"));
        after.AddValues(scratch.Write("buses.csv", later));

        Assert.Equal(columnsBroken, before.BrokenBy(after).Count());
    }
}
