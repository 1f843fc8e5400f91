using System.ComponentModel;

namespace ModularBus.Twin.Service;

/// <summary>A question about one slot.</summary>
internal sealed record WhatIfRequest
{
    [Description("Each KEY=VALUE changes a setting, as --set does: fleet.buses=8.")]
    public IReadOnlyList<string>? Set { get; init; }

    [Description("Riders who would book as well.")]
    public IReadOnlyList<ExtraRiders>? ExtraRiders { get; init; }

    [Description("Whether to start from the scenario's demand for this time of day, in place of the slot's bookings.")]
    public bool ScenarioDemand { get; init; }
}

internal sealed record ExtraRiders([property: Station] string Origin, [property: Station] string Destination, int Riders = 1);

/// <summary>Both plans meet the same simulated riders and traffic.</summary>
/// <param name="Baseline">The slot's own plan where it has one; else one made now, without the changes.</param>
internal sealed record WhatIfAnswer(string Date, string Slot, WhatIfOutcome Baseline, WhatIfOutcome Changed);

internal sealed record WhatIfOutcome(PlanFacts Plan, Forecast Forecast, GateVerdict Gate);

/// <summary>Plans and tries a slot with other settings or more riders. It only reads the store.</summary>
internal sealed class WhatIf(
    Database database, ServiceSetup setup, SlotCalendar calendar, Twin twin, PlanShelf shelf, SlotFleet modules)
{
    // Two plans and two gates, each given as long as one plan may take.
    private const int StepsAllowed = 4;

    public async Task<WhatIfAnswer> AskAsync(SlotKey key, WhatIfRequest question, CancellationToken cancellation)
    {
        var (slot, bookings, day) =
            database.Read(session => (session.FindSlot(key), session.BookingsOf(key), shelf.Day(session, key.Date)));
        var own = question.ScenarioDemand ? null : day.Find(each => each.Slot.Key == key).Plan;
        var usual = own?.Run.Scenario ?? twin.ScenarioOf(
            key,
            question.ScenarioDemand
                ? calendar.DemandOf(key)
                : twin.GroupsOf(bookings.Where(booking => booking.CancelledAt is null)));
        var overrides = Overrides.Checked(question.Set);
        var extra = (question.ExtraRiders ?? []).Select(more => more is null
            ? throw new InputException("extraRiders holds a null.", "Give each entry an origin and a destination.")
            : Trips.Read(usual.Network, more.Origin, more.Destination, more.Riders, setup.Settings));
        var changed =
            Twin.With(usual, overrides) with { Slots = [Twin.SlotOf(key.Seconds, usual.Slots[0].Groups.Concat(extra))] };
        if (changed.Slots[0].Riders is var riders && (riders == 0 || riders > setup.Settings.MaxRidersPerSlot))
        {
            throw riders == 0
                ? Refusal.Conflict(
                    "no-riders", $"Nobody has booked {calendar.Name(key)}. Add riders, or ask with the scenario's demand.")
                : new InputException(
                    $"The slot would have {riders:N0} riders.", $"Ask about at most {setup.Settings.MaxRidersPerSlot:N0}.");
        }

        var timeLimit = TimeSpan.FromSeconds(setup.Settings.WhatIfSeconds);
        var fleet = modules.ModulesFor(key, usual);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(timeLimit * StepsAllowed);
        (StoredPlan Plan, PlanSummary Summary) Try(Scenario scenario, StoredPlan? earlier)
        {
            var plan = twin.Plan(scenario, fleet, earlier, timeLimit, patience.Token);
            var (run, summary) = twin.Try(scenario, plan, [], patience.Token);
            return (new StoredPlan(run, []), summary);
        }

        try
        {
            var (standing, baseline) =
                own is null ? await SlotPlanning.Apart(() => Try(usual, null), patience.Token) : (own, slot.Summary!);
            var (_, result) = await SlotPlanning.Apart(() => Try(changed, standing), patience.Token);
            return new WhatIfAnswer(Columns.Text(key.Date), calendar.Label(key), Outcome(baseline), Outcome(result));
        }
        catch (Exception) when (patience.IsCancellationRequested && !cancellation.IsCancellationRequested)
        {
            throw new Refusal(
                422,
                "too-much-work",
                $"The question took over {timeLimit.TotalSeconds * StepsAllowed:0} s. Ask it with bustwin stress.");
        }
    }

    private static WhatIfOutcome Outcome(PlanSummary summary) => new(summary.Plan, summary.Forecast, summary.Gate);
}

/// <summary>The settings that a request may change.</summary>
internal static class Overrides
{
    private const int Most = 50;

    public static IReadOnlyList<string> Checked(IReadOnlyList<string>? overrides) =>
        overrides is { Count: > Most } || overrides?.Any(each => each is null) == true
            ? throw new InputException(
                "set is too long, or holds a null.", $"Give up to {Most} texts, such as \"fleet.buses=8\".")
            : overrides ?? [];
}
