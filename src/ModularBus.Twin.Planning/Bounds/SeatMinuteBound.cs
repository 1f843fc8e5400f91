using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>
/// A lower bound at any size. It forgets routes: each rider takes their cheapest path and pays for one seat of the most
/// economical full bus. The fleet's seat-minutes go to the riders who save most for each.
/// </summary>
internal static class SeatMinuteBound
{
    public static double Of(SlotProblem problem)
    {
        var seatCostPerKm = Enumerable.Range(1, problem.LargestBus)
            .Min(size => problem.CostPerKm[size] / (size * problem.SeatsPerModule));
        var modules = Math.Min(problem.Supply.Count, problem.MostBuses * problem.LargestBus);
        var seatMinutes = modules * problem.SeatsPerModule * (problem.Scenario.Fleet.MaxRouteMinutes + SlotProblem.Tolerance);
        var (network, factor) = (problem.Scenario.Network, problem.Scenario.RunningTimesAt(problem.Slot.Seconds).Factor);
        var ceiling = problem.Offers == OfferKind.Advance ? problem.Willingness.Ceiling() : [];

        // The fewest km and the fewest minutes may lie on different paths, which only lowers the bound.
        var trips = problem.Groups.GroupBy(group => group.Origin).SelectMany(from =>
        {
            var shortest = new FastestPaths(network, from.Key, link => link.Km);
            return from.Select(group =>
            {
                var minutes = network.FastestFrom(group.Origin).MinutesTo(group.Destination)!.Value * factor;
                var rideCost = minutes * problem.Roads.RideCostPerMinute;
                var saving = problem.Offers == OfferKind.Advance && problem.Roads.SpareSeconds(minutes, 2) < 0
                    ? problem.BestAdvanceSaving(ceiling, rideCost)
                    : problem.UnservedCost - rideCost;
                return (group.Riders, Minutes: minutes, Saving: saving - (seatCostPerKm * shortest.KmTo(group.Destination)!.Value));
            });
        });

        var bound = problem.CostOfNoService;
        foreach (var (riders, minutes, saving) in trips.Where(trip => trip.Saving > 0).OrderBy(trip => trip.Minutes / trip.Saving))
        {
            var served = minutes > 0 ? Math.Clamp(seatMinutes / minutes, 0, riders) : riders;
            seatMinutes -= served * minutes;
            bound -= served * saving;
        }

        return bound;
    }
}
