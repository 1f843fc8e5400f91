using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>The network that some trips of a feed run on.</summary>
/// <param name="OtherNames">The ids, codes and names of platforms, each with its station's id.</param>
/// <param name="Calls">How often trips call at each station.</param>
internal sealed record FeedNetwork(
    Network Network, List<(string Alias, string Station)> OtherNames, double[] Calls, int DwellSeconds, FeedTransfers Transfers)
{
    private const double UsualKmh = 20;

    /// <param name="offRoad">Trips that give no links. Their stations stay, so that riders there count as not served.</param>
    public static FeedNetwork Of(Feed feed, FeedStops stops, List<FeedTrip> trips, List<FeedTrip> offRoad, GtfsOptions options)
    {
        var merged = stops.Stations(
            options.MergeMetres,
            trips.Concat(offRoad).SelectMany(trip => trip.Calls.Zip(trip.Calls.Skip(1), (one, next) => (one.Stop, next.Stop)))
                .ToHashSet());
        var called = trips.SelectMany(trip => trip.Calls).Select(call => call.Stop).ToHashSet();
        var served = called.Select(stop => merged[stop].Id).Distinct().Count();
        var byId = called.Union(offRoad.SelectMany(trip => trip.Calls).Select(call => call.Stop))
            .Select(stop => merged[stop]).Distinct().ToDictionary(station => station.Id);
        if (byId.Count > Limits.Stations)
        {
            throw new InputException(
                $"The trips call at {byId.Count:N0} stations, and the limit is {Limits.Stations:N0}.",
                "Choose some routes with --routes.",
                feed.Path);
        }

        var stations = NetworkReader.InNaturalOrder(byId.Keys).Select(id => byId[id]).ToList();
        var index = stations.Index().ToDictionary(station => station.Item.Id, station => station.Index);
        var stationOf = Array.ConvertAll(merged, station => index.GetValueOrDefault(station.Id, -1));
        double? Straight(int from, int to) =>
            (stations[from].Position, stations[to].Position) is ({ } one, { } other) ? Measures.Distance(one, other) : null;

        var (times, calls) = (new FeedRunningTimes(Straight), new double[stations.Count]);
        var units = new FeedUnits(stops, trips, options.LengthUnit, feed.Notes);
        foreach (var trip in trips)
        {
            var departures = trip.Departures;
            times.Add(trip, stationOf, units.Of(trip));
            trip.Calls.ForEach(call => calls[stationOf[call.Stop]] += departures);
        }

        feed.Notes.Add($"{Spelling.Count(trips.Count, "trip")} of "
            + $"{Spelling.Count(trips.DistinctBy(trip => trip.Route).Count(), "route")} call at "
            + $"{Spelling.Count(called.Count, "stop")}"
            + (called.Count == served ? "." : $", which form {Spelling.Count(served, "station")}: "
            + $"those with one parent_station are merged, and so are those with one name within {options.MergeMetres:0} m "
            + "(--merge-metres)."));
        feed.Notes.AddIf(options is { Streets: null, Times: null }, "A link's minutes are the median over the trips that run it."
            + (times.Interpolated ? " Across blank and equal times, they are shared out by distance." : "")
            + (times.Backwards > 0 ? $" Taken as blank: {Spelling.Count(times.Backwards, "time")} earlier than the "
            + "one before." : ""));
        var links = Links(feed, times, Straight, options);
        var parents = called.Select(stop => stops[stop].Parent).ToHashSet();
        var transfers = FeedTransfers.Read(
            feed,
            stops,
            trips,
            [.. stationOf.Select((station, stop) => called.Contains(stop) || parents.Contains(stops[stop].Id) ? station : -1)]);
        var ruled = FeedAccess.Apply(stations, trips, stationOf, feed.Notes)
            .Select((station, at) => station with { ForbidsTransfers = transfers.Forbidden.Contains(at) });
        return links.Count == 0
            ? throw new InputException(
                "Every trip stays within one station, so there are no links.",
                "Choose other routes, or try --merge-metres 0.",
                feed.Path)
            : new FeedNetwork(
                new Network([.. ruled], links), Names(stops, merged, index), calls, times.UsualDwellSeconds, transfers);
    }

    private static List<Link> Links(Feed feed, FeedRunningTimes times, Func<int, int, double?> straight, GtfsOptions options)
    {
        var found = times.Links.ToList();
        var roads = found.ConvertAll(link =>
            (link.From, link.To, Km: link.Km ?? (straight(link.From, link.To) * options.Detour), Minutes: link.Seconds / 60));
        var kmPerMinute = Measures.Median(roads.Select(road => road.Km / road.Minutes).OfType<double>().Where(speed => speed > 0))
            ?? UsualKmh / 60;
        var measured = found.Count(link => link.Km is not null);
        var guessed = roads.Count(road => road.Km is null || road.Minutes is null);
        Note(measured < roads.Count, $"{(measured == 0 ? "Lengths" : "Other lengths")} are straight lines times "
            + $"{options.Detour} (--detour).");
        Note(guessed > 0, $"For {Spelling.Count(guessed, "link")} with no times or no coordinates, "
            + $"the speed is taken as {kmPerMinute * 60:0} km/h.");

        var links = roads.ToDictionary(road => (road.From, road.To), road =>
        {
            var km = road.Km ?? road.Minutes * kmPerMinute ?? throw new InputException(
                "Some consecutive stops have neither times nor coordinates.", "Give stops.txt its stop_lat and stop_lon.",
                feed.Path);
            return NetworkTables.Rounded(road.From, road.To, km, road.Minutes ?? km / kmPerMinute);
        });
        var oneWay = links.Values.Where(link => !links.ContainsKey((link.To, link.From))).ToList();
        Note(
            oneWay.Count > 0 && !options.TwoWay,
            $"Trips run {Spelling.Count(oneWay.Count, "link")} in one direction only. To let buses run them both ways, "
                + "add --two-way.");
        return [.. links.Values.Concat(options.TwoWay ? oneWay.Select(link => link with { From = link.To, To = link.From }) : [])
            .OrderBy(link => (link.From, link.To))];

        void Note(bool applies, string note)
        {
            if (applies && options is { Streets: null, Times: null })
            {
                feed.Notes.Add(note);
            }
        }
    }

    // A code or a name counts only where it leads to one station. If it is also the id of a stop in the network, the reader
    // of the demand tells the two apart.
    private static List<(string Alias, string Station)> Names(FeedStops stops, Station[] merged, Dictionary<string, int> kept)
    {
        var all = Enumerable.Range(0, stops.Count).Select(stop => (Stop: stops[stop], Station: merged[stop])).ToList();
        var labels = all.SelectMany(
            pair => new[] { pair.Stop.Code, pair.Stop.Name }, (pair, label) => (Label: label, pair.Station))
            .Where(pair => pair.Label.Length > 0 && kept.ContainsKey(pair.Station.Id))
            .Where(pair => stops.IndexOf(pair.Label) is var other && (other < 0 || kept.ContainsKey(merged[other].Id)))
            .Distinct().GroupBy(pair => pair.Label).Where(group => group.Count() == 1).Select(group => group.First())
            .Where(pair => pair.Label != pair.Station.Name);
        return
        [
            .. all.Where(pair => kept.ContainsKey(pair.Station.Id)).Select(pair => (Label: pair.Stop.Id, pair.Station))
                .Concat(labels)
                .Where(pair => pair.Label != pair.Station.Id).Select(pair => (pair.Label, pair.Station.Id)),
        ];
    }
}
