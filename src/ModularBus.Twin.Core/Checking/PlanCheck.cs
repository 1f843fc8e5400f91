namespace ModularBus.Twin.Core;

/// <summary>Judges a plan from the plan and its scenario alone. It shares no code with the planner.</summary>
public static class PlanCheck
{
    /// <summary>Every violation in the whole day, or in the slots that the plan covers; empty for a valid plan.</summary>
    public static IReadOnlyList<Violation> Violations(Scenario scenario, DayPlan plan)
    {
        if (plan.Horizon == Horizon.Day)
        {
            return DayReview.Violations(scenario, plan);
        }

        var violations = new List<Violation>();
        var fleet = FleetState.StartOfDay;
        int? previous = null;
        foreach (var slot in plan.Slots)
        {
            if (slot.SlotSeconds <= previous)
            {
                violations.Add(new Violation(
                    scenario.Day.Label(slot.SlotSeconds), PlanRule.Slot, "The slot is repeated or out of order. List each once, by time."));

                // The routes listed before it do not run before it, so they say nothing of where its modules are.
                fleet = FleetState.StartOfDay;
            }

            violations.AddRange(Violations(scenario, slot, fleet));
            fleet = slot.Buses.All(bus => bus.Stops.Count > 0) ? fleet.After(slot) : fleet;
            previous = slot.SlotSeconds;
        }

        return violations;
    }

    /// <summary>Every violation in one slot, given where earlier slots leave the modules.</summary>
    public static IReadOnlyList<Violation> Violations(Scenario scenario, SlotPlan plan, FleetState fleet)
    {
        var review = new SlotReview(scenario, plan);
        if (scenario.FindSlot(plan.SlotSeconds) is not { } slot)
        {
            review.Report(PlanRule.Slot, "The scenario has no such slot. Remove it from the plan, or add it to the timetable.");
            return review.Violations;
        }

        // Later rules are judged only where what they build on is sound, so that one mistake is not reported many times.
        if (BusRules.CheckRoutes(review))
        {
            BusRules.CheckTimetables(review);
            ModuleRules.Check(review, fleet);
            if (RiderRules.CheckItineraries(review))
            {
                RiderRules.CheckDemand(review, slot);
                RiderRules.CheckStations(review);
                RiderRules.CheckSeats(review);
                TransferRules.Check(review);
            }
        }

        return review.Violations;
    }
}
