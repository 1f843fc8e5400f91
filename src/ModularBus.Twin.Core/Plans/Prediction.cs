namespace ModularBus.Twin.Core;

/// <summary>
/// What the planner expects of a plan, computed from the plan and its scenario alone. Counts are expected values.
/// </summary>
/// <param name="RidingMinutes">All riders' minutes on links or, in a whole-day plan, from boarding to alighting.</param>
/// <param name="StartWaitMinutes">All riders' minutes from the slot time, or the time asked, until they first board.</param>
/// <param name="TransferWaitMinutes">
/// All riders' minutes between buses. A connection that is timetabled to fail counts as none.
/// </param>
/// <param name="Km">The distance that buses run in service.</param>
/// <param name="Cost">In a whole-day plan, running includes empty km and the modules used, and riding includes both waits.</param>
public sealed record Prediction(
    int Riders,
    double Served,
    double Transfers,
    double RidingMinutes,
    double StartWaitMinutes,
    double TransferWaitMinutes,
    double Km,
    CostParts Cost)
{
    /// <summary>The sum over a day that has passed the plan check.</summary>
    public static Prediction Of(Scenario scenario, DayPlan plan) => Of(new GeneralPlan(scenario, plan));

    /// <summary>The prediction for a slot that has passed the plan check.</summary>
    public static Prediction Of(Scenario scenario, SlotPlan plan) => BySlot(new GeneralPlan(scenario, new DayPlan([plan])))[0];

    internal static Prediction Of(GeneralPlan plan) =>
        BySlot(plan).Aggregate(new Prediction(0, 0, 0, 0, 0, 0, 0, default), (sum, slot) => sum.Plus(slot));

    /// <summary>Riders count in the slot of their booking, km in that of their run, and a module in that of its first.</summary>
    internal static IReadOnlyList<Prediction> BySlot(GeneralPlan plan)
    {
        var journeys = plan.Journeys.ToLookup(journey => plan.Bookings[journey.Booking].SlotSeconds);
        var runs = Enumerable.Range(0, plan.Runs.Count).ToLookup(run => plan.Runs[run].SlotSeconds);
        return [.. plan.Slots.Select(slot => Of(plan, slot, journeys[slot.Seconds], [.. runs[slot.Seconds]]))];
    }

    private static Prediction Of(GeneralPlan plan, Slot slot, IEnumerable<Journey> journeys, int[] runs)
    {
        var (scenario, wholeDay) = (plan.Scenario, plan.Horizon == Horizon.Day);
        var times = scenario.RunningTimesAt(slot.Seconds);
        double served = 0, transfers = 0, paid = 0, riding = 0, startWait = 0, transferWait = 0;
        foreach (var journey in journeys)
        {
            var (riders, boards) = (journey.Riders * plan.ShareTravelling(journey), journey.Rides[0].BoardSeconds);
            served += riders;
            startWait += riders * Math.Max(0, boards - (wholeDay ? plan.Promises[journey.Booking].AskedSeconds ?? boards : slot.Seconds)) / 60;
            foreach (var ride in journey.Rides)
            {
                riding += riders * (wholeDay
                    ? (ride.AlightSeconds - ride.BoardSeconds) / 60.0
                    : plan.Along(ride).Sum(visit => plan.WaysOf(visit.Run)[visit.Stop].Minutes * times.Factor));
            }

            foreach (var connection in journey.Connections)
            {
                transfers += riders;
                paid += riders * connection.Feeder.Incentive;
                transferWait += riders * Math.Max(0, connection.WaitSeconds) / 60;
            }
        }

        double KmOf(int run) => plan.WaysOf(run).Sum(way => way.Km);
        var buses = runs.Where(run => plan.Runs[run].Bus is not null).ToList();
        var running = buses.Sum(run => KmOf(run) * scenario.Fleet.CostPerKm[plan.Runs[run].Modules.Count - 1]);
        if (wholeDay)
        {
            running += (runs.Except(buses).Sum(KmOf) * (scenario.Fleet.EmptyCostPerKm ?? scenario.Fleet.CostPerKm[0]))
                + (plan.Duties.Count(duty => plan.Runs[duty.Runs[0]].SlotSeconds == slot.Seconds) * scenario.Fleet.CostPerModuleDay);
        }

        var cost = scenario.Costs.Weigh(running, paid, wholeDay ? startWait + riding + transferWait : riding, slot.Riders - served);
        return new Prediction(slot.Riders, served, transfers, riding, startWait, transferWait, buses.Sum(KmOf), cost);
    }

    private Prediction Plus(Prediction other) => new(
        Riders + other.Riders,
        Served + other.Served,
        Transfers + other.Transfers,
        RidingMinutes + other.RidingMinutes,
        StartWaitMinutes + other.StartWaitMinutes,
        TransferWaitMinutes + other.TransferWaitMinutes,
        Km + other.Km,
        Cost + other.Cost);
}
