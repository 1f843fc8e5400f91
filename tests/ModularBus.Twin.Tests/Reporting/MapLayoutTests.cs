using ModularBus.Twin.Core;
using ModularBus.Twin.Reporting;

namespace ModularBus.Twin.Tests;

public class MapLayoutTests
{
    [Theory]
    [InlineData(10)]
    [InlineData(179.99)]
    public void North_is_up_and_a_degree_of_longitude_is_half_as_long_at_sixty_degrees(double longitude)
    {
        var east = Math.IEEERemainder(longitude + 0.02, 360);
        var map = Lay([new(longitude, 60, true), new(east, 60, true), new(longitude, 60.01, true)]);

        Assert.True(map.Stations[1].X > map.Stations[0].X && map.Stations[2].Y < map.Stations[0].Y);
        Assert.Equal(1, Apart(map, 0, 1) / Apart(map, 0, 2), 0.01);
    }

    [Fact]
    public void Without_coordinates_distances_on_the_map_follow_the_roads()
    {
        var map = Lay([null, null, null], (0, 1, 3), (1, 2, 4), (2, 0, 5));

        Assert.Equal(3, map.PlacedAutomatically);
        Assert.Equal(3 / 5.0, Apart(map, 0, 1) / Apart(map, 0, 2), 0.02);
        Assert.Equal(4 / 5.0, Apart(map, 1, 2) / Apart(map, 0, 2), 0.02);
    }

    [Fact]
    public void A_station_without_coordinates_lies_between_its_neighbours()
    {
        var map = Lay([new(0, 0, false), null, new(4000, 0, false)], (0, 1, 1), (1, 2, 3));

        Assert.Equal(1, map.PlacedAutomatically);
        Assert.Equal(map.Stations[0].Y, map.Stations[2].Y);
        Assert.Equal(0.25, Apart(map, 0, 1) / Apart(map, 0, 2), 0.03);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(200)]
    public void Unconnected_stations_that_share_one_position_still_get_places_of_their_own(int stations)
    {
        var map = Lay([.. Enumerable.Repeat<Position?>(new Position(0, 0, true), stations)]);

        Assert.Distinct(map.Stations);
        Assert.All(map.Stations, at => Assert.True(at.X is > 0 and < MapLayout.Width && at.Y > 0 && at.Y < map.Height));
    }

    private static MapLayout Lay(Position?[] positions, params (int From, int To, double Km)[] roads) => MapLayout.Of(new Network(
        [.. positions.Select((position, index) => new Station($"{index}", $"{index}", position))],
        [.. roads.Select(road => new Link(road.From, road.To, road.Km, road.Km))]));

    private static double Apart(MapLayout map, int a, int b) =>
        double.Hypot(map.Stations[a].X - map.Stations[b].X, map.Stations[a].Y - map.Stations[b].Y);
}
