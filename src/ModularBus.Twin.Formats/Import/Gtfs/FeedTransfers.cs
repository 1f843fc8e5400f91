using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>
/// What <c>transfers.txt</c> asks of changes between the trips taken. A plan's riders change within one station, and between
/// routes of its own, so only rules within a station apply.
/// </summary>
/// <param name="Forbidden">The stations where no change is possible.</param>
/// <param name="Seconds">The longest time that a change needs, for each station that states one.</param>
internal sealed record FeedTransfers(HashSet<int> Forbidden, Dictionary<int, int> Seconds)
{
    private const int NeedsTime = 2;
    private const int NotPossible = 3;
    private const int LastType = 5;

    // A change that takes longer than a scenario can state is as good as none.
    private const int LongestSeconds = 240 * 60;

    private static readonly Field FromStop = new("from_stop_id");
    private static readonly Field ToStop = new("to_stop_id");
    private static readonly Field[] Routes = [new("from_route_id"), new("to_route_id")];
    private static readonly Field[] Trips = [new("from_trip_id"), new("to_trip_id")];
    private static readonly Field Type = new("transfer_type", Required: true);
    private static readonly Field Time = new("min_transfer_time");

    /// <param name="stationOf">The station of each stop that the trips call at and of each parent of one; otherwise -1.</param>
    public static FeedTransfers Read(Feed feed, FeedStops stops, List<FeedTrip> trips, int[] stationOf)
    {
        var rules = new FeedTransfers([], []);
        Field[] key = [FromStop, ToStop, .. Routes, .. Trips];
        if (feed.Optional("transfers", [.. key, Type, Time]) is not { } table)
        {
            return rules;
        }

        var (routeIds, tripIds) = (trips.Select(trip => trip.Route).ToHashSet(), trips.Select(trip => trip.Id).ToHashSet());
        var (strays, walks, narrow, untimed) = (new LeftOut(), new LeftOut(), new LeftOut(), new LeftOut());
        foreach (var row in table.UniqueBy(key))
        {
            bool Names(Field[] fields, HashSet<string> taken) =>
                Array.TrueForAll(fields, field => table[row, field] is var id && (id.Length == 0 || taken.Contains(id)));

            // Types 4 and 5 are about staying on a vehicle from one trip to its next, which no plan asks of a rider.
            var (type, seconds) = (table.Whole(row, Type, most: LastType) ?? 0, table.Whole(row, Time));
            if (type > NotPossible || !Names(Routes, routeIds) || !Names(Trips, tripIds))
            {
                continue;
            }

            var (from, to) = (stops.IndexOf(table[row, FromStop]), stops.IndexOf(table[row, ToStop]));
            if (from < 0 || to < 0)
            {
                strays.Add(row.Line);
            }
            else if (stationOf[from] is >= 0 and var station && stationOf[to] >= 0)
            {
                var unused = station != stationOf[to] ? type == NotPossible ? null : walks
                    : type == NotPossible && Routes.Concat(Trips).Any(field => table[row, field].Length > 0) ? narrow
                    : type == NeedsTime && seconds is null ? untimed
                    : null;
                unused?.Add(row.Line);
                if (unused is null && station == stationOf[to])
                {
                    rules.Add(station, type, seconds);
                }
            }
        }

        table.Note(strays, "row", "whose stop the feed lacks");
        table.Note(walks, "walk", "between two stations, since riders change only within one");
        table.Note(narrow, "ban", "on changing between particular routes or trips, since a plan has routes of its own");
        table.Note(untimed, "row", "of type 2 with no min_transfer_time");
        return rules;
    }

    /// <summary>Tells where changes are forbidden, and proposes a time to change that is enough at every other station.</summary>
    public void Propose(ScenarioDraft draft, IReadOnlyList<Station> stations, Notes notes)
    {
        const string Key = "transfers.minTransferMinutes";
        string Named(IEnumerable<int> some) =>
            Spelling.Some(some.Order().Select(station => Spelling.Quote(stations[station].Id)));
        if (Forbidden.Count > 0)
        {
            notes.Add($"Nobody may change at {Named(Forbidden)}, where transfers.txt forbids a change. See stations.csv.");
        }

        var open = Seconds.Where(rule => stations[rule.Key].AllowsTransfers).ToList();
        var longest = open.Select(rule => rule.Value).DefaultIfEmpty().Max();
        if (longest <= new TransferSettings().MinTransferMinutes * 60 && !(draft.Has(Key) && longest > 0))
        {
            return;
        }

        var asked = $"transfers.txt asks for {longest} seconds to change at "
            + Named(open.Where(rule => rule.Value == longest).Select(rule => rule.Key));
        notes.Add(draft.Has(Key)
            ? $"{asked}. The {Key} that you gave is kept."
            : $"{asked}, and for no more elsewhere. A scenario has one such time, so it holds at all stations ({Key}).");
        draft.Propose(Key, Math.Round(longest / 60.0, 3), "The longest that the feed's transfers.txt asks for within a station.");
    }

    private void Add(int station, int type, int? seconds)
    {
        if (type == NotPossible || seconds > LongestSeconds)
        {
            Forbidden.Add(station);
        }
        else if (seconds is { } needed)
        {
            Seconds[station] = Math.Max(needed, Seconds.GetValueOrDefault(station));
        }
    }
}
