namespace ModularBus.Twin.Planning;

/// <summary>
/// Estimates, hopefully and without making it, what a new route for one bus would do to the cost. Most proposals are plainly
/// bad, and this turns them down in a fraction of the time that seating riders takes.
/// </summary>
internal sealed class Foresight(SlotProblem problem, SearchState state)
{
    // Riders who lose one transfer usually find another.
    private const double ShareOfTransfersLost = 0.25;

    private readonly int[] stopAt = [.. Enumerable.Repeat(-1, problem.Roads.StationCount)];

    public double CostAfter(int index, Route route, int modules)
    {
        var (bus, calls) = (state.Buses[index], route.Calls);
        var cost = state.Cost + CostOf(index, route, modules) - CostOf(index, bus.Working!.Route, bus.Working.Modules);
        state.Work += bus.Parties.Count + (calls.Length * (calls.Length + 24) / 8);
        for (var alight = 0; alight < calls.Length; alight++)
        {
            stopAt[calls[alight].Station] = alight;
            for (var (board, groups) = (0, problem.GroupBetween[calls[alight].Station]); board < alight; board++)
            {
                if (groups[calls[board].Station] is >= 0 and var group && state.Unserved[group] is > 0 and var riders)
                {
                    cost -= riders * Math.Max(0, problem.UnservedCost - route.RideCost(board, alight));
                }
            }
        }

        foreach (var party in bus.Parties)
        {
            cost += Loss(index, route, party);
        }

        foreach (var call in calls)
        {
            stopAt[call.Station] = -1;
        }

        return cost;
    }

    private double CostOf(int bus, Route route, int modules) =>
        (route.Km * problem.CostPerKm[modules]) + problem.PriceOfChange(bus, route);

    private double Loss(int index, Route route, Party party)
    {
        var bus = state.Buses[index];
        var hop = index != party.Bus ? party.Onward : party.Staying > 0 ? party.Through : party.Feeder;
        var (board, alight) = (stopAt[bus.Calls[hop.Board].Station], stopAt[bus.Calls[hop.Alight].Station]);
        return board >= 0 && board < alight ? party.Riders * (route.RideCost(board, alight) - bus.RideCost(hop.Board, hop.Alight))
            : party.Changing > 0 ? party.Saving * ShareOfTransfersLost
            : HasOtherBus(index, party.Group) ? 0
            : party.Saving;
    }

    private bool HasOtherBus(int index, int group)
    {
        var (origin, destination, _) = problem.Groups[group];
        state.Work += 2;
        foreach (var other in state.Calling.At(origin, destination))
        {
            var bus = state.Buses[other];
            if (other != index && bus.StopAt[origin] < bus.StopAt[destination])
            {
                return true;
            }
        }

        return false;
    }
}
