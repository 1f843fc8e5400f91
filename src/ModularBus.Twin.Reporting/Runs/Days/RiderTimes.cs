using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Reporting;

/// <summary>The wait and the detour of riders who travel together in a whole-day plan, in minutes.</summary>
internal readonly record struct RiderTimes(int Riders, double Wait, double Detour)
{
    /// <summary>All riders' minutes of detour, as the planner expects them.</summary>
    public static double DetourMinutes(GeneralPlan plan) =>
        plan.Journeys.Sum(journey => journey.Riders * plan.ShareTravelling(journey) * Planned(plan, journey).Detour);

    /// <summary>How both are spread over riders: as timetabled, and on one simulated day where that differs.</summary>
    public static Html Spread(RunFacts facts, int replication)
    {
        var planned = facts.Plan.Journeys.Select(journey => Planned(facts.Plan, journey)).ToList();
        var made = facts.CanTrace ? Made(facts.Plan, facts.Trace(replication)).ToList() : [];
        Html Figure(string title, string axis, Func<RiderTimes, double> minutes)
        {
            List<(double Value, double Weight)> Points(List<RiderTimes> all) =>
                [.. all.AggregateBy(minutes, 0.0, (riders, party) => riders + party.Riders)
                    .Select(point => (point.Key, point.Value)).Order()];
            Histogram.Series[] both =
            [
                new("Timetabled", Palette.Predicted, Points(planned)),
                new($"Simulated day {replication}", Palette.Realized, Points(made)),
            ];
            var shown = made.Count == 0 || both[0].Points.SequenceEqual(both[1].Points)
                ? [both[0] with { Colour = Palette.Blue }]
                : both;
            var shares = shown.Select(series => $"{series.Name}: half are within {Within(series, 0.5)} min, "
                + $"95% within {Within(series, 0.95)}, and all within {Within(series, 1)}.");
            return Blocks.Figure(
                title, Histogram.Of($"Riders by {axis}", axis, "Riders", wholeNumbers: false, shown), string.Join(' ', shares));
        }

        return planned.Count == 0 ? Html.Empty : Blocks.Columns(
            Figure("Waits", "Minutes from the time asked to boarding", party => party.Wait),
            Figure("Detours", "Minutes aboard beyond the direct ride", party => party.Detour));
    }

    private static string Within(Histogram.Series series, double share)
    {
        var left = share * series.Points.Sum(point => point.Weight);
        return Show.Number(series.Points.First(point => (left -= point.Weight) <= 0).Value, 1);
    }

    private static RiderTimes Planned(GeneralPlan plan, Journey journey) => Of(
        plan,
        journey.Booking,
        journey.Riders,
        [.. journey.Rides.SelectMany(ride => new[] { ride.BoardSeconds, ride.AlightSeconds })]);

    private static IEnumerable<RiderTimes> Made(GeneralPlan plan, DayTrace trace)
    {
        var doors = ReplayData.AtDoors(trace).ToLookup(entry => entry.Rider, entry => entry.Seconds);
        return trace.Riders.Where(rider => rider is { Outcome: RiderOutcome.Delivered, Booking: not null })
            .Select(rider => Of(plan, rider.Booking!.Value, 1, [.. doors[rider.Rider]]));
    }

    /// <param name="doors">When boarding and alighting start, by turns.</param>
    private static RiderTimes Of(GeneralPlan plan, int booking, int riders, int[] doors)
    {
        var promise = plan.Promises[booking];
        var aboard = doors.Chunk(2).Sum(ride => ride[1] - ride[0] - plan.Bookings[booking].BoardingSeconds);
        return new(
            riders,
            Math.Max(0, doors[0] - (promise.AskedSeconds ?? doors[0])) / 60.0,
            Math.Max(0, aboard - promise.DirectSeconds!.Value) / 60.0);
    }
}
