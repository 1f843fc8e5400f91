using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Notes what a move changes, and then seats the riders whom that may concern.</summary>
internal sealed class Repair(SlotProblem problem, SearchState state, Dice dice, double hope)
{
    private const int GroupsSampledForTransfers = 6;

    private readonly Seating seating = new(problem, state, dice);
    private readonly List<int> changedBuses = [];
    private readonly List<(int Bus, int Station)> newCalls = [];
    private readonly long[] triedInRound = new long[problem.Groups.Length];
    private long round;
    private bool overhauled;

    /// <summary>What the new transfers of one move may be hoped to save.</summary>
    public double Hope => hope;

    /// <summary>As much as the transfers of two average groups save. In a hurry, it does without their draws.</summary>
    public static double HopeIn(SlotProblem problem, Budget budget)
    {
        var overrun = new Overrun(budget);
        var exact = Array.ConvertAll(problem.Willingness.Levels, problem.Belief.Model.Probability);
        return 2 * problem.Groups.Select((group, done) => Math.Min(group.Riders, problem.MostSeats) * problem.Offers switch
        {
            OfferKind.None => 0,
            OfferKind.Onboard => (problem.UnservedCost - problem.LeastRideCost(group.Origin, group.Destination)) / 2,
            _ => problem.BestAdvanceSaving(
                overrun.MustHurry(done, problem.Groups.Length) ? exact : problem.Willingness.At(0, group.Origin),
                problem.LeastRideCost(group.Origin, group.Destination)),
        }).Average();
    }

    public void Assign(int bus, Working? working)
    {
        foreach (var call in working?.Route.Calls ?? [])
        {
            if (state.Buses[bus].StopAt[call.Station] < 0)
            {
                newCalls.Add((bus, call.Station));
            }
        }

        state.Assign(bus, working);
        seating.Relieve(bus);
        changedBuses.Add(bus);
    }

    /// <summary>After a large change, all unserved groups look for seats, and changed buses shed the modules left empty.</summary>
    public void Overhaul() => overhauled = true;

    /// <summary>Has a group look for seats again.</summary>
    public void Retry(int group) => state.Displaced.Add(group);

    /// <summary>Frees a few seats on one link of a bus, and gives other riders the first choice of them.</summary>
    public void Reseat(int index)
    {
        var bus = state.Buses[index];
        var link = dice.Below(bus.Calls.Length - 1);
        for (var (tries, wanted) = (0, 1 + dice.Below(3)); tries < 12 && wanted > 0 && bus.Parties.Count > 0; tries++)
        {
            if (dice.Pick(bus.Parties) is var party && party.Covers(index, link, link))
            {
                state.Unseat(party);
                wanted--;
            }
        }

        // Their riders are hidden while the bus fills, or they would take the same seats again.
        var hidden = state.Displaced.Count;
        Span<int> riders = stackalloc int[hidden];
        for (var place = 0; place < hidden; place++)
        {
            (riders[place], state.Unserved[state.Displaced[place]]) = (state.Unserved[state.Displaced[place]], 0);
        }

        seating.Fill(index);
        for (var place = 0; place < hidden; place++)
        {
            state.Unserved[state.Displaced[place]] += riders[place];
        }

        changedBuses.Add(index);
    }

    /// <summary>Seats riders after a move. Transfers take the most time, and are not sought where the move is hopeless.</summary>
    /// <param name="acceptable">The cost at or below which the move will be kept.</param>
    public void Finish(double acceptable)
    {
        for (var group = 0; overhauled && group < problem.Groups.Length; group++)
        {
            if (state.Unserved[group] > 0)
            {
                Retry(group);
            }
        }

        var lost = state.Displaced.Count;
        for (var place = 0; place < lost; place++)
        {
            seating.SeatDirectly(state.Displaced[place]);
        }

        changedBuses.ForEach(seating.Fill);
        for (var place = lost; place < state.Displaced.Count; place++)
        {
            seating.SeatDirectly(state.Displaced[place]);
        }

        if (problem.Offers != OfferKind.None)
        {
            SeekTransfers(acceptable);
        }

        if (overhauled)
        {
            changedBuses.ForEach(ShedEmptyModules);
        }

        changedBuses.Clear();
        newCalls.Clear();
        overhauled = false;
    }

    private void ShedEmptyModules(int index)
    {
        var bus = state.Buses[index];
        if (bus.Working is { } working && bus.Room(0, working.Route.LinkCount) / problem.SeatsPerModule is > 0 and var empty)
        {
            state.Assign(index, empty < working.Modules ? working with { Modules = working.Modules - empty } : null);
        }
    }

    private void SeekTransfers(double acceptable)
    {
        round++;
        for (var (place, count) = (0, state.Displaced.Count); place < count; place++)
        {
            TryTransfer(state.Displaced[place], TransferFinder.AnyBus);
        }

        if (state.Cost > acceptable + Hope && state.Displaced.Count > 0)
        {
            return;
        }

        foreach (var (bus, station) in newCalls)
        {
            TryTransfers(problem.GroupsFrom[station], bus);
            TryTransfers(problem.GroupsTo[station], bus);
        }

        foreach (var bus in changedBuses)
        {
            for (var tries = 0; tries < GroupsSampledForTransfers && state.Buses[bus].Calls is [_, ..] calls; tries++)
            {
                var groups = (dice.OneIn(2) ? problem.GroupsFrom : problem.GroupsTo)[dice.Pick(calls).Station];
                if (groups.Length > 0)
                {
                    TryTransfer(dice.Pick(groups), bus);
                }
            }
        }
    }

    private void TryTransfers(int[] groups, int bus)
    {
        foreach (var group in groups)
        {
            TryTransfer(group, bus);
        }
    }

    private void TryTransfer(int group, int bus)
    {
        if (state.Unserved[group] > 0 && triedInRound[group] != round)
        {
            triedInRound[group] = round;
            seating.SeatDirectly(group);
            seating.SeatWithTransfer(group, bus);
        }
    }
}
