using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>
/// Chooses where an idle module waits. The last hour's bookings stand for the next, and a module moves to where it would have
/// reached those that no idle module could have. With long notice every place is as good as any other, and it stays.
/// </summary>
internal sealed class WaitingPlaces(LiveDay day)
{
    private const int LookBackSeconds = 3600;
    private const int MostRemembered = 40;

    // The share of the last hour's bookings that is expected while it stands there, and that no busy module would take.
    private const double ShareExpected = 0.25;

    private readonly Places places = day.Problem.Places;
    private readonly DutyTiming timing = new(day.Problem);

    /// <summary>Null where it stays.</summary>
    public int? For(int tour)
    {
        var (module, start) = (day.State.Modules[tour], day.StartOf(tour));
        if (!day.Shared.Replans || start.Early >= day.Shared.OpenUntilSeconds || module.Last is not { Kind: OrderKind.Alight })
        {
            return null;
        }

        int[] others =
        [
            .. from other in Enumerable.Range(0, day.Bench.TourCount)
               where other != tour && day.State.Modules[other].Station is not null && !day.IdsOf(other).Any()
               select day.StartOf(other).Place,
        ];
        var missed = Recent().Where(asked => !others.Any(place => Reaches(place, asked))).ToList();
        double Worth(int place) => (ShareExpected * missed.Where(asked => Reaches(place, asked)).Sum(asked => asked.Penalty))
            - (places.From[start.Place][place].Km * day.Problem.EmptyCostPerKm);
        var best = missed.Where(asked => !Reaches(start.Place, asked)).Select(asked => asked.Place).Prepend(start.Place).MaxBy(Worth);
        return best != start.Place && Allows(tour, best) ? best : null;
    }

    private bool Reaches(int place, Asked asked) => places.From[place][asked.Place].Seconds <= asked.NoticeSeconds;

    private IEnumerable<Asked> Recent() =>
        day.Recent.TakeLast(MostRemembered).Where(asked => asked.Seconds >= day.Now - LookBackSeconds);

    private bool Allows(int tour, int place)
    {
        var (start, end) = (day.StartOf(tour), day.Nodes[day.Bench.Tours[tour].End]);
        var (there, home) = (places.From[start.Place][place], places.From[place][Places.AnyDepot]);
        var arrives = places.Arrival(start.Early, there.Seconds);
        List<Node> nodes =
        [
            start with { Gap = there },
            new Node { Id = Node.None, Place = place, Early = arrives, Closes = end.Late, Late = end.Late, Gap = home },
            end with { Early = places.Arrival(arrives, home.Seconds) },
        ];
        return nodes[^1].Early <= end.Late && timing.Complete(nodes, day.Bench.Tours[tour].SoFar) is not null && nodes.Count == 3;
    }
}

/// <summary>A booking as a sign of where others will come.</summary>
/// <param name="NoticeSeconds">From when it was made until its party could board at the latest.</param>
internal readonly record struct Asked(int Seconds, int Place, int NoticeSeconds, double Penalty);
