using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>The link and the modules on which a plan leans most.</summary>
internal static class WeakSpots
{
    /// <summary>
    /// The closure of the link with the most seats held, both ways together, from the start of its busiest hour.
    /// </summary>
    public static LinkIncident? Closure(StressSettings stress, Scenario scenario, DayPlan plan)
    {
        var minutes = (int)Math.Ceiling(stress.BusiestLinkClosedMinutes);
        var crossings =
            from slot in plan.Slots
            from bus in slot.Buses
            from link in SeatsHeld.On(slot, bus).Index()
            let start = bus.Stops[link.Index]
            select (From: start.Station, To: bus.Stops[link.Index + 1].Station, Seconds: start.DepartSeconds, Riders: link.Item);
        if (minutes == 0
            || crossings.GroupBy(each => (Math.Min(each.From, each.To), Math.Max(each.From, each.To)))
                .MaxBy(link => link.Sum(each => each.Riders)) is not { } busiest)
        {
            return null;
        }

        var first = busiest.OrderBy(each => each.Seconds)
            .MaxBy(start => busiest.Where(each => each.Seconds - start.Seconds is >= 0 and < 3600).Sum(each => each.Riders));
        var closes = first.Seconds - (first.Seconds % 60);
        return new LinkIncident
        {
            From = scenario.Network.Stations[first.From].Id,
            To = scenario.Network.Stations[first.To].Id,
            Closed = true,
            Start = scenario.Day.Label(closes),
            End = scenario.Day.Label(closes + (60 * minutes)),
        };
    }

    /// <summary>The numbers of the modules that run the most routes.</summary>
    public static IReadOnlyList<int> BusiestModules(DayPlan plan, int count) =>
    [
        .. plan.Slots.SelectMany(slot => slot.Buses).SelectMany(bus => bus.ModuleIds)
            .CountBy(module => module)
            .OrderByDescending(module => module.Value).ThenBy(module => module.Key)
            .Take(count).Select(module => module.Key).Order(),
    ];
}
