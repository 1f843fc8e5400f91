using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Proposes depots, modules and costs under which a whole-day plan serves a scenario's bookings.</summary>
internal static class DutyProposal
{
    private const int MostDepots = 200;
    private const int KmPerModuleDay = 130;
    private const int SecondsBetweenRides = 600;

    /// <summary>Comes first, since a party that no bus holds is refused when its row is read.</summary>
    public static void AddSeats(ScenarioDraft draft, Scenario bare, DemandCounts counts)
    {
        var fleet = draft.Bind(bare).Fleet;
        var largest = counts.All.Where(count => count.IsTrip).Select(count => count.Riders).DefaultIfEmpty().Max();
        FleetProposal.ProposeSeats(draft, bare, seats => seats * fleet.CostPerKm.Count >= largest);
    }

    public static void Add(ScenarioDraft draft, Scenario bare, Notes notes)
    {
        draft.Propose("fleet.depots", Depots(draft.Bind(bare)), "Where most riders board, and wherever links lead only one way.");
        var scenario = draft.Bind(bare);
        var (fleet, costs, network) = (scenario.Fleet, scenario.Costs, scenario.Network);
        draft.Propose("fleet.modules", Math.Clamp(PeakModules(scenario), 2, 5_000),
            "The most that the plan may use. It pays only for those it does.");
        draft.Propose(
            "fleet.costPerModuleDay",
            Math.Min(1e6, Math.Round(KmPerModuleDay * fleet.CostPerKm[0])),
            $"As much as {KmPerModuleDay} km. The higher it is, the fewer modules are used.");

        var (depot, moduleDay) = (new DutyLimits(scenario).Depots[0], draft.Bind(bare).Fleet.CostPerModuleDay);
        double Alone(Booking booking)
        {
            var (paths, outward) = (network.FastestFrom(booking.Origin), network.FastestFrom(depot));
            var km = (outward.KmTo(booking.Origin) ?? 0) + (paths.KmTo(booking.Destination) ?? 0)
                + (outward.KmTo(booking.Destination) ?? 0);
            var minutes = (paths.MinutesTo(booking.Destination) ?? 0) + scenario.Promise.WaitMinutes;
            return costs.Weigh(moduleDay + (km * fleet.CostPerKm[0]), 0, minutes, 0).Total;
        }

        draft.Propose("costs.ridingPerHour", costs.RidingPerHour, "The paper's value of one rider's hour.");
        draft.Propose(
            "costs.unservedRider",
            costs.Weights.Unserved == 0
                ? costs.UnservedRider
                : Math.Min(1e6,
                    Math.Ceiling(Math.Max(costs.UnservedRider, 1.25 * scenario.Bookings.Max(Alone) / costs.Weights.Unserved))),
            "High enough that each rider is worth a module's day. With less, the planner turns some away to save modules.");
        draft.Propose(
            "promise.waitMinutes", scenario.Promise.WaitMinutes, "What a booking is promised, unless its row sets limits.");
        draft.Propose("promise.rideFactor", scenario.Promise.RideFactor);
        draft.Propose("promise.extraMinutes", scenario.Promise.ExtraMinutes);
        notes.Add("The depots, the modules, the promise and the costs are proposals from the bookings, and not your own figures. "
            + "Set them under fleet, promise and costs.");
    }

    private static List<string> Depots(Scenario scenario)
    {
        var (network, depots) = (scenario.Network, new DutyLimits(scenario).Depots.ToList());
        bool Leads(int from, int to) => network.FastestFrom(from).MinutesTo(to) is not null;
        foreach (var (origin, destination) in scenario.Bookings.Select(booking => (booking.Origin, booking.Destination))
            .Distinct()
            .Where(trip => Leads(trip.Origin, trip.Destination)))
        {
            depots.AddRange(depots.Exists(depot => Leads(depot, origin)) ? [] : [origin]);
            depots.AddRange(depots.Exists(depot => Leads(destination, depot)) ? [] : [destination]);
        }

        return [.. depots.Take(MostDepots).Select(depot => network.Stations[depot].Id)];
    }

    // Each party as if it rode alone, and its modules then ran as far again to the next.
    private static int PeakModules(Scenario scenario)
    {
        var traffic = new TrafficClock(scenario);
        var changes =
            from booking in scenario.Bookings
            let promise = Promise.Of(scenario, traffic, booking)
            let busy = (2 * (promise.DirectSeconds ?? 0)) + booking.BoardingSeconds + booking.AlightingSeconds
                + SecondsBetweenRides
            let modules = booking.ModulesIn(scenario.Fleet)
            from change in new[] { (Seconds: promise.BoardFrom, Modules: modules),
                (Seconds: promise.BoardFrom + busy, Modules: -modules) }
            orderby change
            select change.Modules;
        return changes.Aggregate((Now: 0, Most: 0), (used, change) => (used.Now + change, Math.Max(used.Most, used.Now + change)))
            .Most;
    }
}
