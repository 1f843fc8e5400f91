namespace ModularBus.Twin.Planning;

/// <summary>Cuts a roster into pieces that threads can search side by side, and joins the pieces again.</summary>
internal static class Zoning
{
    /// <summary>The times that cut the requests into about equal stretches of the day. They differ from round to round.</summary>
    public static int[] Cuts(DayProblem problem, IReadOnlyList<int> requests, int zones, Dice dice) =>
    [
        .. Enumerable.Range(1, zones - 1)
            .Select(cut => (int)((cut + (0.6 * (dice.Uniform() - 0.5))) / zones * requests.Count))
            .Select(position => problem.Requests[requests[position]].MidSeconds),
    ];

    /// <summary>
    /// Cuts each tour at a node near each of these times. The piece before it must reach that node by the middle of its slack, and
    /// the piece after it starts no sooner, so that any two such pieces fit together.
    /// </summary>
    /// <param name="onlyWhenEmpty">Whether to cut only where nobody is aboard.</param>
    public static List<Node[]>[] ByTime(Roster roster, int[] cuts, bool onlyWhenEmpty, Dice dice)
    {
        List<Node[]>[] pieces = [.. Enumerable.Range(0, cuts.Length + 1).Select(_ => new List<Node[]>())];
        foreach (var tour in roster.Tours)
        {
            for (var (zone, from) = (0, 0); zone < pieces.Length; zone++)
            {
                var to = zone == cuts.Length ? tour.Length - 1 : Pin(tour, from, cuts[zone], onlyWhenEmpty, dice.OneIn(2));
                if (to > from)
                {
                    var piece = tour[from..(to + 1)];
                    piece[0].Opens = from == 0 ? piece[0].Opens : Middle(piece[0]);
                    piece[^1].Closes = to == tour.Length - 1 ? piece[^1].Closes : Middle(piece[^1]);
                    pieces[zone].Add(piece);
                }

                from = to;
            }
        }

        return pieces;
    }

    public static List<Node[]>[] ByModules(Roster roster, int zones, Dice dice)
    {
        var shuffled = roster.Tours.OrderBy(_ => dice.Uniform()).ToList();
        return [.. Enumerable.Range(0, zones).Select(zone => shuffled.Where((_, index) => index % zones == zone).ToList())];
    }

    /// <summary>Follows the pieces from each depot, and gives the nodes at which they were cut their own windows again.</summary>
    public static IEnumerable<Node[]> Join(IReadOnlyList<Node[]> pieces)
    {
        var startingAt = pieces.Where(piece => piece[0].Id != Node.None).ToDictionary(piece => piece[0].Id);
        foreach (var first in pieces.Where(piece => piece[0].Id == Node.None))
        {
            List<Node> tour = [.. first];
            while (tour[^1].Id != Node.None)
            {
                var piece = startingAt[tour[^1].Id];
                tour[^1] = tour[^1] with { Closes = piece[0].Closes };
                tour.AddRange(piece.AsSpan(1));
            }

            yield return [.. tour.Select(CoupledZones.Released)];
        }
    }

    /// <summary>Where running times are steady, the middles of all nodes make a timetable, as their earliest and latest times do.</summary>
    public static int Middle(in Node node) => node.Early + ((node.Late - node.Early) / 2);

    /// <param name="takeLater">Whether the earlier zone gets the gap in which the time falls.</param>
    private static int Pin(Node[] tour, int from, int seconds, bool onlyWhenEmpty, bool takeLater)
    {
        var pin = from;
        for (var position = from + 1; position < tour.Length; position++)
        {
            if (!onlyWhenEmpty || tour[position].Load == 0)
            {
                if (tour[position].Early >= seconds)
                {
                    return takeLater ? position : pin;
                }

                pin = position;
            }
        }

        return takeLater || pin == from ? pin : pin - 1;
    }
}
