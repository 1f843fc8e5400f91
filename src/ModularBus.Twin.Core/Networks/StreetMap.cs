namespace ModularBus.Twin.Core;

/// <summary>A stretch of street in one direction. Streets join where their numbers do, so a banned turn has no join.</summary>
/// <param name="Line">Its course, as an encoded polyline with six decimals.</param>
public readonly record struct Street(int From, int To, double Minutes, string Line);

/// <summary>Where a station lies on the streets.</summary>
/// <param name="Joins">Buses leave from the first, and arrive at any.</param>
public sealed record StreetStop(int Station, IReadOnlyList<int> Joins);

/// <summary>
/// The streets that the fastest ways between stations take. They are only drawn: times and lengths are those of the links.
/// A way is found again when it is wanted, since all ways together would be hundreds of times larger.
/// </summary>
/// <param name="credit">What every map and export of the streets must say.</param>
/// <param name="streets">The busiest first. Their ends are numbered from 0, without large gaps.</param>
public sealed class StreetMap(string credit, IReadOnlyList<Street> streets, IReadOnlyList<StreetStop> stops)
{
    private readonly Lazy<int[][]> leaving = new(() =>
    {
        var byStart = Enumerable.Range(0, streets.Count).ToLookup(street => streets[street].From);
        var joins = streets.Select(street => Math.Max(street.From, street.To)).Concat(stops.SelectMany(stop => stop.Joins));
        return [.. Enumerable.Range(0, joins.DefaultIfEmpty().Max() + 1).Select(join => byStart[join].ToArray())];
    });

    public string Credit => credit;

    public IReadOnlyList<Street> Streets => streets;

    public IReadOnlyList<StreetStop> Stops => stops;

    /// <summary>The streets from one station to another, in order, for each pair that streets join.</summary>
    internal Dictionary<(int From, int To), int[]> Between(IEnumerable<(int From, int To)> pairs)
    {
        var joins = stops.ToDictionary(stop => stop.Station, stop => stop.Joins);
        var ways = new Dictionary<(int From, int To), int[]>();
        var (minutes, last) = (new double[leaving.Value.Length], new int[leaving.Value.Length]);
        foreach (var origin in pairs.Where(pair => joins.ContainsKey(pair.From) && joins.ContainsKey(pair.To)).Distinct()
            .GroupBy(pair => pair.From, pair => pair.To))
        {
            var (wanted, left) = (origin.SelectMany(to => joins[to], (to, join) => (to, join)).ToLookup(end => end.join), origin.Count());
            foreach (var (to, join) in NearestFirst(joins[origin.Key][0], minutes, last).SelectMany(join => wanted[join]))
            {
                if (ways.TryAdd((origin.Key, to), WayTo(join, last)) && --left == 0)
                {
                    break;
                }
            }
        }

        return ways;
    }

    /// <summary>The points along streets that follow each other.</summary>
    internal List<Position> LineOf(IEnumerable<int> way) =>
        [.. way.SelectMany((street, index) => Polyline.Decode(streets[street].Line).Skip(index == 0 ? 0 : 1))];

    private IEnumerable<int> NearestFirst(int start, double[] minutes, int[] last)
    {
        Array.Fill(minutes, double.PositiveInfinity);
        (minutes[start], last[start]) = (0, -1);
        var frontier = new PriorityQueue<int, double>([(start, 0)]);
        while (frontier.TryDequeue(out var join, out var reached))
        {
            if (reached > minutes[join])
            {
                continue;
            }

            yield return join;
            foreach (var next in leaving.Value[join])
            {
                if (streets[next] is var street && reached + street.Minutes < minutes[street.To])
                {
                    (minutes[street.To], last[street.To]) = (reached + street.Minutes, next);
                    frontier.Enqueue(street.To, minutes[street.To]);
                }
            }
        }
    }

    private int[] WayTo(int join, int[] last)
    {
        var way = new Stack<int>();
        for (; last[join] >= 0; join = streets[last[join]].From)
        {
            way.Push(last[join]);
        }

        return [.. way];
    }
}
