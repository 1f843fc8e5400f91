namespace ModularBus.Twin.Core;

/// <summary>The rules on each run of a whole-day plan by itself.</summary>
internal static class RunRules
{
    public static void CheckShape(DayReview review)
    {
        var numbered = new HashSet<(int Slot, int Bus)>();
        var slots = review.Plan.Slots.Select(slot => slot.Seconds).ToHashSet();
        foreach (var (index, run) in review.Plan.Runs.Index())
        {
            if (!slots.Contains(run.SlotSeconds))
            {
                review.Report(index, run.SlotSeconds, PlanRule.Slot, "names a slot that the scenario does not have.");
            }

            if (run.Bus is { } bus && (bus < 1 || !numbered.Add((run.SlotSeconds, bus))))
            {
                review.Report(
                    index, run.SlotSeconds, PlanRule.Fleet, $"is bus {bus}. Give each bus of a slot its own number, from 1.");
            }

            if (FormationFault(review.Scenario.Fleet, run) is { } formation)
            {
                review.Report(index, run.SlotSeconds, PlanRule.Module, formation);
            }

            if (RouteFault(review, run) is { } route)
            {
                review.Report(index, run.SlotSeconds, PlanRule.Route, route);
            }
        }
    }

    public static void CheckTimes(DayReview review)
    {
        foreach (var (index, run) in review.Plan.Runs.Index())
        {
            foreach (var stop in run.Stops.Where(stop => stop.DepartSeconds < stop.ArriveSeconds))
            {
                review.Report(
                    index,
                    stop.ArriveSeconds,
                    PlanRule.Timetable,
                    $"leaves {review.Name(stop.Station)} at {review.Clock(stop.DepartSeconds)}, "
                    + $"before it arrives at {review.Clock(stop.ArriveSeconds)}.");
            }

            foreach (var (from, way) in review.Plan.WaysOf(index).Index())
            {
                var earliest = review.Plan.Traffic.Arrival(run.Stops[from].DepartSeconds, way.Seconds);
                if (run.Stops[from + 1].ArriveSeconds is var arrival && arrival < earliest)
                {
                    review.Report(
                        index,
                        arrival,
                        PlanRule.Timetable,
                        $"is to reach {review.Name(way.To)} at {review.Clock(arrival)}, "
                        + $"but cannot be there before {review.Clock(earliest)}.");
                }
            }
        }
    }

    private static string? FormationFault(FleetSettings fleet, Run run) =>
        run.Modules.Count == 0 || run.Modules.Distinct().Count() < run.Modules.Count ? "must list each of its modules once."
        : run.Modules.Any(module => module < 1 || module > fleet.Modules)
            ? $"uses a module that the fleet lacks: they are numbered 1 to {fleet.Modules}."
        : run.Modules.Count > fleet.CostPerKm.Count
            ? $"has {run.Modules.Count} modules, but fleet.costPerKm prices 1 to {fleet.CostPerKm.Count}."
        : run.Bus is null && run.Modules.Count > 1 ? "is an empty run of coupled modules. Make it a bus, or one run for each."
        : null;

    private static string? RouteFault(DayReview review, Run run)
    {
        foreach (var (from, to) in run.Stops.Zip(run.Stops.Skip(1), (from, to) => (from.Station, to.Station)))
        {
            if (from == to)
            {
                return $"stops at {review.Name(from)} twice in a row. Join the two stops.";
            }

            if (review.Scenario.Network.FastestFrom(from).MinutesTo(to) is null)
            {
                return $"goes from {review.Name(from)} to {review.Name(to)}, but no path of links leads there.";
            }
        }

        return run.Stops.Count < 2 ? "has fewer than two stops. Add stops, or remove the run." : null;
    }
}
