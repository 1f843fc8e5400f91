using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Planning;

namespace ModularBus.Twin.Tests;

/// <summary>The one plan of <see cref="TwoDuties"/>, whose longer duty is 20 km from 08:00 to 08:40, under tighter rules.</summary>
public sealed class DayCheckTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("fleet.maxDutyMinutes=40", "fleet.maxDutyMinutes=39", PlanRule.Duty)]
    [InlineData("fleet.depotOpens=08:00", "fleet.depotOpens=08:01", PlanRule.Duty)]
    [InlineData("fleet.depotCloses=08:40", "fleet.depotCloses=08:39", PlanRule.Duty)]
    [InlineData("fleet.depots=[\"B\",\"A\"]", "fleet.depots=[\"B\"]", PlanRule.Duty)]
    [InlineData("fleet.breakAfterMinutes=40", "fleet.breakAfterMinutes=39", PlanRule.Break)]
    [InlineData("fleet.rangeKm=20", "fleet.rangeKm=19.9", PlanRule.Range)]
    [InlineData("fleet.modules=2", "fleet.modules=1", PlanRule.Module)]
    public void A_plan_passes_at_a_limit_and_fails_just_beyond_it(string atLimit, string beyond, PlanRule rule)
    {
        var plan = Planners.Plan(Load(), new());

        Assert.Empty(PlanCheck.Violations(Load(atLimit), plan));
        Assert.Equal([rule], Rules(Load(beyond), plan));
    }

    [Fact]
    public void Bookings_that_the_plan_was_not_made_for_break_their_own_rule()
    {
        var (scenario, plan) = (Load(), Planners.Plan(Load(), new()));
        Scenario With(Func<Booking, Booking> change) => scenario with { Bookings = [scenario.Bookings[0], change(scenario.Bookings[1])] };

        Assert.Empty(Rules(With(party => party with { MaxRideMinutes = 20 }), plan));
        Assert.Equal([PlanRule.Promise], Rules(With(party => party with { MaxRideMinutes = 19 }), plan));
        Assert.Equal([PlanRule.Demand], Rules(With(party => party with { Riders = 4 }), plan));
        Assert.Equal([PlanRule.Itinerary], Rules(With(party => party with { Destination = party.Origin }), plan));
        Assert.Equal([PlanRule.Seats], Rules(scenario with { Fleet = scenario.Fleet with { SeatsPerModule = 2 } }, plan));
    }

    [Fact]
    public void A_module_cannot_be_in_two_places()
    {
        var plan = Planners.Plan(Load(), new());
        var shared = plan with { Runs = [.. plan.Runs.Select(run => run with { Modules = [1] })] };

        Assert.Contains(PlanRule.Module, Rules(Load(), shared));
    }

    private static List<PlanRule> Rules(Scenario scenario, DayPlan plan) =>
        [.. PlanCheck.Violations(scenario, plan).Select(violation => violation.Rule).Distinct()];

    private Scenario Load(params string[] settings) => ScenarioFile.Load(TwoDuties.WriteTo(folder), settings, 1).Scenario;
}
