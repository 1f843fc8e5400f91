using System.Runtime.InteropServices;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Gives and takes seats, greedily, after the search has changed a bus.</summary>
internal sealed class Seating(SlotProblem problem, SearchState state, Dice dice)
{
    private readonly TransferFinder transfers = new(problem, state, onTime: true);
    private readonly List<long> candidates = [];

    /// <summary>Seats a group's unserved riders on direct buses.</summary>
    public void SeatDirectly(int group)
    {
        var (origin, destination, _) = problem.Groups[group];
        while (state.Unserved[group] > 0)
        {
            state.Work += 2;
            var (best, bestCost, bestRoom) = (-1, problem.UnservedCost, 0);
            foreach (var index in state.Calling.At(origin, destination))
            {
                var bus = state.Buses[index];
                var (board, alight) = (bus.StopAt[origin], bus.StopAt[destination]);
                if (board < alight && bus.RideCost(board, alight) is var cost && cost < bestCost
                    && bus.Room(board, alight) is > 0 and var room)
                {
                    (best, bestCost, bestRoom) = (index, cost, room);
                }
            }

            if (best < 0)
            {
                return;
            }

            state.Seat(new Party(group, best, Math.Min(bestRoom, state.Unserved[group])));
        }
    }

    /// <summary>Seats a group's unserved riders with a change to or from one bus, or any.</summary>
    public void SeatWithTransfer(int group, int bus)
    {
        if (state.Unserved[group] == 0)
        {
            return;
        }

        // On board, those who change and those who stay form one party, so the group's direct riders are seated afresh.
        var onboard = problem.Offers == OfferKind.Onboard;
        while (onboard && state.PartiesOf[group].Find(party => party.Changing == 0) is { } direct)
        {
            state.Unseat(direct);
        }

        while (state.Unserved[group] > 0 && transfers.Best(group, bus) is { } party)
        {
            state.Seat(party);
        }

        if (onboard)
        {
            SeatDirectly(group);
        }
    }

    /// <summary>Unseats parties until a bus is nowhere over its seats.</summary>
    public void Relieve(int index)
    {
        var bus = state.Buses[index];
        for (var link = 0; link < bus.Calls.Length - 1; link++)
        {
            while (bus.RoomOn(link) < 0)
            {
                state.Unseat(LeastMissed(index, link, link)!);
            }
        }
    }

    /// <summary>
    /// Offers a bus's seats, shortest rides first, to the groups on its route who have none or a worse pathway.
    /// </summary>
    public void Fill(int index)
    {
        var bus = state.Buses[index];
        candidates.Clear();
        for (var board = 0; board < bus.Calls.Length - 1; board++)
        {
            state.Work += problem.GroupsFrom[bus.Calls[board].Station].Length / 3;
            foreach (var group in problem.GroupsFrom[bus.Calls[board].Station])
            {
                var alight = bus.StopAt[problem.Groups[group].Destination];
                if (alight > board && (state.Unserved[group] > 0 || WorseOff(group, problem.UnservedCost - bus.RideCost(board, alight)) is not null))
                {
                    candidates.Add(((long)(alight - board) << 32) + group);
                }
            }
        }

        state.Work += 3 * candidates.Count;
        CollectionsMarshal.AsSpan(candidates).Sort();
        foreach (var candidate in candidates)
        {
            Offer(index, (int)candidate);
        }
    }

    /// <summary>The party to unseat first of those that hold a seat on all these links, or null.</summary>
    public Party? LeastMissed(int index, int firstLink, int lastLink)
    {
        state.Work += state.Buses[index].Parties.Count / 2;
        var (least, leastSaving) = ((Party?)null, double.PositiveInfinity);
        foreach (var party in state.Buses[index].Parties)
        {
            if (party.Covers(index, firstLink, lastLink)
                && party.Saving / party.Riders * (1 + (0.2 * dice.Uniform())) is var saving && saving < leastSaving)
            {
                (least, leastSaving) = (party, saving);
            }
        }

        return least;
    }

    private void Offer(int index, int group)
    {
        var bus = state.Buses[index];
        var (board, alight) = (bus.StopAt[problem.Groups[group].Origin], bus.StopAt[problem.Groups[group].Destination]);
        var saving = problem.UnservedCost - bus.RideCost(board, alight);
        if (saving <= 0)
        {
            return;
        }

        var room = bus.Room(board, alight);
        if (room == 0 && state.Unserved[group] > 0 && Blocker(index, board, alight) is { } blocker
            && blocker.Saving < 0.8 * saving * blocker.Riders)
        {
            state.Unseat(blocker);
            room = bus.Room(board, alight);
        }

        while (room > state.Unserved[group] && WorseOff(group, saving) is { } party)
        {
            state.Unseat(party);
            room = bus.Room(board, alight);
        }

        if (Math.Min(room, state.Unserved[group]) is > 0 and var riders)
        {
            state.Seat(new Party(group, index, riders));
        }
    }

    /// <summary>The party that alone, by leaving, would free a seat between two stops of a full bus.</summary>
    private Party? Blocker(int index, int board, int alight)
    {
        var bus = state.Buses[index];
        var (first, last) = (board, alight - 1);
        while (bus.RoomOn(first) > 0)
        {
            first++;
        }

        while (bus.RoomOn(last) > 0)
        {
            last--;
        }

        return LeastMissed(index, first, last);
    }

    private Party? WorseOff(int group, double saving)
    {
        foreach (var party in state.PartiesOf[group])
        {
            if (party.Saving < party.Riders * (saving - SlotProblem.Tolerance))
            {
                return party;
            }
        }

        return null;
    }
}
