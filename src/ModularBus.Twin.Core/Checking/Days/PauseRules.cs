using static System.FormattableString;

namespace ModularBus.Twin.Core;

/// <summary>The rules that make a module stand still now and then.</summary>
internal static class PauseRules
{
    private const double RoundingKm = 1e-6;

    public static void CheckBreaks(DayReview review)
    {
        foreach (var duty in review.Plan.Duties)
        {
            var breaks = duty.Pauses.Where(pause => pause.IsBreak).ToList();
            var starts = breaks.Select(pause => pause.EndSeconds).Prepend(duty.StartSeconds);
            var ends = breaks.Select(pause => pause.StartSeconds).Append(duty.EndSeconds);
            foreach (var (start, end) in starts.Zip(ends).Where(work => work.Second - work.First > review.Plan.Limits.BreakAfterSeconds))
            {
                var fleet = review.Scenario.Fleet;
                review.Report(
                    end,
                    PlanRule.Break,
                    Invariant($"Module {duty.Module} works from {review.Clock(start)} to {review.Clock(end)}, but must stand empty ")
                    + Invariant($"for {fleet.BreakMinutes} minutes between two runs after at most {fleet.BreakAfterMinutes}."));
            }
        }
    }

    public static void CheckRange(DayReview review)
    {
        var plan = review.Plan;
        foreach (var duty in plan.Limits.RangeKm is null ? [] : plan.Duties)
        {
            var km = 0.0;
            foreach (var run in duty.Runs)
            {
                km += plan.WaysOf(run).Sum(way => way.Km);
                if (run != duty.Runs[^1] && !duty.Pauses.Any(pause => pause.IsRecharge && pause.AfterRun == run))
                {
                    continue;
                }

                if (km > plan.Limits.RangeKm + RoundingKm && plan.Runs[run].Stops[^1].ArriveSeconds is var arrival)
                {
                    review.Report(
                        arrival,
                        PlanRule.Range,
                        Invariant($"Module {duty.Module} has run {km:0.###} km on one charge by {review.Clock(arrival)}, but ")
                        + Invariant($"fleet.rangeKm is {plan.Limits.RangeKm}. Let it stand empty at a depot for ")
                        + Invariant($"{review.Scenario.Fleet.RechargeMinutes} minutes."));
                }

                km = 0;
            }
        }
    }
}
