namespace ModularBus.Twin.Tests.Sweeps;

public sealed class SweepCommandTests : IDisposable
{
    private static readonly string RelayCase = Folders.InRepository("tests", "cases", "relay");

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Each_setting_is_what_a_run_gives_and_is_set_against_its_own_baseline()
    {
        var settings = Sweep("--vary", "demand.scale=0.5,1", "--vary", "transfers.offers=advance,none", "--against",
            "transfers.offers=none", "--json")
            .Succeeded().Json["settings"];
        var run = Bustwin.Run(
            "run", RelayCase, "--set", "transfers.synchronize=true", "--replications", "50", "--json", "--out", folder["run"])
            .Succeeded().Json["day"];

        Assert.Equal("""{"demand.scale":"1","transfers.offers":"advance"}""", settings[2]["values"].ToJsonString());
        Assert.Equal([12, 24], new[] { settings[1], settings[3] }.Select(setting => (double)setting["cost"]["predicted"]));
        Assert.Equal(15.3070 - 24, (double)settings[2]["difference"]["cost"]["predicted"], 1e-4);
        Assert.Equal((double)run["cost"]["realized"]["high"], (double)settings[2]["cost"]["realized"]["high"], 1e-6);
        Assert.Equal(12, (double)settings[2]["inVehicleMinutes"]["realized"]["mean"], 1e-6);
        Assert.Null(settings[3]["difference"]);
        Assert.Null(settings[3]["inVehicleMinutes"]["predicted"]);
        Assert.DoesNotContain("NaN", File.ReadAllText(folder["sweep.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public void A_sweep_resumes_where_it_stopped_and_gives_the_same_table()
    {
        Sweep("--vary", "riders.constant=-2..1").Succeeded();
        var whole = File.ReadAllText(folder["sweep.csv"]);
        Directory.Delete(folder["checkpoint"], recursive: true);

        Sweep("--vary", "riders.constant=-2,-1").Succeeded();
        var resumed = Sweep("--vary", "riders.constant=-2..1").Succeeded();

        Assert.Contains("2 of 4", resumed.Error, StringComparison.Ordinal);
        Assert.Equal(whole, File.ReadAllText(folder["sweep.csv"]));
        Assert.Equal(
            ["riders.constant", "-2", "-1", "0", "1"], File.ReadAllLines(folder["sweep.csv"]).Select(line => line.Split(',')[0]));
    }

    [Fact]
    public void Users_text_stays_text()
    {
        Sweep("--vary", "name=<script>x</script>,=SUM(1)").Succeeded();

        Assert.DoesNotContain("<script>x", File.ReadAllText(folder["sweep.html"]), StringComparison.Ordinal);
        Assert.StartsWith("'=SUM(1),", File.ReadAllLines(folder["sweep.csv"])[2], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "nothing to vary")]
    [InlineData("--vary fleet.buses", "not KEY=A,B")]
    [InlineData("--vary fleet.buses=1,,2", "A value is empty")]
    [InlineData("--vary fleet.buses=1,2,1.0", "1.0 is listed twice")]
    [InlineData("--vary fleet.buses=3..1", "not a rising range")]
    [InlineData("--vary fleet.buses=1..3:0", "not a rising range")]
    [InlineData("--vary fleet.buses=1..1000000000", "more than 2,000 values")]
    [InlineData("--vary fleet.buses=1,two", "--vary fleet.buses=two: fleet.buses cannot be")]
    [InlineData("--vary fleet.busses=1,2", "buses")]
    [InlineData("--vary fleet.buses=1 --vary fleet.buses=2", "varied twice")]
    [InlineData("--vary fleet.buses=1,2 --set fleet.buses=2", "both set and varied")]
    [InlineData("--vary demand.scale=1,1000000", "This is with demand.scale=1000000.")]
    [InlineData("--vary fleet.buses=1,2 --against fleet.buses=3", "Choose one of 1, 2")]
    [InlineData("--vary fleet.buses=1,2 --against fleet.modules=3", "no key that is varied")]
    [InlineData("--vary fleet.buses=1..50 --vary fleet.modules=1..50", "needs 2,500 plans")]
    public void Bad_usage_is_refused_before_any_work(string options, string message)
    {
        Sweep(options.Split(' ', StringSplitOptions.RemoveEmptyEntries)).Refused(message);

        Assert.Empty(Directory.EnumerateFiles(folder.Root, "*", SearchOption.AllDirectories));
    }

    private Bustwin.Ended Sweep(params string[] options) =>
        Bustwin.Run(["sweep", RelayCase, "--set", "transfers.synchronize=true", "--replications", "50", "--out", folder.Root,
            .. options]);
}
