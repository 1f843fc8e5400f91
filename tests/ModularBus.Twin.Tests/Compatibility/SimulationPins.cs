using System.IO.Compression;

namespace ModularBus.Twin.Tests;

/// <summary>Simulated days change only on purpose. The plans are stored, so the planner plays no part.</summary>
public class SimulationPins
{
    private static readonly string[] Troubles =
    [
        "riders.constantSd=0.5",
        "riders.perIncentiveSd=0.2",
        "operations.breakdowns.per1000Km=3",
        "operations.standbyModules=1",
        "operations.maxRiderWaitMinutes=1",
        """operations.modulesOut=[{ "modules": [1, 2, 9], "start": "07:45", "end": "10:00" }]""",
        """operations.surges=[{ "share": 0.3, "start": "16:00", "end": "18:00" }]""",
        """
        operations.incidents=[{ "from": "MKT", "to": "STN", "closed": true, "start": "08:00", "end": "09:00" },
                              { "from": "MKT", "to": "HAL", "factor": 3, "start": "12:00", "end": "18:00" }]
        """,
    ];

    [Theory]
    [InlineData("paper", "advance", false, 200)]
    [InlineData("paper", "onboard", false, 200)]
    [InlineData("starter", "advance", false, 100)]
    [InlineData("town-day", "advance", false, 10)]
    [InlineData("town-day", "advance", true, 10)]
    [InlineData("town-day", "onboard", true, 10)]
    public async Task A_stored_plan_gives_its_pinned_days(string name, string offers, bool troubled, int replications)
    {
        using var scratch = new ScratchFolder();
        var scenario = Build.Scenario(name);
        await using (var stored = File.OpenRead(Build.Stored("Released", $"plan-{name}-{offers}.json.gz")))
        {
            using var plan = new StreamReader(new GZipStream(stored, CompressionMode.Decompress));
            scratch.Write("stored.json", await plan.ReadToEndAsync());
        }

        string[] settings = [$"transfers.offers={offers}", .. troubled ? Troubles : []];
        (await Build.RunAsync(
        [
            "simulate", scenario, "--plan", scratch["stored.json"], "--replications", $"{replications}", "--trace", "2",
            "--out", scratch["run"], .. settings.SelectMany(setting => new[] { "--set", setting }),
        ])).Succeeded();

        var found = new Facts();
        found.AddValues(scratch["run/summary.json"]);
        Directory.GetFiles(scratch["run"], "*.csv").Order(StringComparer.Ordinal).ToList().ForEach(found.AddValues);
        found.HoldTo(
            Build.Stored("Pins", $"days-{name}-{offers}{(troubled ? "-troubled" : "")}.txt"),
            Build.RenewsPins,
            $"If the change is meant, renew the pins: BUSTWIN_PIN=this dotnet test --filter {nameof(SimulationPins)}");
    }
}
