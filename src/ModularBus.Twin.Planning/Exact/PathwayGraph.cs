using System.Runtime.InteropServices;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>One bus of a fleet under study.</summary>
/// <param name="StopAt">By station, its place on the route or -1.</param>
/// <param name="FirstStop">Where its stops begin when those of all the fleet's buses are numbered in a row.</param>
/// <param name="Number">Whose draws it has, or -1 while it may have any bus's.</param>
internal readonly record struct FleetBus(Route Route, int[] StopAt, int FirstStop, int Number);

/// <summary>Alternatives, as a range of <see cref="PathwayGraph.Options"/>.</summary>
internal readonly record struct StretchSet(int First, int Count);

/// <summary>A stretch between two of the fleet's stops, and what follows it.</summary>
/// <param name="Saving">What it adds to a rider's saving, before seat prices.</param>
/// <param name="Next">The stretch that follows for those who are not asked, or do not agree, to change.</param>
/// <param name="Shares">By level, the most who may take one of the <paramref name="Changes"/> instead.</param>
internal readonly record struct Stretch(
    int From, int To, double Saving, int Next, StretchSet Changes = default, double[]? Shares = null);

/// <summary>
/// All pathways on a fleet, as stretches that refer only to earlier ones. It errs only in the riders' favour: each may have the
/// incentive level that suits them best, and connections are timed one by one. It is built again, in place, for each fleet.
/// </summary>
internal sealed class PathwayGraph(SlotProblem problem)
{
    public const int Arrived = 0;
    public const int Stranded = 1;

    // Beyond this many changes on board, a rider is taken to arrive by the fastest path without needing a seat.
    private const int ChangesFollowed = 2;

    private readonly List<Stretch> stretches = [];
    private readonly List<int> options = [];
    private readonly Dictionary<(int Riders, int Number, int Station), double[]> shares = [];
    private readonly bool anyCertain = problem.Offers == OfferKind.Onboard
        && problem.Willingness.IsCertain(problem.Willingness.Ceiling());
    private FleetBus[] buses = [];
    private int[] known = [];

    public ReadOnlySpan<Stretch> Stretches => CollectionsMarshal.AsSpan(stretches);

    public ReadOnlySpan<int> Options => CollectionsMarshal.AsSpan(options);

    /// <summary>For each group that has a pathway, its riders and its first stretches.</summary>
    public List<(int Riders, StretchSet Stretches)> Groups { get; } = [];

    public void Build(FleetBus[] fleet)
    {
        buses = fleet;
        stretches.Clear();
        options.Clear();
        Groups.Clear();
        stretches.Add(default);
        stretches.Add(default);
        var places = (fleet[^1].FirstStop + fleet[^1].Route.Calls.Length) * (ChangesFollowed + 1);
        known = known.Length < places ? new int[places] : known;
        foreach (var group in problem.Groups)
        {
            var first = problem.Offers == OfferKind.Onboard ? BoardAny(group, places) : BookAny(group);
            if (first.Count > 0)
            {
                Groups.Add((group.Riders, first));
            }
        }
    }

    private int Add(Stretch stretch)
    {
        stretches.Add(stretch);
        return stretches.Count - 1;
    }

    private StretchSet Add(ReadOnlySpan<int> alternatives)
    {
        options.AddRange(alternatives);
        return new StretchSet(options.Count - alternatives.Length, alternatives.Length);
    }

    private double[] Willingness(int number, int station) =>
        number < 0 ? problem.Willingness.HighestAt(station) : problem.Willingness.At(number, station);

    /// <summary>Direct rides, and transfers offered in advance.</summary>
    private StretchSet BookAny(RiderGroup group)
    {
        var first = options.Count;
        for (var index = 0; index < buses.Length; index++)
        {
            var (route, stopAt, offset, _) = buses[index];
            var (board, end) = (stopAt[group.Origin], stopAt[group.Destination]);
            if (board >= 0 && end > board)
            {
                options.Add(
                    Add(new Stretch(offset + board, offset + end, problem.UnservedCost - route.RideCost(board, end), Arrived)));
            }

            for (var other = 0; board >= 0 && problem.Offers == OfferKind.Advance && other < buses.Length; other++)
            {
                if (other != index && buses[other].StopAt[group.Destination] > 0)
                {
                    BookTransfers(group, buses[index], buses[other]);
                }
            }
        }

        return new StretchSet(first, options.Count - first);
    }

