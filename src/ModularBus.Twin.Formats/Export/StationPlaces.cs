using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Gives a network the latitudes and longitudes that an export needs.</summary>
public static class StationPlaces
{
    /// <summary>The network with the coordinates of a stations table, for the stations that it lists.</summary>
    public static Network FromTable(Network network, string path, Notes notes)
    {
        var finder = new StationFinder(network.Stations, []);
        var stations = network.Stations.ToArray();
        foreach (var listed in StationTable.Read(path, new TableFormat(), OptionNames.Fixed, notes))
        {
            if (finder.Find(listed.Id) is { } index && listed.Position is { IsGeographic: true })
            {
                stations[index] = stations[index] with { Position = listed.Position };
            }
        }

        return new Network(stations, network.Links) { Streets = network.Streets, IsDirect = network.IsDirect };
    }

    /// <summary>The network drawn around a place on the globe, at about the scale of its links.</summary>
    /// <param name="diagram">Each station on a plane, in any unit, with north up.</param>
    public static Network Around(Network network, IReadOnlyList<Position> diagram, Position centre)
    {
        var kmPerUnit = Measures.Median(
            network.Links.Select(link => link.Km / Measures.Distance(diagram[link.From], diagram[link.To]))
                .Where(ratio => ratio > 0 && double.IsFinite(ratio)));
        var (degrees, x, y) =
            ((kmPerUnit ?? 0.01) / Measures.KmPerDegree, diagram.Average(at => at.X), diagram.Average(at => at.Y));
        Position Place(Position at) => new(
            Math.IEEERemainder(centre.X + ((at.X - x) * degrees / double.CosPi(centre.Y / 180)), 360),
            Math.Clamp(centre.Y + ((at.Y - y) * degrees), -90, 90),
            IsGeographic: true);
        return new Network(
            [.. network.Stations.Zip(diagram, (station, at) => station with { Position = Place(at) })], network.Links)
        {
            IsDirect = network.IsDirect,
        };
    }
}
