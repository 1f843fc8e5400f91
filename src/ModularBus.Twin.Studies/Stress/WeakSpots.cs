using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>The link and the modules on which a plan leans most.</summary>
internal static class WeakSpots
{
    /// <summary>
    /// The closure of the link with the most seats held, both ways together, from the start of its busiest hour.
    /// </summary>
    public static LinkIncident? Closure(StressSettings stress, GeneralPlan plan)
    {
        var (scenario, minutes) = (plan.Scenario, (int)Math.Ceiling(stress.BusiestLinkClosedMinutes));

        // A drive that has begun is finished, so a closure strikes those that leave their stop while it lasts.
        var crossings =
            from run in plan.Runs.Index()
            where run.Item.Bus is not null
            from way in plan.WaysOf(run.Index).Index()
            from link in way.Item.LinksOn(scenario.Network)
            let riders = plan.LoadsOf(run.Index)[way.Index]
            select (link.From, link.To, Seconds: run.Item.Stops[way.Index].DepartSeconds, Riders: (long)riders);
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

    /// <summary>
    /// The numbers of the modules that run the most routes or, in a whole-day plan, whose runs have any length, that carry the
    /// most riders.
    /// </summary>
    public static IReadOnlyList<int> BusiestModules(GeneralPlan plan, int count)
    {
        var riders = plan.Journeys.SelectMany(journey => journey.Rides, (journey, ride) => (ride.Module, journey.Riders))
            .ToLookup(ride => ride.Module, ride => ride.Riders);
        return
        [
            .. plan.Runs.Where(run => run.Bus is not null).SelectMany(run => run.Modules)
                .CountBy(module => module)
                .OrderByDescending(module => plan.Horizon == Horizon.Day ? riders[module.Key].Sum() : module.Value)
                .ThenBy(module => module.Key)
                .Take(count).Select(module => module.Key).Order(),
        ];
    }
}
