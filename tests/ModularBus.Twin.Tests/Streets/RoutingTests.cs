using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using static ModularBus.Twin.Tests.GridTown;

namespace ModularBus.Twin.Tests;

public class RoutingTests
{
    private const string Street = "highway=residential";

    // On a single block, the way along its south side is 100 m, and the way round it 300 m.
    [Theory]
    [InlineData("", 100, 100)]
    [InlineData("oneway=yes", 100, 300)]
    [InlineData("oneway=-1", 300, 100)]
    [InlineData("junction=roundabout", 100, 300)]
    [InlineData("oneway=yes oneway:bus=no", 100, 100)]
    [InlineData("oneway=yes busway:left=opposite_lane", 100, 100)]
    [InlineData("oneway=yes lanes:psv:backward=1", 100, 100)]
    [InlineData("oneway=reversible", 300, 300)]
    [InlineData("access=private", 300, 300)]
    [InlineData("access=no bus=yes", 100, 100)]
    [InlineData("motor_vehicle=no psv=designated", 100, 100)]
    [InlineData("access=bus", 100, 100)]
    [InlineData("psv=yes bus=no", 300, 300)]
    [InlineData("motor_vehicle:backward=no", 100, 300)]
    [InlineData("maxheight=2.2", 300, 300)]
    [InlineData("maxheight=12'6\"", 100, 100)]
    [InlineData("highway=footway", 300, 300)]
    [InlineData("highway=pedestrian", 300, 300)]
    [InlineData("highway=pedestrian bus=yes", 100, 100)]
    [InlineData("highway=busway access=no", 100, 100)]
    [InlineData("highway=construction bus=yes", 300, 300)]
    public void Tags_open_and_close_a_street_for_buses(string tags, int east, int west)
    {
        var town = new GridTown(2, (from, to) => (from, to) == (0, 10) ? $"{Street} {tags}" : Street);

        var network = town.Route([At(0, 0), At(1, 0)], speedKmh: 30);

        Assert.Equal((east, west), (Metres(network, 0, 1), Metres(network, 1, 0)));
    }

    [Theory]
    [InlineData("", 100, 25)]
    [InlineData("maxspeed=50", 100, 40)]
    [InlineData("maxspeed=20mph", 100, 25.7495)]
    [InlineData("maxspeed=BR:urban", 100, 25)]
    [InlineData("maxspeed=5", 300, 25)]
    [InlineData("access=destination", 100, 10)]
    public void Buses_take_the_fastest_way_at_each_streets_speed(string tags, int metres, double kmh)
    {
        var network = new GridTown(2, (from, to) => (from, to) == (0, 10) ? $"{Street} {tags}" : Street).Route([At(0, 0), At(1, 0)]);

        Assert.Equal(metres, Metres(network, 0, 1));
        Assert.Equal(metres * 0.06 / kmh, network.FastestFrom(0).MinutesTo(1).Value, 0.001);
    }

    [Theory]
    [InlineData("barrier=bollard", 400)]
    [InlineData("barrier=bollard bus=yes", 200)]
    [InlineData("barrier=gate", 200)]
    [InlineData("barrier=gate access=private", 400)]
    public void A_barrier_stops_buses_unless_it_opens_for_them(string tags, int metres) => Assert.Equal(
        metres, Metres(new GridTown(3, (_, _) => Street, node => node == 10 ? tags : "").Route([At(0, 0), At(2, 0)]), 0, 1));

    // From the middle of 10-11 to the middle of 11-01: 100 m by the left turn, and 300 m round the block the other way.
    [Theory]
    [InlineData("restriction=no_left_turn", 1, 300)]
    [InlineData("restriction=only_straight_on", 12, 300)]
    [InlineData("restriction=only_left_turn", 1, 100)]
    [InlineData("restriction=no_left_turn except=bicycle;psv", 1, 100)]
    [InlineData("restriction:hgv=no_left_turn", 1, 100)]
    [InlineData("restriction:bus=no_left_turn", 1, 300)]
    public void A_turn_restriction_binds_buses_unless_it_spares_them(string tags, int towards, int metres)
    {
        var network = new GridTown(3, (_, _) => Street).With(tags, 10, 11, towards).Route([At(1, 0.5), At(0.5, 1)]);

        Assert.Equal((metres, 100), (Metres(network, 0, 1), Metres(network, 1, 0)));
    }

