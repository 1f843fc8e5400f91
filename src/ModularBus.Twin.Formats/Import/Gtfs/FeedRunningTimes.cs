namespace ModularBus.Twin.Formats;

/// <summary>Gathers how long trips take from each station to the next, and how long they stand.</summary>
/// <param name="straightKm">Between two stations; null where one has no coordinates.</param>
internal sealed class FeedRunningTimes(Func<int, int, double?> straightKm)
{
    private const int Day = 86_400;

    private readonly Dictionary<(int From, int To), Samples> links = [];
    private readonly Dictionary<double, double> dwells = [];

    /// <summary>How many times were earlier than the one before them, and so were taken as blank.</summary>
    public int Backwards { get; private set; }

    /// <summary>Whether any time was blank or equal to the one before it.</summary>
    public bool Interpolated { get; private set; }

    public int UsualDwellSeconds => (int)(Median(dwells) ?? 0);

    /// <summary>Each link with its median seconds and its median length, where any trip gives them.</summary>
    public IEnumerable<(int From, int To, double? Seconds, double? Km)> Links =>
        links.OrderBy(link => link.Key).Select(
            link => (link.Key.From, link.Key.To, Median(link.Value.Seconds), Median(link.Value.Km)));

    /// <param name="stationOf">The station of each stop.</param>
    /// <param name="unit">That of the trip's distances; null to leave them unused.</param>
    public void Add(FeedTrip trip, int[] stationOf, LengthUnit? unit)
    {
        var (calls, weight) = (AtStations(trip.Calls, stationOf), trip.Departures);
        var steps = new List<(Samples Samples, double Size)>();
        foreach (var (from, to) in calls.Zip(calls.Skip(1)))
        {
            if (!links.TryGetValue((from.Stop, to.Stop), out var samples))
            {
                links[(from.Stop, to.Stop)] = samples = new Samples(straightKm(from.Stop, to.Stop));
            }

            if (unit is { } known && to.Distance > from.Distance)
            {
                Count(samples.Km, Math.Round((double)to.Distance - from.Distance, 3) * known.InKm(), weight);
            }

            steps.Add((samples, Math.Max(0.001, samples.StraightKm ?? 0.5)));
        }

        foreach (var (first, last, seconds) in Spans(calls))
        {
            var size = steps[first..last].Sum(step => step.Size);
            steps[first..last].ForEach(
                step => Count(step.Samples.Seconds, Math.Max(1, Math.Round(seconds * step.Size / size)), weight));
            Interpolated |= last - first > 1;
        }

        foreach (var call in calls.Skip(1).SkipLast(1))
        {
            Count(dwells, call.Depart - call.Arrive, weight);
        }
    }

    private static void Count(Dictionary<double, double> counts, double value, double weight) =>
        counts[value] = counts.GetValueOrDefault(value) + weight;

    private static double? Median(Dictionary<double, double> counts) =>
        Measures.Quantile(counts.Select(count => (count.Key, count.Value)), 0.5);

    // The stretches over which time passes. A blank or an equal time ends none, and equal times at the end join the last.
    private static List<(int First, int Last, int Seconds)> Spans(List<FeedCall> calls)
    {
        var spans = new List<(int First, int Last, int Seconds)>();
        var first = calls.FindIndex(call => call.Depart >= 0);
        var (left, end) = (first < 0 ? 0 : calls[first].Depart, calls.FindLastIndex(call => call.Arrive >= 0));
        for (var index = first + 1; index <= end; index++)
        {
            if (calls[index].Arrive > left)
            {
                spans.Add((first, index, calls[index].Arrive - left));
                first = index;
            }

            left = Math.Max(left, calls[index].Depart);
        }

        if (spans.Count > 0)
        {
            spans[^1] = spans[^1] with { Last = end };
        }

        return spans;
    }

    // One call for each visit to a station, with times that never go back. Some feeds write 00:10 for 24:10.
    private List<FeedCall> AtStations(List<FeedCall> calls, int[] stationOf)
    {
        var (visits, latest) = (new List<FeedCall>(calls.Count), 0);
        int Onward(int time)
        {
            time = time >= 0 && time < latest - (Day / 2) ? time + Day : time;
            return time < latest ? -1 : latest = time;
        }

        foreach (var call in calls)
        {
            var (arrive, depart) = (Onward(call.Arrive), Onward(call.Depart));
            Backwards += call.Arrive >= 0 && Math.Min(arrive, depart) < 0 ? 1 : 0;
            var visit = call with { Stop = stationOf[call.Stop], Arrive = arrive < 0 ? depart : arrive, Depart = Math.Max(arrive, depart) };
            if (visits is [.., var before] && before.Stop == visit.Stop)
            {
                visits[^1] = before with { Arrive = before.Arrive < 0 ? visit.Arrive : before.Arrive, Depart = Math.Max(before.Depart, visit.Depart) };
            }
            else
            {
                visits.Add(visit);
            }
        }

        return visits;
    }

    private sealed record Samples(double? StraightKm)
    {
        public Dictionary<double, double> Seconds { get; } = [];

        public Dictionary<double, double> Km { get; } = [];
    }
}
