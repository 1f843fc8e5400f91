using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Fills in what a person may leave out of a plan. The plan check judges the result like any other.</summary>
internal static class PlanCompletion
{
    /// <summary>
    /// Gives each bus as many modules as its size. It keeps those listed, and adds free ones: first those that can reach it in
    /// time, then those that later slots need last, then the nearest.
    /// </summary>
    public static SlotPlan WithModules(Scenario scenario, SlotPlan plan, FleetState fleet, IEnumerable<SlotPlan> later)
    {
        var kept = plan.Buses.Select(bus => bus with { ModuleIds = [.. bus.ModuleIds.Take(bus.Modules)] }).ToList();
        var free = Enumerable.Range(1, scenario.Fleet.Modules).Except(kept.SelectMany(bus => bus.ModuleIds)).ToList();
        var neededAt = later
            .SelectMany(slot => slot.Buses.SelectMany(bus => bus.ModuleIds), (slot, module) => (slot.SlotSeconds, Module: module))
            .ToLookup(use => use.Module, use => use.SlotSeconds);
        var times = scenario.RunningTimesAt(plan.SlotSeconds);

        int ReadyAt(int module, int station) =>
            fleet.LastStop(scenario, module) is { } last
                ? FleetState.ReadySeconds(scenario, times, last, station) ?? int.MaxValue
                : 0;
        double KmTo(int module, int station) =>
            fleet.LastStop(scenario, module) is { } last ? scenario.Network.FastestFrom(last.Station).KmTo(station) ?? 0 : 0;

        // A bus that few modules can reach chooses first.
        var wanting = kept.Index()
            .Where(bus => bus.Item.Stops.Count > 0 && bus.Item.ModuleIds.Count < bus.Item.Modules)
            .OrderBy(bus => free.Count(module => ReadyAt(module, bus.Item.Stops[0].Station) <= plan.SlotSeconds))
            .ToList();
        foreach (var (index, bus) in wanting)
        {
            var start = bus.Stops[0].Station;
            var added = free
                .OrderBy(module => ReadyAt(module, start) > plan.SlotSeconds)
                .ThenByDescending(module => neededAt[module].FirstOrDefault(int.MaxValue))
                .ThenBy(module => KmTo(module, start))
                .Take(bus.Modules - bus.ModuleIds.Count)
                .ToList();
            free.RemoveAll(added.Contains);
            kept[index] = bus with { ModuleIds = [.. bus.ModuleIds, .. added] };
        }

        return plan with { Buses = kept };
    }

    /// <summary>Seats booked riders on direct rides while there is room, the shortest rides first.</summary>
    public static SlotPlan WithDirectRides(Scenario scenario, SlotPlan plan)
    {
        var rides =
            from booked in scenario.FindSlot(plan.SlotSeconds)?.Groups ?? []
            from bus in plan.Buses.Index()
            let board = bus.Item.IndexOf(booked.Origin)
            let alight = bus.Item.IndexOf(booked.Destination)
            where board >= 0 && board < alight
            orderby bus.Item.Stops[alight].ArriveSeconds - bus.Item.Stops[board].DepartSeconds
            select (booked, bus, board, alight);
        var held = plan.Buses.Select(bus => new long[bus.Stops.Count]).ToList();
        var seated = new Dictionary<RiderGroup, int>();
        var itineraries = new List<Itinerary>();
        foreach (var (booked, (index, bus), board, alight) in rides)
        {
            var room = ((long)bus.Modules * scenario.Fleet.SeatsPerModule) - held[index][board..alight].Max();
            var riders = (int)Math.Clamp(room, 0, booked.Riders - seated.GetValueOrDefault(booked));
            if (riders > 0)
            {
                for (var link = board; link < alight; link++)
                {
                    held[index][link] += riders;
                }

                seated[booked] = seated.GetValueOrDefault(booked) + riders;
                itineraries.Add(new Itinerary(riders, [new Leg(bus.Number, booked.Origin, booked.Destination)]));
            }
        }

        return plan with { Itineraries = itineraries };
    }
}