    [Fact]
    public void A_bus_does_not_dodge_a_restriction_by_turning_round_at_a_station_or_a_junction()
    {
        var town = new GridTown(3, (from, to) => (from, to) == (10, 11) ? $"{Street} oneway=yes" : Street)
            .With("restriction=no_left_turn", 10, 11, 1);

        var network = town.Route([At(1, 0.5), At(0.5, 1), At(1, 1.1)]);

        Assert.Equal((400, 60), (Metres(network, 0, 1), Metres(network, 2, 1)));
        TinyTown.Warned(town.Notes.All, "turning round");
    }

    [Fact]
    public void A_restriction_by_way_of_a_street_bans_only_the_whole_sequence()
    {
        var town = new GridTown(4, (from, to) => (from, to) is (10, 11) or (12, 22) ? $"{Street} oneway=yes" : Street)
            .With("restriction=no_right_turn", 10, 11, 12, 22);

        var network = town.Route([At(1, 0.5), At(1.5, 2), At(0.5, 1), At(1, 2.5)]);

        Assert.Equal((400, 200, 200), (Metres(network, 0, 1), Metres(network, 2, 1), Metres(network, 0, 3)));
    }

    [Fact]
    public void Stations_far_from_a_road_or_cut_off_are_named()
    {
        var town = new GridTown(3, (_, _) => Street);
        town.Map.Node(501, At(0, 20).Y, At(0, 20).X);
        town.Map.Node(502, At(1, 20).Y, At(1, 20).X);
        town.Map.Way(Street, 501, 502, 999);

        var network = town.Route([At(0, 0), At(2, 2.8), At(9, 9), At(0.5, 20), At(0, 0)]);

        TinyTown.Warned(town.Notes.All, "no road for buses within 250 m: \"S2\"");
        TinyTown.Warned(town.Notes.All, "back from the others: \"S3\"");
        TinyTown.Warned(town.Notes.All, "\"S1\" at 80 m");
        TinyTown.Warned(town.Notes.All, "lacks nodes of 1 street");
        Assert.Equal((400, 0, null), (Metres(network, 4, 1), Metres(network, 0, 4), Metres(network, 0, 3)));
    }

    // The reference tries every walk over the blocks, and knows nothing of links.
    [Fact]
    public void On_any_town_the_fastest_paths_over_links_are_the_fastest_lawful_ways()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            var kmh = new Dictionary<(int From, int To), double>();
            var town = new GridTown(5, (from, to) =>
            {
                var (limit, isOneWay) = (random.Next(20, 60), random.Next(5) == 0 && from % 10 is > 0 and < 4 && from / 10 is > 0 and < 4);
                kmh[(from, to)] = 0.8 * limit;
                kmh[(to, from)] = isOneWay ? 0 : 0.8 * limit;
                return $"{Street} maxspeed={limit} oneway={(isOneWay ? "yes" : "no")}";
            });
            int[] Onward(int at) => [.. kmh.Where(way => way.Key.From == at && way.Value > 0).Select(way => way.Key.To)];
            int[] stops = [0, 4, 40, 44, 20, 24];
            var bans = new List<int[]>();
            while (bans.Count < 12)
            {
                List<int> walk = [kmh.Keys.ElementAt(random.Next(kmh.Count)).From];
                for (var steps = random.Next(2, 5); steps > 0; steps--)
                {
                    walk.Add(random.GetItems(Onward(walk[^1]), 1)[0]);
                }

                if (walk.Distinct().Count() == walk.Count && !walk[1..^1].Intersect(stops).Any())
                {
                    bans.Add([.. walk]);
                    town.With("restriction=no_left_turn", bans[^1]);
                }
            }

