namespace ModularBus.Twin.Core;

/// <summary>A booking for which a whole-day plan holds no seat.</summary>
/// <param name="Booking">Its position in <see cref="Scenario.Bookings"/>.</param>
public sealed record RefusedBooking(int Booking, UnplannedReason Reason)
{
    /// <summary>The bookings left out of a whole-day plan that has passed the plan check, in order.</summary>
    public static IReadOnlyList<RefusedBooking> In(Scenario scenario, DayPlan plan) => In(new GeneralPlan(scenario, plan));

    internal static IReadOnlyList<RefusedBooking> In(GeneralPlan plan)
    {
        var served = plan.Journeys.Select(journey => journey.Booking).ToHashSet();
        var spareModules = plan.Scenario.Fleet.Modules - plan.Duties.Count;
        return
        [
            .. from booking in Enumerable.Range(0, plan.Bookings.Count)
               where !served.Contains(booking)
               let party = plan.Bookings[booking]
               let obstacle = BookingObstacles.Of(plan.Scenario, plan.Limits, plan.Traffic, party, plan.Promises[booking])
               let spare = spareModules >= party.ModulesIn(plan.Scenario.Fleet)
               select new RefusedBooking(booking, obstacle ?? (spare ? UnplannedReason.NotWorthServing : UnplannedReason.FleetBusy)),
        ];
    }
}
