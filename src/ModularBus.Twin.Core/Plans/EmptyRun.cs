namespace ModularBus.Twin.Core;

/// <summary>One module's move, without riders, from the end of one route to the start of its next.</summary>
/// <param name="SlotSeconds">The slot that the module moves to serve or, in a whole-day plan, in which it sets off.</param>
/// <param name="Bus">The number of the bus that it joins; 0 where it runs to a depot.</param>
/// <param name="DepartSeconds">When it leaves, as soon as it is uncoupled.</param>
/// <param name="Cost">Weighted as an operator's cost. It is part of a whole day's cost, and stands beside a slot's (18).</param>
public sealed record EmptyRun(
    int SlotSeconds, int Bus, int Module, int From, int To, int DepartSeconds, int ArriveSeconds, double Km, double Cost)
{
    /// <summary>The empty runs of a day that has passed the plan check.</summary>
    public static IReadOnlyList<EmptyRun> In(Scenario scenario, DayPlan plan)
    {
        if (plan.Horizon == Horizon.Day)
        {
            return OfWholeDay(new GeneralPlan(scenario, plan));
        }

        var runs = new List<EmptyRun>();
        var fleet = FleetState.StartOfDay;
        foreach (var slot in plan.Slots)
        {
            var times = scenario.RunningTimesAt(slot.SlotSeconds);
            foreach (var (bus, module) in slot.Buses.SelectMany(bus => bus.ModuleIds, (bus, module) => (bus, module)))
            {
                var start = bus.Stops[0].Station;
                if (fleet.LastStop(scenario, module) is { } last && last.Station != start)
                {
                    var km = scenario.Network.FastestFrom(last.Station).KmTo(start)!.Value;
                    var depart = last.ArriveSeconds + RunningTimes.WholeSeconds(scenario.Fleet.UncoupleMinutes);
                    var ready = FleetState.ReadySeconds(scenario, times, last, start)!.Value;
                    var arrive = ready - RunningTimes.WholeSeconds(scenario.Fleet.CoupleMinutes);
                    runs.Add(new EmptyRun(slot.SlotSeconds, bus.Number, module, last.Station, start, depart, arrive, km, CostOf(scenario, km)));
                }
            }

            fleet = fleet.After(slot);
        }

        return runs;
    }

    private static IReadOnlyList<EmptyRun> OfWholeDay(GeneralPlan plan) =>
    [
        .. from index in Enumerable.Range(0, plan.Runs.Count)
           let run = plan.Runs[index]
           where run.Bus is null
           let joins = plan.NextRun(run.Modules[0], index) is { } next ? plan.Runs[next].Bus : null
           let km = plan.WaysOf(index).Sum(way => way.Km)
           select new EmptyRun(
               run.SlotSeconds,
               joins ?? 0,
               run.Modules[0],
               run.Stops[0].Station,
               run.Stops[^1].Station,
               run.Stops[0].DepartSeconds,
               run.Stops[^1].ArriveSeconds,
               km,
               CostOf(plan.Scenario, km)),
    ];

    /// <summary>The weighted cost of this many km run by single empty modules.</summary>
    public static double CostOf(Scenario scenario, double km) =>
        scenario.Costs.Weights.Operator * km * (scenario.Fleet.EmptyCostPerKm ?? scenario.Fleet.CostPerKm[0]);
}
