using System.Text.Json;

namespace ModularBus.Twin.Tests;

public sealed class PublishedNetworkTests
{
    [SkippableTheory]
    [InlineData("mandl1")]
    [InlineData("rivera1")]
    public void The_untouched_files_run_through_to_a_report_that_accounts_for_every_rider(string city)
    {
        using var folder = new ScratchFolder();
        string Table(string kind) => Folders.InShared("data", "tndp", city, $"{city}_{kind}.txt");
        var scenario = folder.Write("scenario.json", JsonSerializer.Serialize(new
        {
            name = city,
            network = new { links = Table("links"), stations = Table("nodes"), speedKmh = 25 },
            demand = new { file = Table("demand"), ridersPerSlot = 60 },
            timetable = new { first = "07:00", last = "09:00", everyMinutes = 60 },
            fleet = new { buses = 6, modules = 16, maxRouteMinutes = 40 },
            costs = new { unservedRider = 12 },
            transfers = new { draws = "exact" },
        }));

        var summary = Bustwin.Run("run", scenario, "--effort", "0.02", "--replications", "100", "--out", folder["out"], "--json")
            .Succeeded().Json;

        var (day, served) = (summary["day"], summary["day"]["served"]["realized"]);
        Assert.Equal(3, summary["slots"].AsArray().Count);
        Assert.Equal(180, (double)served["mean"] + day["unserved"].AsObject().Sum(outcome => (double)outcome.Value["mean"]), 5);
        Assert.InRange((double)served["mean"], 60, 180);

        // With exact willingness and no disruption the prediction is the true mean: allow four standard errors.
        Assert.Equal((double)day["served"]["predicted"], (double)served["mean"], (4 * (double)served["sd"] / 10) + 1e-6);
        Assert.Contains("of 180 riders were served", File.ReadAllText(folder["out/report.html"]));
    }
}
