using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>What <c>plan.json</c> says of a whole-day plan. It refers by id, so that entries can come and go.</summary>
internal static class WholeDayDocument
{
    /// <param name="day">The plan's prediction.</param>
    public static object Fields(GeneralPlan plan, DayPlan stated, Prediction day)
    {
        var (scenario, cost) = (plan.Scenario, day.Cost);
        return new
        {
            stated.Horizon,
            Status = PlanStatus.Feasible,
            Bound = (double?)null,
            stated.CutShort,
            Cost = cost.Total,
            CostParts = new { cost.Running, cost.Incentives, cost.Riding, cost.Unserved },
            day.Riders,
            day.Served,
            day.Transfers,
            Modules = plan.Duties.Count,
            day.Km,
            Belief = stated.Belief is { } belief ? BeliefFields(belief) : null,
            Refused =
                from refused in RefusedBooking.In(plan)
                let booking = plan.Bookings[refused.Booking]
                select new { Booking = booking.Id, booking.Riders, refused.Reason },
            Runs = Runs(plan),
            Journeys = Journeys(plan),
            Opening = stated.Opening is { } first && new GeneralPlan(scenario, first) is var opening
                ? new { Runs = Runs(opening), Journeys = Journeys(opening) }
                : null,
        };
    }

    private static IEnumerable<object> Runs(GeneralPlan plan) => plan.Runs.Select((run, index) => new
    {
        Id = index + 1,
        Slot = plan.Scenario.Day.Label(run.SlotSeconds),
        run.Bus,
        run.Modules,
        Stops = PlanDocument.StopFields(plan.Scenario, run.Stops),
    });

    private static IEnumerable<JourneyFields> Journeys(GeneralPlan plan) => plan.Journeys.Select(journey => new JourneyFields(
        plan.Bookings[journey.Booking].Id,
        journey.Riders,
        journey.Wheelchairs,
        journey.Rides.Select((ride, leg) => new RideFields(
            ride.Board.Run + 1,
            ride.Alight.Run == ride.Board.Run ? null : ride.Alight.Run + 1,
            ride.Module,
            plan.Scenario.StationId(plan[ride.Board].Station),
            plan.Scenario.StationId(plan[ride.Alight].Station),
            plan.Scenario.Day.Format(ride.BoardSeconds),
            plan.Scenario.Day.Format(ride.AlightSeconds),
            leg < journey.Rides.Count - 1 ? JsonValue.Create(ride.Incentive) : null))));

    private static JsonObject BeliefFields(Belief belief)
    {
        var fields = PlanDocument.BeliefFields(belief);
        fields["perExtraMinute"] = belief.Model.PerExtraMinute;
        return fields;
    }

    private sealed record JourneyFields(
        string Booking,
        int Riders,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] int Wheelchairs,
        IEnumerable<RideFields> Rides);

    private sealed record RideFields(
        int Run,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] int? LastRun,
        int? Module,
        string From,
        string To,
        string Board,
        string Alight,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] JsonValue? Incentive);
}
