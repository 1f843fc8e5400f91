namespace ModularBus.Twin.Tests;

/// <summary>The plans of the shipped scenarios change only on purpose.</summary>
public class PlanningPins
{
    [Theory]
    [InlineData("paper", "advance", "1")]
    [InlineData("paper", "onboard", "0.05")]
    [InlineData("starter", "advance", "0.1")]
    [InlineData("town-day", "advance", "0.005")]
    public async Task A_shipped_scenario_gets_its_pinned_plan(string name, string offers, string effort)
    {
        using var scratch = new ScratchFolder();
        var scenario = Build.Scenario(name);

        (await Build.RunAsync("plan", scenario, "--set", $"transfers.offers={offers}", "--effort", effort, "--out", scratch.Root))
            .Succeeded();

        var found = new Facts();
        found.AddValues(scratch["plan.json"]);
        found.HoldTo(
            Build.Stored("Pins", $"plan-{name}-{offers}.txt"),
            Build.RenewsPins,
            $"If the change is meant, renew the pins: BUSTWIN_PIN=this dotnet test --filter {nameof(PlanningPins)}");
    }
}
