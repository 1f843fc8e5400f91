using ModularBus.Twin.Core;

namespace ModularBus.Twin.App;

/// <summary>A whole-day plan in the terminal.</summary>
internal static class WholeDayView
{
    private const int MostRows = 20;

    /// <summary>A row for each module. The rest of a large fleet shares the last.</summary>
    public static void ShowDuties(Terminal terminal, GeneralPlan plan)
    {
        var riders = plan.Journeys.SelectMany(journey => journey.Rides, (journey, ride) => (ride.Module, journey.Riders))
            .ToLookup(ride => ride.Module, ride => ride.Riders);
        string[] Row(string name, List<Duty> duties)
        {
            var runs = duties.SelectMany(duty => duty.Runs).ToList();
            string Km(Func<Run, bool> counts) =>
                $"{runs.Where(run => counts(plan.Runs[run])).Sum(run => plan.WaysOf(run).Sum(way => way.Km)):N1}";
            return
            [
                name,
                plan.Scenario.Day.Format(duties.Min(duty => duty.StartSeconds)),
                plan.Scenario.Day.Format(duties.Max(duty => duty.EndSeconds)),
                $"{duties.Sum(duty => riders[duty.Module].Sum()):N0}",
                Km(_ => true),
                Km(run => run.Bus is null),
                Km(run => run.Modules.Count > 1),
            ];
        }

        var (all, shown) = (plan.Duties, plan.Duties.Count > MostRows ? MostRows - 1 : MostRows);
        var columns = plan.Runs.Any(run => run.Modules.Count > 1) ? Range.All : ..^1;
        var rows = all.Take(shown).Select(duty => Row($"{duty.Module}", [duty]))
            .Concat(all.Count > shown ? [Row($"{all.Count - shown:N0} more", [.. all.Skip(shown)])] : []);
        string[] headers = ["Module", "Out", "Back", "Riders", "Km", "Empty", "Coupled"];
        if (all.Count > 0)
        {
            terminal.Table(headers[columns], rows.Select(row => row[columns]));
            terminal.Say();
        }
    }

    /// <summary>What the plan comes to, as a sentence.</summary>
    public static string Outcome(GeneralPlan plan)
    {
        var day = Prediction.Of(plan);
        var served = day.Transfers > 0
            ? $"expects to deliver {day.Served:N1} of {day.Riders:N0} riders within their promise, "
                + $"with {day.Transfers:N1} transfers"
            : $"delivers {day.Served:N0} of {day.Riders:N0} riders within their promise";
        return $"The plan {served}, on {Spelled.Count(plan.Duties.Count, "module")}, at a system cost of {day.Cost.Total:N2}.";
    }

    /// <returns>Whether there are any.</returns>
    public static bool ShowRefusals(Terminal terminal, GeneralPlan plan)
    {
        var reasons = RefusedBooking.In(plan).GroupBy(refused => refused.Reason, refused => plan.Bookings[refused.Booking].Riders)
            .OrderByDescending(reason => reason.Sum()).ToList();
        if (reasons.Count > 0)
        {
            terminal.Say(
                $"The plan refuses {Spelled.Count(reasons.Sum(reason => reason.Count()), "booking")}, listed in unplanned.csv:");
        }

        foreach (var reason in reasons)
        {
            var words = UnplannedWords.Of(reason.Key);
            terminal.Say(
                $"  {Spelled.Count(reason.Count(), "booking")}, {Spelled.Count(reason.Sum(), "rider")}: {words.Meaning} {words.Remedy}");
        }

        return reasons.Count > 0;
    }
}
