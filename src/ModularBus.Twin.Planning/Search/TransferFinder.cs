using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Finds a change of bus for a group's unserved riders, among the seats that are free.</summary>
/// <param name="onTime">Whether the connection must hold in the present timetable.</param>
internal sealed class TransferFinder(SlotProblem problem, SearchState state, bool onTime)
{
    public const int AnyBus = -1;

    private (Hop Feeder, Hop Onward, int Staying, int Changing, double Worth) best;

    /// <summary>The best party that changes bus, with its rides set, or null.</summary>
    /// <param name="bus">The bus that it must ride first or second, which makes the search far shorter.</param>
    public Party? Best(int group, int bus = AnyBus)
    {
        best = default;
        var (origin, destination, _) = problem.Groups[group];
        if (bus == AnyBus)
        {
            foreach (var first in state.Calling.At(origin, origin))
            {
                LeaveOn(first, group);
            }
        }
        else if (state.Buses[bus].StopAt[origin] >= 0)
        {
            LeaveOn(bus, group);
        }
        else if (state.Buses[bus].StopAt[destination] > 0)
        {
            ArriveOn(bus, group);
        }

        var (feeder, onward, staying, changing, worth) = best;
        return worth > 0
            ? new Party(group, feeder.Bus, staying, changing, state.Buses[feeder.Bus].Calls[feeder.Alight].Station, onward.Bus) { Feeder = feeder, Onward = onward }
            : null;
    }

    private void LeaveOn(int first, int group)
    {
        var (bus, (origin, destination, _)) = (state.Buses[first], problem.Groups[group]);
        var (board, end) = (bus.StopAt[origin], bus.StopAt[destination]);
        state.Work++;
        if (problem.Offers == OfferKind.Onboard && end < board && !problem.BusesDiffer)
        {
            return;
        }

        var room = state.Unserved[group];
        for (var stop = board + 1; stop < bus.Calls.Length && stop != end && (room = Math.Min(room, bus.RoomOn(stop - 1))) > 0; stop++)
        {
            var station = bus.Calls[stop].Station;
            state.Work++;
            foreach (var second in state.Calling.At(station, destination))
            {
                var next = state.Buses[second];
                var onward = new Hop(second, next.StopAt[station], next.StopAt[destination]);
                state.Work++;
                if (onward.Board < onward.Alight && second != first
                    && next.Room(onward.Board, onward.Alight) is > 0 and var onwardRoom)
                {
                    Consider(group, new Hop(first, board, stop), onward, room, onwardRoom);
                }
            }
        }
    }

    private void ArriveOn(int second, int group)
    {
        var (next, (origin, destination, _)) = (state.Buses[second], problem.Groups[group]);
        var (end, onwardRoom) = (next.StopAt[destination], int.MaxValue);
        for (var stop = end - 1; stop >= 0 && (onwardRoom = Math.Min(onwardRoom, next.RoomOn(stop))) > 0; stop--)
        {
            var station = next.Calls[stop].Station;
            state.Work++;
            foreach (var first in state.Calling.At(origin, station))
            {
                var bus = state.Buses[first];
                var feeder = new Hop(first, bus.StopAt[origin], bus.StopAt[station]);
                state.Work++;
                if (feeder.Board < feeder.Alight && bus.Room(feeder.Board, feeder.Alight) is > 0 and var room)
                {
                    Consider(group, feeder, new Hop(second, stop, end), Math.Min(room, state.Unserved[group]), onwardRoom);
                }
            }
        }
    }

    private void Consider(int group, Hop feeder, Hop onward, int room, int onwardRoom)
    {
        state.Work += 2;
        if ((onTime && problem.Timing.Synchronize && !problem.Timing.Allows(state.Pricing.Gap(feeder, onward)))
            || !state.Pricing.IsPathway(group, feeder, onward))
        {
            return;
        }

        var (staying, changing, worth) = problem.Offers == OfferKind.Advance
            ? (0, Math.Min(room, onwardRoom), state.Pricing.ChangeSaving(feeder, onward, 0, 1))
            : SplitOnBoard(feeder, onward, state.Buses[feeder.Bus].StopAt[problem.Groups[group].Destination], room, onwardRoom);
        best = worth > best.Worth ? (feeder, onward, staying, changing, worth) : best;
    }

    /// <summary>As many stay as there are seats for; of the rest, the number that saves most changes.</summary>
    private (int Staying, int Changing, double Saving) SplitOnBoard(Hop feeder, Hop onward, int end, int room, int onwardRoom)
    {
        var bus = state.Buses[feeder.Bus];
        var staying = end > feeder.Alight ? Math.Min(room, bus.Room(feeder.Alight, end)) : 0;
        var willingness = problem.Willingness.At(feeder.Bus, bus.Calls[feeder.Alight].Station).Max();
        var (bestChanging, bestSaving) = (0, 0.0);
        for (var changing = 1; changing <= Math.Min(room - staying, onwardRoom); changing++)
        {
            if (problem.Willingness.Quota(staying + changing, willingness) >= changing
                && state.Pricing.ChangeSaving(feeder, onward, staying, changing) is var saving && saving > bestSaving)
            {
                (bestChanging, bestSaving) = (changing, saving);
            }
        }

        var staySaving = staying == 0 ? 0 : staying * (problem.UnservedCost - bus.RideCost(feeder.Board, end));
        return (staying, bestChanging, bestChanging == 0 ? 0 : bestSaving + staySaving);
    }
}
