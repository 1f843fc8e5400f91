using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Finds a change of bus for a group's unserved riders, among the seats that are free.</summary>
internal sealed class TransferFinder(SlotProblem problem, SearchState state)
{
    /// <summary>The best party that changes bus, with its rides and saving set, or null.</summary>
    /// <param name="onTime">Whether the connection must hold in the present timetable.</param>
    public Party? Best(int group, bool onTime = true)
    {
        var (origin, destination, _) = problem.Groups[group];
        Party? best = null;
        var bestWorth = 0.0;
        foreach (var first in state.Calling.At(origin, origin))
        {
            var bus = state.Buses[first];
            var (board, end) = (bus.StopAt[origin], bus.StopAt[destination]);
            if (problem.Offers == OfferKind.Onboard && end < board && !problem.BusesDiffer)
            {
                continue;
            }

            var room = state.Unserved[group];
            for (var stop = board + 1; stop < bus.Calls.Length && stop != end && (room = Math.Min(room, bus.RoomOn(stop - 1))) > 0; stop++)
            {
                var station = bus.Calls[stop].Station;
                foreach (var second in state.Calling.At(station, destination))
                {
                    var next = state.Buses[second];
                    var (feeder, onward) = (new Hop(first, board, stop), new Hop(second, next.StopAt[station], next.StopAt[destination]));
                    if (onward.Board < onward.Alight
                        && second != first
                        && (!onTime || !problem.Timing.Synchronize || problem.Timing.Allows(state.Pricing.Gap(feeder, onward)))
                        && next.Room(onward.Board, onward.Alight) is > 0 and var onwardRoom
                        && state.Pricing.IsJourney(group, feeder, onward))
                    {
                        var (staying, changing, worth) = problem.Offers == OfferKind.Advance
                            ? (0, Math.Min(room, onwardRoom), state.Pricing.ChangeSaving(feeder, onward, 0, 1))
                            : SplitOnBoard(feeder, onward, end, room, onwardRoom);
                        if (worth > bestWorth)
                        {
                            bestWorth = worth;
                            best = new Party(group, first, staying, changing, station, second) { Feeder = feeder, Onward = onward, Saving = worth };
                        }
                    }
                }
            }
        }

        return best;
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
