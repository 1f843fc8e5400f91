namespace ModularBus.Twin.Tests.Stress;

/// <summary>The shipped examples do at the gate what the manual says, even on a short search and few days.</summary>
public sealed class ExampleTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("starter", "0.05", 200)]
    [InlineData("town-day", "0.02", 80)]
    public void An_example_passes_its_gate(string name, string effort, int days)
    {
        Bustwin.Run("init", folder["starter"]).Succeeded();
        var scenario = name == "starter" ? folder[name] : Folders.InRepository("scenarios", name);

        var gate = Stress(scenario, "--effort", effort, "--replications", $"{days}", "--gate-only").Json;

        Assert.True((bool)gate["passed"], (string)gate["verdict"]);
    }

    [Fact]
    public void The_example_with_no_slack_fails_and_has_a_remedy_that_passes()
    {
        var findings = Stress(
            Folders.InRepository("scenarios", "no-slack"), "--effort", "0.05", "--replications", "200", "--stress", "heavy-traffic").Json;

        Assert.Equal("failed", (string)findings["status"]);
        Assert.True((bool)findings["remedies"].AsArray().Single(each => (string)each["name"] == (string)findings["bestRemedy"])["passed"]);
    }

    private Bustwin.Ended Stress(params string[] args) => Bustwin.Run(["stress", .. args, "--json", "--out", folder["out"]]);
}