            var network = town.Route(stops.Select(stop => At(stop / 10, stop % 10)));

            foreach (var (origin, start) in stops.Index())
            {
                var (best, seen, frontier) = (new Dictionary<int, double>(), new HashSet<string>(), new PriorityQueue<int[], double>());
                for (frontier.Enqueue([start], 0); frontier.TryDequeue(out var walk, out var minutes);)
                {
                    best.TryAdd(walk[^1], minutes);
                    foreach (var longer in seen.Add(string.Join(' ', walk.TakeLast(4))) ? Onward(walk[^1]).Select(to => (int[])[.. walk, to]) : [])
                    {
                        if (!bans.Exists(ban => longer.AsSpan().EndsWith(ban)))
                        {
                            var turning = longer is [.., var before, _, var after] && before == after ? stops.Contains(walk[^1]) ? 2 : 5 : 0;
                            frontier.Enqueue(longer, minutes + turning + (6 / kmh[(walk[^1], longer[^1])]));
                        }
                    }
                }

                // Only the time to turn round at the origin may come on top, and it is the same for every destination.
                var extra = stops.Index().Where(stop => stop.Index != origin)
                    .Select(stop => network.FastestFrom(origin).MinutesTo(stop.Index).Value - best[stop.Item]).ToList();
                Assert.InRange(extra.Min(), -0.005, town.Notes.All.Any(note => note.Contains("turning round", StringComparison.Ordinal)) ? 2.005 : 0.005);
                Assert.InRange(extra.Max() - extra.Min(), 0, 0.005);
            }
        }
    }

    [Theory]
    [InlineData(10_000, 0)]
    [InlineData(600, 0.1)]
    public void Few_links_keep_all_times_or_say_by_how_much_they_miss(int mostLinks, double tolerance)
    {
        var random = new Random(1);
        var (points, times, notes) = (Enumerable.Range(0, 60).Select(_ => (X: random.Next(50), Y: random.NextDouble() * 50)).ToList(), new TravelTimes(60), new Notes());
        foreach (var (from, to) in from one in points.Index() from other in points.Index() where one != other select (one, other))
        {
            times[from.Index, to.Index] = (double.Hypot(from.Item.X - to.Item.X, from.Item.Y - to.Item.Y), 1);
        }

        var network = new Network([.. points.Select((_, id) => new Station($"{id}", ""))], SparseLinks.Of(times, "", notes, mostLinks));

        Assert.InRange(network.Links.Count, 60, mostLinks);
        Assert.All(times.Pairs(), pair => Assert.InRange(
            network.FastestFrom(pair.From).MinutesTo(pair.To).Value / times[pair.From, pair.To].Minutes, 1 - 1e-5, 1 + tolerance + 1e-5));
        TinyTown.Warned(notes.All, tolerance == 0 ? null : "longer; the mean is");
    }

    [SkippableFact]
    public void The_shortest_ways_in_Porto_Alegre_are_those_of_another_router()
    {
        var folder = Folders.InShared("data", "osm", "porto-alegre");
        var pairs = File.ReadLines(Path.Combine(folder, "reference.csv")).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, System.Globalization.CultureInfo.InvariantCulture))).ToList();
        var places = pairs.SelectMany(pair => new[] { new Position(pair[3], pair[2], true), new Position(pair[5], pair[4], true) });

        var network = StreetNetwork.Of(
            [.. places.Select((at, id) => new Station($"{id}", "", at))], new(Path.Combine(folder, "poa.osm.pbf")) { SpeedKmh = 30 }, new());

        var errors = pairs.Select((pair, index) => Math.Abs((network.FastestFrom(2 * index).KmTo((2 * index) + 1).Value / pair[6]) - 1));
        Assert.InRange(Measures.Median(errors).Value, 0, 0.02);
    }

    private static int? Metres(Network network, int from, int to) =>
        network.FastestFrom(from).KmTo(to) is { } km ? (int)Math.Round(100 * km) * 10 : null;
}
