namespace ModularBus.Twin.Tests;

public sealed class WholeDaySweepTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_whole_day_has_its_own_indicators_and_no_gap_and_resumes()
    {
        string[] options = ["--vary", "fleet.modules=1,2", "--set", "operations.traffic.factor=1.25"];
        var first = Sweep(options);

        // One module takes the party, whom the traffic makes late. The second takes the single rider, who is in time.
        Assert.Equal(
            [(1, 20, 0), (2, 30, 0.25)],
            first.Json["settings"].AsArray().Select(setting => (
                (double)setting["modulesUsed"]["predicted"],
                (double)setting["totalKm"]["realized"]["mean"],
                (double)setting["promisesKept"]["realized"]["mean"])));
        Assert.All(first.Json["settings"].AsArray(), setting => Assert.Null(setting["gap"]));
        Assert.DoesNotContain("widest gap", first.Output, StringComparison.Ordinal);
        Assert.Contains("promisesKeptDifference", File.ReadLines(folder["out/sweep.csv"]).First(), StringComparison.Ordinal);

        var again = Sweep(options);

        Assert.Equal(first.Output, again.Output);
        Assert.Contains("2 of 2 jobs are already done", again.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Both_horizons_go_in_one_sweep_which_says_that_their_costs_differ_in_kind()
    {
        var found = Sweep("--vary", "planning.horizon=slot,day").Json;

        // A slot plan does not send its modules home.
        var (slots, day) = (found["settings"][0], found["settings"][1]);
        Assert.Equal((15, 30), ((double)slots["totalKm"]["predicted"], (double)day["totalKm"]["predicted"]));
        Assert.Null(slots["promisesKept"]["predicted"]);
        Assert.NotNull(slots["gap"]);
        Assert.Equal(1, (double)day["promisesKept"]["realized"]["mean"]);
        Assert.Contains("count cost differently", (string)found["caveats"][0], StringComparison.Ordinal);
        Assert.DoesNotContain("NaN", File.ReadAllText(folder["out/sweep.html"]), StringComparison.Ordinal);
    }

    private Bustwin.Ended Sweep(params string[] options) => Bustwin.Run(
    [
        "sweep", TwoDuties.WriteTo(folder), "--effort", "0.02", "--replications", "20", "--json", "--out", folder["out"],
        .. options,
    ]).Succeeded();
}
