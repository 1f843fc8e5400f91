using System.IO.Compression;
using System.Text.Json.Nodes;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Tests;

public sealed class WholeDayExportTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_feed_has_blocks_shapes_along_the_ways_and_in_seat_transfers_where_modules_couple_and_part()
    {
        GtfsExport.Write(
            scratch["feed.zip"], ForkDay.Scenario, ForkDay.Plan, new("Fork", new("https://example.org"), "en"), new());

        ZipFile.ExtractToDirectory(scratch["feed.zip"], scratch.Root);
        Assert.Equal(
            ["08:00/1,module 1", "08:00/2,module 2", "08:00/3,module 1", "08:00/4,module 3", "08:20/1,module 1"],
            ForkDay.Rows(scratch["trips.txt"], "trip_id", "block_id"));
        Assert.Equal(
            ["H,08:00/1,08:00/3,4", "H,08:00/2,08:00/3,4", "H,08:00/2,08:00/4,1", "C,08:00/3,08:20/1,4"],
            ForkDay.Rows(scratch["transfers.txt"], "from_stop_id", "from_trip_id", "to_trip_id", "transfer_type"));
        Assert.Equal(
            ["08:00/3,H,0", "08:00/3,C,4000", "08:00/4,H,0", "08:00/4,A,2000", "08:00/4,H,4000", "08:00/4,A,6000"],
            ForkDay.Rows(scratch["stop_times.txt"], "trip_id", "stop_id", "shape_dist_traveled")[4..10]);
        Assert.Equal(
            ["3,10,0", "3,10.03,2000", "3,10.06,4000"],
            ForkDay.Rows(scratch["shapes.txt"], "shape_id", "shape_pt_lon", "shape_dist_traveled").Where(row => row[0] == '3'));
        Assert.DoesNotContain("M", ForkDay.Rows(scratch["stops.txt"], "stop_id"));
    }

    [Fact]
    public void A_route_on_the_map_follows_the_links_and_counts_riders_who_stay_aboard()
    {
        GeoJsonExport.Write(scratch["routes.geojson"], ForkDay.Scenario, ForkDay.Plan);

        var trunk = JsonNode.Parse(File.ReadAllText(scratch["routes.geojson"]))["features"][2];
        Assert.Equal("[[10,60],[10.03,60.005],[10.06,60]]", trunk["geometry"]["coordinates"].ToJsonString());
        Assert.Equal((5, 4), ((int)trunk["properties"]["riders"], (int)trunk["properties"]["km"]));
    }
}
