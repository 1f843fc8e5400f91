using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using ModularBus.Twin.Core;
using ModularBus.Twin.Planning;

namespace ModularBus.Twin.Tests;

/// <summary>GLPK, which shares nothing with OR-Tools, solves the exported files.</summary>
public sealed class ExportedModelTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableTheory]
    [InlineData(ModelFormat.Lp, OfferKind.None)]
    [InlineData(ModelFormat.Mps, OfferKind.None)]
    [InlineData(ModelFormat.Lp, OfferKind.Onboard)]
    [InlineData(ModelFormat.Mps, OfferKind.Onboard)]
    public void Glpk_finds_the_optimum_of_brute_force(ModelFormat format, OfferKind offers)
    {
        foreach (var seed in Enumerable.Range(1, 3))
        {
            var (scenario, _) = RandomSlot.Hindered(seed, offers, synchronize: false);
            scenario = scenario with
            {
                Transfers =
                    scenario.Transfers with { Confidence = null, Incentives = [1], Draws = new(seed % 2 == 0 ? 2 : null) },
            };

            Assert.Equal(BruteForce.Optimum(scenario, 1), Optimum(scenario, format), 1e-6);
        }
    }

    [SkippableTheory]
    [InlineData(ModelFormat.Lp)]
    [InlineData(ModelFormat.Mps)]
    public void No_digits_are_lost_and_a_slot_without_riders_costs_nothing(ModelFormat format)
    {
        var scenario = Relay.Scenario with
        {
            Network = new Network(Relay.Scenario.Network.Stations, [new(0, 1, 1, 20.0 / 3), new(1, 2, 1, 20.0 / 3)]),
            Fleet = Relay.Scenario.Fleet with { MaxRouteMinutes = 40.0 / 3 },
            Costs = new() { UnservedRider = 123_456.789 },
            Transfers = new() { Offers = OfferKind.None },
        };

        Assert.Equal(Planned.Of(scenario).Cost, Optimum(scenario, format), 1e-6);
        Assert.Equal(0, Optimum(scenario with { Slots = [new Slot(Relay.SlotSeconds, [])] }, format));
    }

    private double Optimum(Scenario scenario, ModelFormat format)
    {
        var glpsol = Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
            .Select(place => Path.Combine(place, "glpsol"))
            .FirstOrDefault(File.Exists);
        Skip.If(glpsol is null, "GLPK's glpsol is not installed.");
        File.WriteAllText(folder["model"], PublishedModel.Export(scenario, scenario.Slots[0], new PlanOptions(), format));

        string[] arguments = [format == ModelFormat.Lp ? "--lp" : "--freemps", folder["model"], "--output", folder["solution"]];
        using var process = Process.Start(new ProcessStartInfo(glpsol, arguments) { RedirectStandardOutput = true });
        var log = process.StandardOutput.ReadToEnd();

        Assert.True(log.Contains("INTEGER OPTIMAL SOLUTION FOUND") && !log.Contains("warning"), log);
        return double.Parse(
            Regex.Match(File.ReadAllText(folder["solution"]), @"cost = (\S+)").Groups[1].Value, CultureInfo.InvariantCulture);
    }
}
