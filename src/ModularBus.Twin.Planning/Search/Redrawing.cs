using System.Numerics;
using System.Runtime.InteropServices;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>
/// Chooses new routes for a few buses together, from all the routes that there are. Each bus in turn draws a route that suits
/// the riders whom the others leave to it, as if it had seats for all and made every connection. Small edits reach such a set of
/// routes only by way of far dearer ones.
/// </summary>
internal sealed class Redrawing(SlotProblem problem, SearchState state, RouteTable table, Dice dice)
{
    // Routes this many temperatures below the best are never drawn.
    private const double Reach = 5;

    // Riders who already have this share of what they could save have no say.
    private const double NearlyAll = 0.95;

    // Temperatures, in unserved riders.
    private const double Heat = 0.15;
    private const double BoldHeat = 0.6;

    // A transfer counts for less than it would save, since the timetable may not make it.
    private const double TransferWorth = 0.8;

    private readonly List<Wish> wishes = [];
    private readonly BusState[] trial = [.. state.Buses.Select(_ => new BusState(problem))];
    private readonly BusSets calling = new(problem.Roads.StationCount, problem.BusCount);
    private readonly short[] scores = new short[table.Width];

    /// <summary>The route that a bus has drawn; null where none pays.</summary>
    public Route? RouteOf(int bus) => trial[bus].Working?.Route;

    public void Draw(ReadOnlySpan<int> buses)
    {
        for (var bus = 0; bus < trial.Length; bus++)
        {
            Try(bus, buses.Contains(bus) ? null : state.Buses[bus].Working);
        }

        // The first of several draws boldly, and gets a second turn once the others have answered.
        var turns = buses.Length == 1 ? 1 : buses.Length + 1;
        ListWishes(buses);
        for (var turn = 0; turn < turns; turn++)
        {
            var bus = buses[turn % buses.Length];
            var modules = state.Buses[bus].Working?.Modules ?? 1;
            Try(bus, null);
            table.Empty[modules].CopyTo(scores, 0);
            foreach (ref readonly var wish in CollectionsMarshal.AsSpan(wishes))
            {
                Score(wish, buses);
            }

            var route = Pick((turn == 0 && turns > 1 ? BoldHeat : Heat) * RouteTable.UnitsInRider);
            Try(bus, route is null ? null : new Working(route, modules, null));
        }
    }

    private static Span<Vector<short>> Vectors(short[] row) => MemoryMarshal.Cast<short, Vector<short>>(row.AsSpan());

    private void Try(int bus, Working? working)
    {
        if (trial[bus].Working?.Route == working?.Route)
        {
            return;
        }

        if (trial[bus].Working is { } before)
        {
            calling.Toggle(bus, before.Route);
        }

        trial[bus].Assign(working);
        if (working is not null)
        {
            calling.Toggle(bus, working.Route);
        }
    }

    private void ListWishes(ReadOnlySpan<int> buses)
    {
        wishes.Clear();
        state.Work += 2 * problem.Groups.Length;
        for (var group = 0; group < problem.Groups.Length; group++)
        {
            var (origin, destination, _) = problem.Groups[group];
            var (seatless, most) = (state.Unserved[group], problem.MostSaving[group]);
            foreach (var party in state.PartiesOf[group])
            {
                if (buses.Contains(party.Bus) || buses.Contains(party.OnwardBus))
                {
                    seatless += party.Riders;
                }
                else if (party.Saving < party.Riders * most * NearlyAll)
                {
                    wishes.Add(new Wish(group, party.Riders, party.Saving / party.Riders));
                }
            }

            var floor = 0.0;
            foreach (var index in state.Calling.At(origin, destination))
            {
                var bus = state.Buses[index];
                var (board, alight) = (bus.StopAt[origin], bus.StopAt[destination]);
                if (board < alight && !buses.Contains(index) && Math.Min(seatless, bus.Room(board, alight)) is > 0 and var seated)
                {
                    (seatless, floor) = (seatless - seated, problem.UnservedCost - bus.RideCost(board, alight));
                    if (floor < most * NearlyAll)
                    {
                        wishes.Add(new Wish(group, seated, floor));
                    }
                }
            }

            if (seatless > 0)
            {
                wishes.Add(new Wish(group, Math.Min(seatless, problem.MostSeats), 0));
            }
        }
    }

