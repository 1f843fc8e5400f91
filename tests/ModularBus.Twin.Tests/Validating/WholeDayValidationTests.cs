using System.Text.Json.Nodes;

namespace ModularBus.Twin.Tests;

public sealed class WholeDayValidationTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_draw_error_is_that_of_the_chosen_transfers_and_no_bound_is_claimed()
    {
        var found = Validate(Folders.InRepository("tests", "cases", "day", "relay"));

        var (sampled, exact) = (found["draws"][0], found["exact"]);
        Assert.Equal(8.81, (double)exact["transfers"]["predicted"]["mean"], 2);
        Assert.Equal(49.93, (double)exact["cost"]["promised"]["mean"], 2);
        Assert.Equal((0, 0), ((double)exact["rmse"]["mean"], (double)exact["plansChanged"]["mean"]));

        // All ten riders share the draws of one slot and station.
        Assert.InRange((double)sampled["rmse"]["mean"], 0.1, 5);
        Assert.Equal(10 * (double)sampled["luck"]["chosen"]["mean"], (double)sampled["bias"]["mean"], 5);
        Assert.Null(found["searchNoise"]["aboveBound"]);
        Assert.DoesNotContain("By the lower bounds", File.ReadAllText(folder["out/validation.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public void Chosen_slots_keep_only_their_bookings_and_draws_scatter_though_no_plan_has_a_transfer()
    {
        var scenario = TwoDuties.WriteTo(folder);
        File.AppendAllText(folder["fork/bookings.csv"], "later,09:00,A,B,1\n");

        var found = Validate(scenario, "--set", "transfers.offers=advance", "--slots", "09:00");

        // One module, for 5 km there and 5 km back.
        Assert.Equal(20, (double)found["exact"]["cost"]["promised"]["mean"], 6);
        var luck = found["draws"][0]["luck"];
        Assert.InRange((double)luck["noise"] / (double)luck["theory"], 0.6, 1.4);
    }

    private JsonNode Validate(string scenario, params string[] options) => Bustwin.Run(
    [
        "validate", scenario, "--draws", "10", "--sets", "6", "--replications", "20", "--effort", "0.02", "--json",
        "--out", folder["out"], .. options,
    ]).Succeeded().Json;
}
