using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>
/// A plan of the same slot that riders and drivers may already know. Changing one of its routes has a price while plans are
/// compared, which is no part of the cost that is reported.
/// </summary>
internal sealed class EarlierPlan
{
    // So a change that seats one more rider pays, and one that only saves a km or two does not.
    private const double UnservedRidersForChange = 0.5;

    private readonly SlotProblem problem;
    private readonly SlotPlan plan;
    private readonly int[] sizes;

    public EarlierPlan(SlotProblem problem, SlotPlan plan)
    {
        (this.problem, this.plan) = (problem, plan);
        (Routes, sizes) = (new Route?[problem.BusCount], new int[problem.BusCount]);
        var needs = new ModuleNeed[problem.BusCount];
        foreach (var bus in plan.Buses.Where(bus => bus.Number >= 1 && bus.Number <= problem.BusCount))
        {
            var (index, route) = (bus.Number - 1, RouteOf(bus));
            var modules = route is null ? 0 : Math.Min(bus.Modules, problem.LargestBus);
            for (; modules > 0 && Routes[index] is null; modules--)
            {
                needs[index] = new ModuleNeed(route!.Start, modules, problem.Timing.MaxStartDelay);
                (Routes[index], sizes[index], needs[index]) =
                    problem.Supply.Meets(needs) ? (route, modules, needs[index]) : (null, 0, default);
            }
        }
    }

    /// <summary>By bus; null for one that did not run, or whose route has lost a link, its time or all its modules.</summary>
    public Route?[] Routes { get; }

    public int SizeOf(int bus) => sizes[bus];

    /// <summary>What is charged for giving a bus this route, or none.</summary>
    public double PriceOf(int bus, Route? route) =>
        Routes[bus] is not { } before || before.HasStopsOf(route) ? 0 : UnservedRidersForChange * problem.UnservedCost;

    /// <summary>Its routes, with those of its seats that are still wanted and still possible.</summary>
    public Draft AsDraft()
    {
        var left = Array.ConvertAll(problem.Groups, group => group.Riders);
        var room = Routes.Select((route, bus) => Enumerable.Repeat(sizes[bus] * problem.SeatsPerModule, route?.LinkCount ?? 0).ToArray())
            .ToList();
        var seats = new List<Seats>();
        foreach (var itinerary in plan.Itineraries.OrderBy(itinerary => itinerary.Legs.Count))
        {
            if (PathwayOf(itinerary) is { } pathway
                && pathway.Links.Select(place => room[place.Bus][place.Link]).Append(left[pathway.Group]).Min() is var most
                && Math.Min(itinerary.Riders, most) is > 0 and var riders)
            {
                left[pathway.Group] -= riders;
                pathway.Links.ToList().ForEach(place => room[place.Bus][place.Link] -= riders);
                seats.Add(new Seats(pathway, riders));
            }
        }

        var draft = new Draft(problem, Routes, sizes, seats);
        return double.IsFinite(draft.Cost) && draft.CanRun(problem) ? draft : draft.WithoutTransfers(problem);
    }

    private bool IsStation(int station) => station >= 0 && station < problem.Roads.StationCount;

    private Route? RouteOf(Bus bus)
    {
        int[] stations = [.. bus.Stops.Select(stop => stop.Station)];
        return stations.All(IsStation) && stations.Distinct().Count() == stations.Length
            ? problem.Roads.RouteThrough(stations)
            : null;
    }

    private Pathway? PathwayOf(Itinerary itinerary)
    {
        int StopOf(int bus, int station) => Array.FindIndex(Routes.ElementAtOrDefault(bus)?.Calls ?? [], call => call.Station == station);
        Hop[] hops = [.. itinerary.Legs.Select(leg => new Hop(leg.Bus - 1, StopOf(leg.Bus - 1, leg.From), StopOf(leg.Bus - 1, leg.To)))];
        var mostHops = problem.Offers switch { OfferKind.None => 1, OfferKind.Advance => 2, _ => int.MaxValue };
        return hops.Length > 0 && hops.Length <= mostHops
            && hops.All(hop => hop.Board >= 0 && hop.Board < hop.Alight)
            && itinerary.Changes.All(change => change.Feeder.To == change.Onward.From && problem.Roads.AllowsTransfers[change.Feeder.To])
            && problem.GroupBetween[itinerary.Destination][itinerary.Origin] is >= 0 and var group
                ? new Pathway(group, hops)
                : null;
    }
}
