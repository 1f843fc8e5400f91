namespace ModularBus.Twin.Core;

/// <summary>What studies ask of a plan, and do to it.</summary>
internal static class DayPlanExtensions
{
    /// <summary>Whether the clock ended the search for the day, or for any slot.</summary>
    public static bool IsCutShort(this DayPlan plan) => plan.CutShort || plan.Slots.Any(slot => slot.CutShort);

    /// <summary>Every transfer of the plan, slot by slot.</summary>
    public static IEnumerable<(int Slot, PlannedTransfer Transfer)> Transfers(this GeneralPlan plan) =>
        Enumerable.Range(0, plan.Slots.Count).SelectMany(plan.TransfersIn, (slot, transfer) => (slot, transfer));

    /// <summary>A whole-day plan with other incentives for its changes. Routes, times and seats stay as they are.</summary>
    /// <param name="incentive">Gives the new one for a booking's position and its present one.</param>
    public static DayPlan WithIncentives(this DayPlan plan, Func<int, double, double> incentive) => plan with
    {
        Journeys =
        [
            .. plan.Journeys.Select(journey =>
                journey.Rides is [var feeder, var onward] && incentive(journey.Booking, feeder.Incentive) is var level
                && level != feeder.Incentive
                    ? journey with { Rides = [feeder with { Incentive = level }, onward] }
                    : journey),
        ],
    };
}
