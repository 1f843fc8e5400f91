using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>The routes of a feed: which the user chose, and which run on roads.</summary>
internal sealed class FeedRoutes
{
    private static readonly Field Id = new("route_id", Required: true);
    private static readonly Field ShortName = new("route_short_name");
    private static readonly Field LongName = new("route_long_name");
    private static readonly Field Type = new("route_type");

    private readonly OrderedDictionary<string, Route> routes = [];
    private readonly HashSet<string>? chosen;
    private readonly Notes notes;

    /// <param name="wanted">Ids or names; none for all routes.</param>
    public FeedRoutes(Feed feed, IReadOnlyList<string> wanted)
    {
        Field[] fields = [Id, ShortName, LongName, Type];
        var table = wanted.Count == 0 ? feed.Optional("routes", fields) : feed.Required("routes", fields);
        foreach (var row in table?.UniqueBy(Id) ?? [])
        {
            var route = new Route(table!.Text(row, Id), table[row, ShortName], table[row, LongName], table.Whole(row, Type));
            routes.Add(route.Id, route);
        }

        (notes, chosen) = (feed.Notes, wanted.Count == 0 ? null : [.. wanted.SelectMany(name => Named(name, table!))]);
    }

    public bool AreChosen => chosen is not null;

    public bool Takes(string route) => chosen?.Contains(route) != false;

    /// <summary>
    /// Parts the trips whose ways become links from those on rails, water or cables. Where the user named such routes,
    /// or the feed has no other, they can only be meant as the lines for buses to follow.
    /// </summary>
    public (List<FeedTrip> OnRoads, List<FeedTrip> Others) ByMode(List<FeedTrip> trips)
    {
        var used = trips.Select(trip => trip.Route).Distinct()
            .Select(id => routes.GetValueOrDefault(id) ?? new Route(id, "", "", null)).ToList();
        if (used.FindAll(route => route.Type is null) is [_, ..] untyped)
        {
            notes.Add($"Taken as buses, since routes.txt gives no route_type for them: {Spelling.Some(untyped.Select(Label))}.");
        }

        var others = used.FindAll(route => route.Mode is not null);
        if (others.Count == 0)
        {
            return (trips, []);
        }

        var areTaken = AreChosen || others.Count == used.Count;
        notes.Add($"{Spelling.Count(others.Count, "route")} {(others.Count == 1 ? "is not a bus" : "are not buses")}: "
            + $"{Spelling.Some(others.Select(route => $"{Label(route)} by {route.Mode}"))}. "
            + (areTaken
                ? $"As {(AreChosen ? "--routes names them" : "the feed has no bus")}, their lines are taken as roads, "
                    + "with their own running times. Check that buses can go there."
                : "They give no links, so riders at stations that only they reach cannot be served. "
                    + "To take their lines as roads, name all the routes that you want with --routes."));
        var offRoad = areTaken ? [] : others.Select(route => route.Id).ToHashSet();
        return (trips.FindAll(trip => !offRoad.Contains(trip.Route)), trips.FindAll(trip => offRoad.Contains(trip.Route)));
    }

    private static string Label(Route route) =>
        route.ShortName is "" || route.ShortName == route.Id ? route.Id : $"{route.Id} ({route.ShortName})";

    private List<string> Named(string name, FeedTable table) =>
        routes.ContainsKey(name) ? [name]
        : routes.Values.Where(
                route => new[] { route.Id, route.ShortName, route.LongName }.Contains(name, StringComparer.OrdinalIgnoreCase))
            .Select(route => route.Id).ToList() is [_, ..] ids ? ids
        : throw new InputException(
            $"No route has the id or name {Spelling.Quote(name)}.",
            $"Choose from {Spelling.Some(routes.Values.Select(Label), 30)}.",
            table.Name);

    private sealed record Route(string Id, string ShortName, string LongName, int? Type)
    {
        /// <summary>Null for a bus, a coach, a trolleybus or a taxi. From 100 on, the types are the extended ones.</summary>
        public string? Mode => Type switch
        {
            null or 3 or 11 or (>= 200 and < 300) or (>= 700 and < 900) or 1500 or 1501 or (>= 1505 and <= 1507) => null,
            0 or 5 or (>= 900 and < 1000) => "tram",
            1 or 2 or 12 or (>= 100 and < 700) or 1503 => "rail",
            4 or (>= 1000 and < 1100) or (>= 1200 and < 1300) or 1502 => "water",
            6 or 7 or (>= 1300 and < 1500) => "cable",
            >= 1100 and < 1200 => "air",
            _ => $"route_type {Type}",
        };
    }
}
