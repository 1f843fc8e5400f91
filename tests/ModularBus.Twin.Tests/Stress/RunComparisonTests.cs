using ModularBus.Twin.Core;
using ModularBus.Twin.Reporting;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;
using ModularBus.Twin.Tests.Reporting;
using ModularBus.Twin.Tests.Simulation;

namespace ModularBus.Twin.Tests.Stress;

public class RunComparisonTests
{
    private static readonly DayRun Usual = SampleRuns.Of(Relay.Scenario, [Relay.Plan], 2);

    [Fact]
    public void Any_run_is_the_same_as_itself() => Assert.All(Enumerable.Range(1, 12), seed =>
    {
        var day = new RandomDay(seed);
        var run = SampleRuns.Of(day.Disrupted, day.Plan.Slots, 1);

        var comparison = Compare(run, run, 5);

        Assert.True(comparison.Changes.IsEmpty);
        Assert.All(comparison.Figures, figure => Assert.Equal(Finding.Same, figure.Finding));
        SampleRuns.AssertSound(ComparePage.Render(comparison, ("a", "b")));
    });

    [Fact]
    public void A_dearer_km_costs_exactly_its_difference_on_every_day()
    {
        var fleet = Relay.Scenario.Fleet;
        var dearer = Relay.Scenario with { Fleet = fleet with { CostPerKm = [.. fleet.CostPerKm.Select(cost => cost + 1)] } };

        var comparison = Compare(Usual, Usual with { Scenario = dearer }, 50);

        var paid = comparison.Figures.Single(figure => figure.Name == "operatorPays");
        Assert.Equal(("fleet.costPerKm", 0, 0), (comparison.Changes.Settings.Single().Name, comparison.Changes.Inputs.Count, comparison.Changes.Plan.Count));
        Assert.Equal(6, paid.Difference.Low, 6);
        Assert.Equal(6, paid.Difference.High, 6);
        Assert.StartsWith("The second run costs the operator 6.00 more a day, serves as many riders,", comparison.Sentence);
    }

    [Fact]
    public void A_higher_incentive_wins_the_riders_of_the_closed_form_with_the_spread_of_paired_days()
    {
        var raised = Relay.Plan with { Offers = [Relay.Plan.Offers[0] with { Incentive = 3 }] };

        var comparison = Compare(Usual, Usual with { Plan = new([raised]) }, 2000);

        // Each of ten riders is won over with this chance, and none is lost. Unpaired days would spread by 1.7.
        var won = (1 / (1 + Math.Exp(-2))) - (1 / (1 + Math.Exp(-1)));
        var served = comparison.Figures.Single(figure => figure.Name == "served");
        Assert.Equal(Finding.Better, served.Finding);
        Assert.Equal(10 * won, served.Difference.Mean, 0.1);
        Assert.Equal(Math.Sqrt(10 * won * (1 - won)), served.Difference.Sd, 0.08);
        Assert.Equal("Groups with a ride", comparison.Changes.Plan.Single().Name);
    }

    [Fact]
    public void Changed_input_is_named_by_its_ids_and_stays_text()
    {
        var (before, network) = (EventfulDay.Simulated(), EventfulDay.Scenario.Network);
        var bookings = before.Scenario.Bookings;
        var after = before with
        {
            Scenario = before.Scenario with
            {
                Bookings = [.. bookings.SkipLast(1), bookings[^1] with { Id = "<b>new" }],
                Network = new Network([network.Stations[0] with { Name = "Yard" }, .. network.Stations.Skip(1)], network.Links),
            },
        };

        var comparison = Compare(before, after, 3);

        Assert.Equal(
            [$"1 changed ({network.Stations[0].Id})", $"1 removed ({bookings[^1].Id}); 1 added (<b>new)"],
            comparison.Changes.Inputs.Select(change => change.Detail));
        Assert.Contains("different input", comparison.Warnings.Single());
        Assert.DoesNotContain("<b>new", ComparePage.Render(comparison, ("a", "b")));
    }

    [Fact]
    public void System_costs_of_different_horizons_are_not_called_better_or_worse()
    {
        var comparison = Compare(Usual, EventfulDay.Simulated(), 20);

        Assert.Equal(Finding.Differs, comparison.Figures.Single(figure => figure.Name == "cost").Finding);
        Assert.Contains(new RunChange("planning.horizon", "slot", "day"), comparison.Changes.Settings);
        SampleRuns.AssertSound(ComparePage.Render(comparison, ("a", "b")));
    }

    private static RunComparison Compare(DayRun before, DayRun after, int days) =>
        RunComparison.Of(before, after, new LocalJobRunner(1), new SimulationOptions { Replications = days });
}
