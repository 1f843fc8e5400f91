using ModularBus.Twin.Core;

namespace ModularBus.Twin.Tests;

/// <summary>
/// The least cost of a tiny day of two modules, by trying every way to serve each booking, every order of stops and every way of
/// coupling. Times are judged as a system of difference constraints. Riders' time costs nothing, and traffic is steady.
/// </summary>
internal sealed class DayBruteForce(Scenario scenario)
{
    private readonly FleetSettings fleet = scenario.Fleet;
    private readonly Promise[] promises = [.. scenario.Bookings.Select(booking => Promise.Of(scenario, new(scenario), booking))];
    private readonly int[] depots = [.. scenario.Fleet.Depots.Select(id => scenario.Network.FindStation(id).Value)];
    private double best = double.PositiveInfinity;

    public double Cost()
    {
        Assign(0, [], [], 0);
        return best;
    }

    private void Assign(int index, Leg[] one, Leg[] other, double cost)
    {
        if (index == scenario.Bookings.Count)
        {
            var seconds = Duties(other).ToList();
            foreach (var (first, second) in Duties(one).SelectMany(first => seconds.Select(second => (first, second))))
            {
                Couple(first, second, 0, 0, [], cost + CostOf(first) + CostOf(second));
            }

            return;
        }

        var booking = scenario.Bookings[index];
        var lost = booking.Riders * scenario.Costs.UnservedRider;
        var direct = new Leg(index, booking.Origin, booking.Destination);
        Assign(index + 1, [.. one, direct], other, cost);
        Assign(index + 1, one, [.. other, direct], cost);
        Assign(index + 1, one, other, cost + lost);
        var hubs = Enumerable.Range(0, scenario.Network.Stations.Count).Except([booking.Origin, booking.Destination]);
        foreach (var hub in scenario.Transfers.Offers == OfferKind.Advance ? hubs : [])
        {
            var fee = scenario.Transfers.Incentives.Min(level =>
                1 / (1 + Math.Exp(-scenario.Transfers.Constant - level)) is var accepts
                    ? (accepts * level * booking.Riders) + ((1 - accepts) * lost)
                    : 0);
            var (feeder, onward) = (direct with { To = hub }, direct with { From = hub });
            Assign(index + 1, [.. one, feeder], [.. other, onward], cost + fee);
            Assign(index + 1, [.. one, onward], [.. other, feeder], cost + fee);
        }
    }

    /// <summary>Every duty that makes these rides, as its stops and the links between them, and can be timed by itself.</summary>
    private IEnumerable<Step[]> Duties(Leg[] legs) => legs.Length == 0 ? [[]] :
        from order in Orders(legs, [])
        from start in depots
        from end in depots
        let duty = Drive([new Step(start, start, 0), .. order, new Step(end, end, 0)]).ToArray()
        where CanTime(duty, [], [])
        select duty;

    private IEnumerable<Step[]> Orders(Leg[] waiting, Leg[] aboard)
    {
        var parties = aboard.Select(leg => scenario.Bookings[leg.Booking]).ToList();
        var wheelchairs = parties.Sum(party => party.Wheelchairs);
        if (parties.Sum(party => party.Riders) + (wheelchairs * (fleet.SeatsPerWheelchair - 1)) > fleet.SeatsPerModule
            || wheelchairs > fleet.WheelchairPlaces)
        {
            return [];
        }

        return waiting.Length + aboard.Length == 0 ? [[]] : waiting
            .SelectMany(leg => Orders([.. waiting.Except([leg])], [.. aboard, leg]).Select(rest =>
                (Step[])[new(leg.From, leg.From, scenario.Bookings[leg.Booking].BoardingSeconds, leg.Booking, 1), .. rest]))
            .Concat(aboard.SelectMany(leg => Orders(waiting, [.. aboard.Except([leg])]).Select(rest =>
                (Step[])[new(leg.To, leg.To, scenario.Bookings[leg.Booking].AlightingSeconds, leg.Booking, -1), .. rest])));
    }

