using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>
/// A lower bound at any size. It forgets routes: each rider takes their cheapest path and pays for one seat of the most
/// economical full bus. The fleet's seat-minutes go to the riders who save most for each.
/// </summary>
internal static class SeatMinuteBound
{
    private const int LinksSearchedAtOnce = 1_000;

    /// <summary>Where time runs out, it is weaker: riders pay for no km, and all accept a transfer.</summary>
    public static double Of(SlotProblem problem, Budget budget)
    {
        var seatCostPerKm = Enumerable.Range(1, problem.LargestBus)
            .Min(size => problem.CostPerKm[size] / (size * problem.SeatsPerModule));
        var modules = Math.Min(problem.Supply.Count, problem.MostBuses * problem.LargestBus);
        var seatMinutes = modules * problem.SeatsPerModule * (problem.Scenario.Fleet.MaxRouteMinutes + SlotProblem.Tolerance);
        var (network, factor) = (problem.Scenario.Network, problem.Scenario.RunningTimesAt(problem.Slot.Seconds).Factor);
        var ceiling = problem.Offers == OfferKind.Advance && !budget.IsPast(1)
            ? problem.Willingness.Ceiling()
            : Array.ConvertAll(problem.IncentiveCosts, _ => 1.0);

        // The fewest km and the fewest minutes may lie on different paths, which only lowers the bound.
        var trips = problem.Groups.GroupBy(group => group.Origin).SelectMany(from =>
        {
            var shortest = network.Links.Count > LinksSearchedAtOnce && budget.IsPast(0.95)
                ? null
                : new FastestPaths(network, from.Key, link => link.Km);
            return from.Select(group =>
            {
                var minutes = network.FastestFrom(group.Origin).MinutesTo(group.Destination)!.Value * factor;
                var rideCost = minutes * problem.Roads.RideCostPerMinute;
                var saving = problem.Offers == OfferKind.Advance && problem.Roads.SpareSeconds(minutes, 2) < 0
                    ? problem.BestAdvanceSaving(ceiling, rideCost)
                    : problem.UnservedCost - rideCost;
                var km = shortest?.KmTo(group.Destination) ?? 0;
                return (group.Riders, Minutes: minutes, Saving: saving - (seatCostPerKm * km));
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
