using static System.FormattableString;

namespace ModularBus.Twin.Core;

/// <summary>The rules on how a module's runs join up into a duty.</summary>
internal static class DutyRules
{
    public static void CheckChains(DayReview review)
    {
        foreach (var (module, before, after) in Successions(review.Plan))
        {
            var (end, start) = (before.Stops[^1], after.Stops[0]);
            if (end.Station != start.Station || start.DepartSeconds < end.ArriveSeconds)
            {
                review.Report(
                    start.DepartSeconds,
                    PlanRule.Module,
                    $"Module {module} is to leave {review.Name(start.Station)} at {review.Clock(start.DepartSeconds)}, but its run "
                    + $"before ends at {review.Name(end.Station)} at {review.Clock(end.ArriveSeconds)}. "
                    + (end.Station == start.Station ? "Move one of the two." : "Add an empty run between them."));
            }
        }
    }

    public static void CheckDepots(DayReview review)
    {
        var (plan, limits) = (review.Plan, review.Plan.Limits);
        foreach (var (module, runs, start, end, _) in plan.Duties)
        {
            void Require(bool holds, int seconds, string predicate)
            {
                if (!holds)
                {
                    review.Report(seconds, PlanRule.Duty, $"Module {module} {predicate}");
                }
            }

            var (first, last) = (plan.Runs[runs[0]].Stops[0].Station, plan.Runs[runs[^1]].Stops[^1].Station);
            Require(limits.Depots.Contains(first), start, $"starts at {review.Name(first)}, which is no depot.");
            Require(limits.Depots.Contains(last), end, $"ends at {review.Name(last)}, which is no depot.");
            Require(
                start >= limits.OpensSeconds,
                start,
                $"starts at {review.Clock(start)}, but depots open at {review.Clock(limits.OpensSeconds)}.");
            Require(
                end <= limits.ClosesSeconds,
                end,
                $"is back at {review.Clock(end)}, but depots close at {review.Clock(limits.ClosesSeconds)}.");
            Require(
                !(end - start > limits.MaxDutySeconds),
                end,
                Invariant($"is out for {(end - start) / 60.0:0.##} minutes, ")
                + Invariant($"but fleet.maxDutyMinutes is {review.Scenario.Fleet.MaxDutyMinutes}."));
        }
    }

    public static void CheckCoupling(DayReview review)
    {
        foreach (var (module, before, after) in Successions(review.Plan))
        {
            var (station, _, leaves) = after.Stops[0];
            var ready = before.Stops[^1].ArriveSeconds + Formation.SecondsToChange(review.Scenario.Fleet, before.Modules, after.Modules);
            if (leaves < ready)
            {
                review.Report(
                    leaves,
                    PlanRule.Module,
                    $"Module {module} is to leave {review.Name(station)} at {review.Clock(leaves)}, "
                    + $"but uncoupling and coupling keep it there until {review.Clock(ready)}.");
            }
        }
    }

    private static IEnumerable<(int Module, Run Before, Run After)> Successions(GeneralPlan plan) => plan.Duties.SelectMany(
        duty => duty.Runs.Zip(duty.Runs.Skip(1), (before, after) => (duty.Module, plan.Runs[before], plan.Runs[after])));
}