    private IEnumerable<Step> Drive(Step[] stops)
    {
        var aboard = 0;
        for (var index = 0; index < stops.Length; index++)
        {
            yield return stops[index];
            aboard += stops[index].Boards;
            var next = stops[Math.Min(index + 1, stops.Length - 1)].From;
            foreach (var link in scenario.Network.FastestFrom(stops[index].From).LinksTo(next))
            {
                var rate = aboard > 0 ? fleet.CostPerKm[0] : fleet.EmptyCostPerKm.Value;
                yield return new Step(link.From, link.To, (int)Math.Round(link.Minutes * 60), Km: link.Km, Cost: link.Km * rate);
            }
        }
    }

    private double CostOf(Step[] duty) => duty.Length == 0 ? 0 : fleet.CostPerModuleDay + duty.Sum(step => step.Cost);

    private void Couple(Step[] one, Step[] other, int fromOne, int fromOther, (int, int)[] joins, double cost)
    {
        var couples = fleet.CostPerKm.Count > 1;
        if ((couples || cost < best) && CanTime(one, other, joins))
        {
            best = Math.Min(best, cost);
            for (var first = fromOne; couples && first < one.Length; first++)
            {
                for (var second = fromOther; one[first].Km > 0 && second < other.Length; second++)
                {
                    if ((one[first].From, one[first].To) == (other[second].From, other[second].To))
                    {
                        var saved = one[first].Cost + other[second].Cost - (one[first].Km * fleet.CostPerKm[1]);
                        Couple(one, other, first + 1, second + 1, [.. joins, (first, one.Length + second)], cost - saved);
                    }
                }
            }
        }
    }

    /// <summary>Bellman and Ford's test. Each constraint says that one step starts at least some seconds after another.</summary>
    private bool CanTime(Step[] one, Step[] other, (int One, int Other)[] joins)
    {
        Step[] steps = [.. one, .. other];
        var (zero, after) = (steps.Length, new List<(int From, int To, int Seconds)>());
        void Between(int from, int to, int least, int? most) => after.AddRange((from, to, least), (to, from, -(most ?? 1_000_000)));
        foreach (var (first, count) in new[] { (0, one.Length), (one.Length, other.Length) }.Where(duty => duty.Item2 > 0))
        {
            after.AddRange(Enumerable.Range(first, count - 1).Select(step => (step, step + 1, steps[step].Seconds)));
            Between(first, first + count - 1, 0, (int?)(fleet.MaxDutyMinutes * 60));
        }

        Array.ForEach(joins, join => Between(join.One, join.Other, 0, 0));
        foreach (var (index, booking) in scenario.Bookings.Index())
        {
            int Find(int boards, Func<int, bool> station) =>
                Array.FindIndex(steps, step => step.Booking == index && step.Boards == boards && station(step.From));
            var (boards, alights) = (Find(1, at => at == booking.Origin), Find(-1, at => at == booking.Destination));
            var (leaves, joinsOn) = (Find(-1, at => at != booking.Destination), Find(1, at => at != booking.Origin));
            (int, int, int, int?)[] limits =
            [
                (zero, boards, promises[index].BoardFrom, promises[index].BoardBy),
                (zero, alights, promises[index].ArriveFrom, promises[index].ArriveBy),
                (boards, alights, 0, (int?)(booking.MaxRideMinutes * 60) + booking.BoardingSeconds),
                (leaves, joinsOn, 60, 600),
            ];
            foreach (var (from, to, least, most) in limits.Where(limit => limit.Item1 >= 0 && limit.Item2 >= 0))
            {
                Between(from, to, least, most);
            }
        }

        var times = new long[steps.Length + 1];
        for (var pass = 0; pass <= times.Length; pass++)
        {
            var moved = false;
            foreach (var (from, to, seconds) in after.Where(rule => times[rule.To] < times[rule.From] + rule.Seconds))
            {
                (times[to], moved) = (times[from] + seconds, true);
            }

            if (!moved)
            {
                return true;
            }
        }

        return false;
    }

    private sealed record Leg(int Booking, int From, int To);

    /// <param name="Boards">1 for boarding, and -1 for alighting.</param>
    private sealed record Step(int From, int To, int Seconds, int Booking = -1, int Boards = 0, double Km = 0, double Cost = 0);
}
