using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>How to read a TNTP network.</summary>
public sealed record TntpOptions
{
    /// <summary>
    /// The path of the nodes' coordinates; null for the <c>_node.tntp</c> file beside the network, if there is one.
    /// </summary>
    public string? Nodes { get; init; }

    /// <summary>Null for the unit that the file's heading names, or else the one that gives likely speeds.</summary>
    public LengthUnit? LengthUnit { get; init; }

    /// <inheritdoc cref="LengthUnit"/>
    public TimeUnit? TimeUnit { get; init; }

    /// <summary>Scales all times so that the median road has this speed, in place of a <see cref="TimeUnit"/>.</summary>
    public double? SpeedKmh { get; init; }
}

/// <summary>
/// Makes a scenario from a road network and a trip table in the format of Transportation Networks for Research.
/// </summary>
public static class TntpImport
{
    private const int UsualRidersPerSlot = 100;

    /// <exception cref="InputException">The first fault found. No file is written then.</exception>
    public static ImportedScenario Run(string netPath, string tripsPath, TntpOptions options, ImportRequest request)
    {
        var import = new ScenarioImport(request, netPath, tripsPath, options.Nodes);
        var (draft, notes, source) = (import.Draft, import.Notes, Path.GetFileName(netPath));
        var roads = TntpRoads.Read(netPath, options, notes);
        var counts = ReadTrips(new TntpText(tripsPath), roads.Zones, notes);
        var links = ZoneLinks.Of(roads, notes);
        if (links.Count is 0 or > Limits.Links)
        {
            throw new InputException(
                $"The zones are joined by {links.Count:N0} paths, and from 1 to {Limits.Links:N0} are needed.",
                "Check <NUMBER OF ZONES> and <FIRST THRU NODE>.",
                netPath);
        }

        var places = (options.Nodes ?? NodesBeside(netPath)) is { } nodes
            ? ReadPlaces(new TntpText(nodes), roads, links, notes)
            : [];
        var stations = Enumerable.Range(1, roads.Zones)
            .Select(zone => new Station($"{zone}", $"{zone}", places.TryGetValue(zone, out var at) ? at : null)).ToList();
        var day = import.ChooseDay(() => null);
        var slots = import.ChooseSlots(day, counts, (7, 9), "The trip table has no times, so these are a morning peak's.");
        import.WriteDemand(counts, stations, day, $"The flows of {Path.GetFileName(tripsPath)}.");
        var total = counts.All.Sum(count => count.Riders);
        if (draft.Has("demand.scale") || draft.Has("demand.per"))
        {
            draft.Propose("demand.per", CountPeriod.Hour);
            notes.Add($"The table's {total:N0} trips are taken as those of one "
                + $"{SettingKey.Spell($"{draft.Document.Demand.Per}")} (--per).");
        }
        else
        {
            draft.Propose(
                "demand.ridersPerSlot",
                UsualRidersPerSlot,
                "The flows are all road traffic, so they serve as weights from which riders are sampled.");
            notes.Add($"The table's {total:N0} trips are road traffic, so {draft.Document.Demand.RidersPerSlot:N0} riders are "
                + "sampled from them for each slot "
                + "(--riders-per-slot). To take a share of them, add --scale 0.01.");
        }

        var name = Path.GetFileNameWithoutExtension(netPath);
        draft.Propose("name", name.EndsWith("_net", StringComparison.OrdinalIgnoreCase) ? name[..^4] : name);
        draft.Propose("description", $"The zones of {source}, with riders who follow its road traffic.{FleetProposal.Caveat}");
        draft.Propose("timetable.zone", "UTC");
        return import.Finish(new Network(stations, links), day, slots, counts, source);
    }

    private static string? NodesBeside(string netPath) =>
        netPath.EndsWith("_net.tntp", StringComparison.OrdinalIgnoreCase)
            ? Array.Find([netPath[..^8] + "node.tntp", netPath[..^8] + "nodes.tntp"], File.Exists)
            : null;

    private static DemandCounts ReadTrips(TntpText text, int zones, Notes notes)
    {
        var (counts, origin) = (new List<DemandCount>(), 0);
        foreach (var row in text.Rows)
        {
            var startsOrigin = row[0].Equals("Origin", StringComparison.OrdinalIgnoreCase);
            origin = startsOrigin ? text.Node(row, 1, "origin", zones) : origin > 0 ? origin
                : throw text.Error(
                    row.Line,
                    "This is not a TNTP trip table, whose rows follow a line such as \"Origin 1\".",
                    "Name the _trips.tntp file second.");
            for (var column = startsOrigin ? 2 : 0; column < row.Cells.Count; column += 2)
            {
                var (destination, flow) = (text.Node(row, column, "destination", zones), text.Amount(row, column + 1, "flow"));
                counts.AddRange(flow > 0 ? [new DemandCount(origin - 1, destination - 1, flow, default)] : []);
            }
        }

        var total = counts.Sum(count => count.Riders);
        if (text.Stated("TOTAL OD FLOW") is { } stated && Math.Abs(stated - total) > 0.5 + (0.001 * stated))
        {
            notes.Add($"{text.Name} says that it has {stated:N0} trips, and lists {total:N0}. It may be cut short.");
        }

        return counts.Exists(count => count.IsTrip) ? new DemandCounts(text.Name, counts)
            : throw text.Error(null, "The table has no trips between different zones.", "Name the network's _trips.tntp file.");
    }

    // Small numbers on a plane look like degrees, until the distances between them are held against the roads.
    private static Dictionary<int, Position> ReadPlaces(TntpText text, TntpRoads roads, List<Link> links, Notes notes)
    {
        var places = new Dictionary<int, Position>();
        foreach (var row in text.Rows.SkipWhile(row => !char.IsAsciiDigit(row[0][0]))
            .Where(row => text.Node(row, 0, "node") <= roads.Zones))
        {
            places[text.Node(row, 0, "node")] = new Position(
                text.Number(row, 1, "X"), text.Number(row, 2, "Y"), IsGeographic: true);
        }

        var areDegrees = places.Values.All(at => Math.Abs(at.X) <= 180 && Math.Abs(at.Y) <= 90) && Measures.Median(
            from link in links
            where link.Km > 0 && places.ContainsKey(link.From + 1) && places.ContainsKey(link.To + 1)
            select Measures.Distance(places[link.From + 1], places[link.To + 1]) / link.Km) is > 0.1 and < 3;
        notes.Add(
            $"{text.Name} places the stations, with X and Y taken as {(areDegrees ? "longitude and latitude" : "a plane")}.");
        return places.ToDictionary(place => place.Key, place => place.Value with { IsGeographic = areDegrees });
    }
}