    private void Score(in Wish wish, ReadOnlySpan<int> buses)
    {
        var (origin, destination, _) = problem.Groups[wish.Group];
        var (floor, most) = (wish.Floor, problem.MostSaving[wish.Group]);
        state.Work++;
        foreach (var index in buses)
        {
            var (board, alight) = (trial[index].StopAt[origin], trial[index].StopAt[destination]);
            floor = board >= 0 && board < alight ? Math.Max(floor, problem.UnservedCost - trial[index].RideCost(board, alight)) : floor;
        }

        if (floor >= most * NearlyAll)
        {
            return;
        }

        var (feeding, onward) = ((Row: table.Nothing, Loss: 0.0), (Row: table.Nothing, Loss: 0.0));
        if (floor == 0 && problem.Offers == OfferKind.Advance)
        {
            var loss = most - (TransferWorth * problem.BestAdvanceSaving(problem.Willingness.At(0, origin), problem.UnservedCost - most));
            floor = Math.Max(0, problem.UnservedCost - RideWithChange(origin, destination) - loss);
            if (floor == 0)
            {
                var (before, after) = (Handover(origin, destination, toward: -1), Handover(destination, origin, toward: 1));
                feeding = before.Station < 0 ? feeding : (table.Savings(origin, before.Station), before.Ride + loss);
                onward = after.Station < 0 ? onward : (table.Savings(after.Station, destination), after.Ride + loss);
            }
        }

        var riders = new Vector<short>((short)Math.Min(wish.Riders, short.MaxValue / RouteTable.UnitsInRider));
        var sums = Vectors(scores);
        var direct = Vectors(table.Savings(origin, destination))[..sums.Length];
        if (feeding.Row == onward.Row)
        {
            var least = new Vector<short>(table.Units(floor));
            state.Work += 2 + (table.Width / 256);
            for (var index = 0; index < sums.Length; index++)
            {
                sums[index] = Vector.AddSaturate(sums[index], riders * Vector.Max(direct[index] - least, Vector<short>.Zero));
            }

            return;
        }

        var first = Vectors(feeding.Row)[..sums.Length];
        var second = Vectors(onward.Row)[..sums.Length];
        var (firstLoss, secondLoss) = (new Vector<short>(table.Units(feeding.Loss)), new Vector<short>(table.Units(onward.Loss)));
        state.Work += table.Width / 128;
        for (var index = 0; index < sums.Length; index++)
        {
            var best = Vector.Max(direct[index], Vector.Max(first[index] - firstLoss, second[index] - secondLoss));
            sums[index] = Vector.AddSaturate(sums[index], riders * best);
        }
    }

    /// <summary>The least cost of riding two of the trial's buses; infinite where none meet.</summary>
    private double RideWithChange(int origin, int destination)
    {
        var least = double.PositiveInfinity;
        foreach (var first in calling.At(origin, origin))
        {
            foreach (var second in calling.At(destination, destination))
            {
                var (feeder, onward) = (trial[first], trial[second]);
                var (board, end) = (feeder.StopAt[origin], onward.StopAt[destination]);
                state.Work++;
                for (var stop = board + 1; stop < feeder.Calls.Length && first != second; stop++)
                {
                    var change = onward.StopAt[feeder.Calls[stop].Station];
                    if (change >= 0 && change < end && problem.Roads.AllowsTransfers[feeder.Calls[stop].Station])
                    {
                        least = Math.Min(least, feeder.RideCost(board, stop) + onward.RideCost(change, end));
                        break;
                    }
                }
            }
        }

        return least;
    }

    /// <summary>
    /// Where a new route would best meet a bus that calls at one end of a trip, and the cost of the ride on that bus.
    /// </summary>
    /// <param name="toward">-1 to look before that end, and 1 after it.</param>
    private (int Station, double Ride) Handover(int open, int served, int toward)
    {
        var (best, least) = ((-1, 0.0), double.PositiveInfinity);
        foreach (var index in calling.At(served, served))
        {
            var (bus, end) = (trial[index], trial[index].StopAt[served]);
            state.Work += 2;
            for (var stop = end + toward; stop >= 0 && stop < bus.Calls.Length; stop += toward)
            {
                var (station, ride) = (bus.Calls[stop].Station, toward * bus.RideCost(end, stop));
                var rest = toward < 0 ? table.LeastRide(open, station) : table.LeastRide(station, open);

                // The less that is asked of the new route, the more routes will do.
                if (station != open && problem.Roads.AllowsTransfers[station] && ride + (2 * rest) < least)
                {
                    (best, least) = ((station, ride), ride + (2 * rest));
                }
            }
        }

        return best;
    }

    /// <summary>A route at random, the likelier the higher its score.</summary>
    private Route? Pick(double temperature)
    {
        var sums = Vectors(scores);
        var highest = Vector<short>.Zero;
        foreach (var sum in sums)
        {
            highest = Vector.Max(highest, sum);
        }

        var top = 0;
        for (var lane = 0; lane < Vector<short>.Count; lane++)
        {
            top = Math.Max(top, highest[lane]);
        }

        var least = (short)Math.Max(0, top - 1 - (Reach * temperature));
        var (chosen, total) = ((Route?)null, 0.0);
        for (var from = 0; scores.AsSpan(from).IndexOfAnyInRange((short)(least + 1), short.MaxValue) is >= 0 and var skipped;)
        {
            from += skipped + 1;
            var weight = Math.Exp((scores[from - 1] - top) / temperature);
            total += weight;
            chosen = dice.Uniform() * total <= weight ? table.Routes[from - 1] : chosen;
            state.Work += 2;
        }

        state.Work += table.Width / 96;
        return chosen;
    }

    /// <summary>Riders of a group who would gain from a new route.</summary>
    /// <param name="Floor">What each saves without it.</param>
    private readonly record struct Wish(int Group, int Riders, double Floor);
}
