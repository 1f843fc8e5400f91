namespace ModularBus.Twin.Core;

/// <summary>The rules on which modules make up each bus.</summary>
internal static class ModuleRules
{
    public static void Check(SlotReview review, FleetState fleet)
    {
        var scenario = review.Scenario;
        var busOf = new Dictionary<int, int>();
        foreach (var bus in review.Plan.Buses)
        {
            if (bus.ModuleIds.Count != bus.Modules)
            {
                review.Report(
                    PlanRule.Module, $"Bus {bus.Number} has {bus.Modules} modules, but moduleIds lists {bus.ModuleIds.Count}.");
            }

            foreach (var module in bus.ModuleIds)
            {
                if (module < 1 || module > scenario.Fleet.Modules)
                {
                    review.Report(
                        PlanRule.Module, $"Bus {bus.Number} uses module {module}, but modules are numbered 1 to {scenario.Fleet.Modules}.");
                }
                else if (!busOf.TryAdd(module, bus.Number))
                {
                    review.Report(
                        PlanRule.Module, $"Module {module} is listed for bus {busOf[module]} and again for bus {bus.Number}.");
                }
                else if (fleet.LastStop(scenario, module) is { } last)
                {
                    CheckArrival(review, bus, module, last);
                }
            }
        }
    }

    private static void CheckArrival(SlotReview review, Bus bus, int module, Stop last)
    {
        var (scenario, (start, _, departure)) = (review.Scenario, bus.Stops[0]);
        var ready = FleetState.ReadySeconds(scenario, scenario.RunningTimesAt(review.Plan.SlotSeconds), last, start);
        if (ready is null || ready > departure)
        {
            review.Report(
                PlanRule.Module,
                $"Module {module} ends its last route at {review.Name(last.Station)} at {review.Clock(last.ArriveSeconds)}, and "
                + (ready is { } seconds ? $"is not ready before {review.Clock(seconds)}" : "has no way to be")
                + $" at {review.Name(start)}, which bus {bus.Number} leaves at {review.Clock(departure)}. "
                + "Use another module, or start the bus later.");
        }
    }
}
