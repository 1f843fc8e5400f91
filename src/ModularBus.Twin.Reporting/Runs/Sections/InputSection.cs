using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>What a run was given, what it left out, and how to repeat it.</summary>
internal static class InputSection
{
    public static Section Of(RunFacts facts)
    {
        var (run, scenario) = (facts.Run, facts.Scenario);
        var skipped = Table.Of("Skipped riders", scenario.Skipped)
            .Text("Reason", riders => riders.Reason).Number("Riders", riders => Show.Number(riders.Riders));
        return new Section("input", "Input and settings", Html.Join(
            scenario.Description is null ? Html.Empty : Blocks.Paragraph(scenario.Description),
            Html.Join(run.Warnings.Select(warning => Blocks.Notice(warning))),
            scenario.Skipped.Count > 0 ? Blocks.Figure("Skipped riders", skipped.ToHtml()) : Html.Empty,
            Blocks.Definitions(
            [
                .. facts.IsWholeDay ? DayRules(facts) : [("Fleet", Fleet(scenario.Fleet))],
                ("Transfers", Transfers(facts)),
                .. Willingness(facts) is { } willingness
                    ? [("Riders' willingness", willingness)]
                    : Array.Empty<(string, string)>(),
                ("Operations", Operations(scenario.Operations) + Holds(facts)),
                ("Plan", run.Planning is { } planning ? Planning(planning, facts.IsWholeDay) : "Read from a file, and checked."),
                ("Simulation", $"{Show.Count(run.Result.Replications, "day")} with seed {run.Result.Seed}, in {scenario.Day.Zone.Id} time."),
                ("Releases", $"{run.Versions}."),
            ])));
    }

    private static string Fleet(FleetSettings fleet) =>
        $"{Show.Count(fleet.Modules, "module")} of {Show.Count(fleet.SeatsPerModule, "seat")}, in at most {Show.Count(fleet.Buses, "bus", "buses")} "
        + $"a slot. Routes last up to {Show.Short(fleet.MaxRouteMinutes)} min. Cost per km, from one module up: {List(fleet.CostPerKm)}.";

    private static (string, string)[] DayRules(RunFacts facts)
    {
        var (fleet, promise) = (facts.Scenario.Fleet, facts.Scenario.Promise);
        string?[] duties =
        [
            $"From and to {string.Join(", ", facts.Plan.Limits.Depots.Select(facts.NameOf))}.",
            fleet.DepotOpens is { } opens ? $"Not out before {opens}." : null,
            fleet.DepotCloses is { } closes ? $"Back by {closes}." : null,
            fleet.MaxDutyMinutes is { } longest ? $"At most {Show.Short(longest)} min." : null,
            fleet.BreakAfterMinutes is { } work
                ? $"A break of {Show.Short(fleet.BreakMinutes)} min within {Show.Short(work)} min."
                : null,
            fleet.RangeKm is { } range
                ? $"A charge lasts {Show.Short(range)} km, and takes {Show.Short(fleet.RechargeMinutes)} min."
                : null,
        ];
        return
        [
            ("Promise", $"Unless a booking sets its own times, it boards within {Show.Short(promise.WaitMinutes)} min of the "
                + $"time asked, and arrives within {Show.Short(promise.RideFactor)} × the direct ride + "
                + $"{Show.Short(promise.ExtraMinutes)} min of it."),
            ("Fleet", $"{Show.Count(fleet.Modules, "module")} of {Show.Count(fleet.SeatsPerModule, "seat")}, with places for "
                + $"{Show.Count(fleet.WheelchairPlaces, "wheelchair")}. "
                + (fleet.CostPerKm.Count == 1
                    ? $"They do not couple. Cost per km: {List(fleet.CostPerKm)}."
                    : $"Up to {fleet.CostPerKm.Count} may couple. Cost per km, from one module up: {List(fleet.CostPerKm)}.")),
            ("Duties", string.Join(' ', duties.OfType<string>())),
        ];
    }

    private static string Transfers(RunFacts facts)
    {
        var settings = facts.Scenario.Transfers;
        var terms = $"with incentives of {List(settings.Incentives)}. "
            + (settings.Synchronize || facts.IsWholeDay ? "Buses are timed to connect." : "Buses are not timed to connect.");

        // A plan from a file keeps the kind of offer that it was made with.
        return string.Join(' ', facts.Slots.Select(slot => facts.Plan.OffersIn(slot.Index)).Distinct().Select(kind => kind switch
        {
            OfferKind.Advance => $"Offered with the answer to the booking, {terms}",
            OfferKind.Onboard => $"Offered on board, {terms}",
            _ when facts.IsWholeDay && settings.Offers == OfferKind.Advance => "Allowed, but this plan offers none.",
            _ => "Not offered.",
        }));
    }

    private static string? Willingness(RunFacts facts)
    {
        static string Utility(ChoiceModel model) =>
            $"{Spread(model.Constant, model.ConstantSd)} + {Spread(model.PerIncentive, model.PerIncentiveSd)} × incentive"
            + (model.PerExtraMinute == 0 ? "" : $" − {Show.Short(-model.PerExtraMinute)} × extra minutes");
        static string Spread(double mean, double sd) =>
            Show.Short(mean) + (sd > 0 ? $" (standard deviation {Show.Short(sd)})" : "");
        static string Use(Draws draws) =>
            draws.Count is { } count ? $"estimated from {Show.Count(count, "draw")}" : "used exactly";
        var beliefs = facts.Slots.Select(slot => facts.Plan.BeliefIn(slot.Index)).OfType<Belief>()
            .Select(belief => $"{Utility(belief.Model)}, {Use(belief.Draws)}").Distinct().ToList();
        return beliefs.Count == 0 ? null
            : $"The true utility of a transfer is {Utility(facts.Scenario.TrueRiders)}. "
                + $"The planner's is {string.Join("; or ", beliefs)}.";
    }

    private static string Operations(OperationSettings operations)
    {
        List<string> on =
        [
            .. operations.DwellSecondsPerStop > 0 ? ["dwell at stops"] : Array.Empty<string>(),
            .. operations.Traffic.ByHour is null ? Array.Empty<string>() : ["running times by hour"],
            .. Disturbances.In(operations),
        ];
        return on.Count > 0
            ? $"Simulated with {string.Join(", ", on)}."
            : "No dwell, traffic, no-shows or disruptions are simulated.";
    }

    private static string Holds(RunFacts facts) =>
        (facts.IsWholeDay && !facts.HasTransfers
            ? ""
            : $" A bus waits up to {Show.Short(facts.Scenario.Operations.MaxConnectionWaitMinutes)} min for a late feeder.")
        + (facts.IsWholeDay && facts.Plan.Runs.Any(run => run.Modules.Count > 1)
            ? $" A module waits up to {Show.Short(facts.Scenario.Operations.MaxCouplingWaitMinutes)} min to couple."
            : "");

    private static string Planning(Planning.PlanOptions options, bool wholeDay) =>
        (wholeDay ? "The whole day at once" : $"Method {options.Method.ToString().ToLowerInvariant()}")
        + $", effort {Show.Short(options.Effort)}, seed {options.Seed}"
        + (options.TimeLimit is { } limit ? $", at most {Show.Short(limit.TotalSeconds)} s{(wholeDay ? "" : " a slot")}." : ".");

    private static string List(IEnumerable<double> amounts) => string.Join(" / ", amounts.Select(Show.Short));
}
