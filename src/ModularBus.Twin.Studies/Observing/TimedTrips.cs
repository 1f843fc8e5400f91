using MathNet.Numerics.Statistics;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>Sets the running times of a record beside the minutes of the twin's links.</summary>
internal sealed class TimedTrips
{
    private readonly OrderedDictionary<(string From, string To), int> links = [];
    private readonly List<TimedTrip> trips = [];
    private readonly List<RecordedTrip> backwards = [];
    private readonly Dictionary<(string From, string To), double?> usual;

    /// <param name="network">Gives the links' minutes. Without it, each has its median time in the record's timetable.</param>
    public TimedTrips(IReadOnlyList<RecordedTrip> record, Network? network)
    {
        usual = record.SelectMany(trip => trip.Visits.Zip(trip.Visits.Skip(1)))
            .GroupBy(pair => (pair.First.Stop, pair.Second.Stop), pair => (double)pair.Second.DueIn - pair.First.DueOut)
            .ToDictionary(link => link.Key, link => network is null ? Math.Max(0, link.Median()) : SecondsOn(network, link.Key));
        foreach (var (day, recorded) in record.GroupBy(trip => trip.Date).Index())
        {
            foreach (var trip in recorded)
            {
                var timed = new TimedTrip(trip, day, [.. StretchesOf(trip.Visits)]);
                if (timed.Stretches.Any(stretch => stretch.Seconds < 0))
                {
                    backwards.Add(trip);
                }
                else if (timed.UsualSeconds > 0)
                {
                    trips.Add(timed);
                }
            }
        }
    }

    public IReadOnlyList<TimedTrip> All => trips;

    /// <summary>The trips that reach a stop before they leave the one before it, and so have no running time.</summary>
    public IReadOnlyList<RecordedTrip> Backwards => backwards;

    /// <summary>The pairs of stops between which the network has no way.</summary>
    public IEnumerable<(string From, string To)> Unknown => usual.Where(link => link.Value is null).Select(link => link.Key);

    public IReadOnlyList<(string From, string To)> Links => links.Keys;

    private static double? SecondsOn(Network network, (string From, string To) stops) =>
        network.FindStation(stops.From) is { } from && network.FindStation(stops.To) is { } to
            ? 60 * (network.FindLink(from, to)?.Minutes ?? network.FastestFrom(from).MinutesTo(to))
            : null;

    // A stay that the record does not time is part of a stretch, and so its timetabled length is part of the usual time.
    private IEnumerable<Stretch> StretchesOf(IReadOnlyList<StopVisit> visits)
    {
        var (start, left, seconds) = ("", (int?)null, (double?)0);
        foreach (var (index, visit) in visits.Index())
        {
            var stay = Math.Max(0, visit.DueOut - visit.DueIn);
            seconds += (index == 0 ? 0 : usual[(visits[index - 1].Stop, visit.Stop)]) + (visit.Arrived is null ? stay : 0);
            if ((visit.Arrived ?? visit.Departed) is not { } reached)
            {
                continue;
            }

            if (left is { } entry && seconds is { } known && (start != visit.Stop || known > 0))
            {
                links.TryAdd((start, visit.Stop), links.Count);
                yield return new Stretch(links[(start, visit.Stop)], entry, known, reached - entry);
            }

            (start, left, seconds) = (visit.Stop, visit.Departed ?? reached, visit.Departed is null ? stay : 0);
        }
    }
}
