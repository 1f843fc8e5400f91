using ModularBus.Twin.Core;

namespace ModularBus.Twin.Reporting;

/// <summary>The waits and detours of single riders in a whole-day plan.</summary>
internal static class RiderTimes
{
    /// <summary>All riders' minutes of detour, as the planner expects them.</summary>
    public static double DetourMinutes(GeneralPlan plan) =>
        plan.Journeys.Sum(journey => journey.Riders * plan.ShareTravelling(journey) * Detour(plan, journey));

    public static Html Spread(RunFacts facts)
    {
        var plan = facts.Plan;
        Html Figure(string title, string axis, Func<GeneralPlan, Journey, double> minutes)
        {
            List<(double Value, double Weight)> riders =
                [.. plan.Journeys.Select(journey => (minutes(plan, journey), (double)journey.Riders)).Order()];
            string Within(double share)
            {
                var left = share * riders.Sum(party => party.Weight);
                return Show.Number(riders.First(party => (left -= party.Weight) <= 0).Value, 1);
            }

            return Blocks.Figure(
                title,
                Histogram.Of($"Riders by {axis}", axis, "Riders", wholeNumbers: false, new Histogram.Series("Timetabled", Palette.Blue, riders)),
                $"As timetabled. Half are within {Within(0.5)} min, 95% within {Within(0.95)}, and all within {Within(1)}.");
        }

        return plan.Journeys.Count == 0 ? Html.Empty : Blocks.Columns(
            Figure("Waits", "Minutes from the time asked to boarding", Wait), Figure("Detours", "Minutes aboard beyond the direct ride", Detour));
    }

    private static double Wait(GeneralPlan plan, Journey journey) =>
        Math.Max(0, journey.Rides[0].BoardSeconds - plan.Promises[journey.Booking].AskedSeconds ?? 0) / 60.0;

    private static double Detour(GeneralPlan plan, Journey journey) =>
        Math.Max(0, journey.Rides.Sum(ride => ride.AlightSeconds - ride.BoardSeconds) - plan.Promises[journey.Booking].DirectSeconds!.Value) / 60.0;
}