    private void BookTransfers(RiderGroup group, in FleetBus feeder, in FleetBus onward)
    {
        var (board, end, back) = (feeder.StopAt[group.Origin], onward.StopAt[group.Destination], onward.StopAt[group.Origin]);
        var calls = feeder.Route.Calls;
        for (var alight = board + 1; alight < calls.Length && calls[alight].Station != group.Destination; alight++)
        {
            var change = onward.StopAt[calls[alight].Station];
            if (change >= 0 && change < end && (back < change || back > end)
                && problem.Roads.AllowsTransfers[calls[alight].Station]
                && problem.Timing.MayConnect(feeder.Route, alight, onward.Route, change))
            {
                var rideCost = feeder.Route.RideCost(board, alight) + onward.Route.RideCost(change, end);
                var saving = problem.BestAdvanceSaving(Willingness(feeder.Number, calls[alight].Station), rideCost);
                var second = Add(new Stretch(onward.FirstStop + change, onward.FirstStop + end, 0, Arrived));
                options.Add(Add(new Stretch(feeder.FirstStop + board, feeder.FirstStop + alight, saving, second)));
            }
        }
    }

    private StretchSet BoardAny(RiderGroup group, int places)
    {
        known.AsSpan(0, places).Clear();
        Span<int> firstStretches = stackalloc int[buses.Length];
        var count = 0;
        for (var bus = 0; bus < buses.Length; bus++)
        {
            if (buses[bus].StopAt[group.Origin] is >= 0 and var board && Board(group, bus, board, 0) is not Stranded and var stretch)
            {
                firstStretches[count++] = stretch;
            }
        }

        return Add(firstStretches[..count]);
    }

    private int Board(RiderGroup group, int bus, int board, int changes)
    {
        if (!anyCertain && buses[bus].StopAt[group.Destination] <= board)
        {
            return Stranded;
        }

        var place = ((buses[bus].FirstStop + board) * (ChangesFollowed + 1)) + changes;
        return known[place] > 0 ? known[place] : known[place] = RideOn(group, bus, board, changes);
    }

    /// <summary>The stretch as far as the destination, or the next stop where some may change.</summary>
    private int RideOn(RiderGroup group, int bus, int board, int changes)
    {
        var (route, _, offset, number) = buses[bus];
        Span<int> onward = stackalloc int[buses.Length];
        for (var stop = board + 1; stop < route.Calls.Length && route.Calls[stop].Station is var station && station != group.Origin; stop++)
        {
            if (station == group.Destination)
            {
                return Add(new Stretch(offset + board, offset + stop, problem.UnservedCost - route.RideCost(board, stop), Arrived));
            }

            var count = 0;
            for (var other = 0; other < buses.Length && problem.Roads.AllowsTransfers[station]; other++)
            {
                var (next, change) = (buses[other].Route, buses[other].StopAt[station]);
                if (other != bus && change >= 0 && change < next.LinkCount && problem.Timing.MayConnect(route, stop, next, change)
                    && Change(group, other, change, changes + 1) is not Stranded and var stretch)
                {
                    onward[count++] = stretch;
                }
            }

            if (count > 0 && Shares(group.Riders, number, station) is [_, ..] largest)
            {
                var staying = Board(group, bus, stop, changes);
                return staying == Stranded && !largest.Contains(1)
                    ? Stranded
                    : Add(new Stretch(offset + board, offset + stop, -route.RideCost(board, stop), staying, Add(onward[..count]), largest));
            }
        }

        return Stranded;
    }

    private int Change(RiderGroup group, int bus, int board, int changes)
    {
        if (changes <= ChangesFollowed)
        {
            return Board(group, bus, board, changes);
        }

        var rest = problem.LeastRideCost(buses[bus].Route.Calls[board].Station, group.Destination);
        return double.IsFinite(rest) && (anyCertain || buses[bus].StopAt[group.Destination] > board)
            ? Add(new Stretch(0, 0, problem.UnservedCost - rest, Arrived))
            : Stranded;
    }

    /// <summary>Empty where nobody may change.</summary>
    private double[] Shares(int riders, int number, int station)
    {
        ref var largest = ref CollectionsMarshal.GetValueRefOrAddDefault(shares, (riders, number, station), out _);
        return largest ??= problem.Willingness.LargestShares(Math.Min(riders, problem.MostSeats), Willingness(number, station)) is var all && all.Max() > 0
            ? all
            : [];
    }
}
