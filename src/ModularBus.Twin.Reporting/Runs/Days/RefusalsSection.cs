using ModularBus.Twin.Core;

namespace ModularBus.Twin.Reporting;

/// <summary>The bookings that a whole-day plan leaves out, why, and what would let them in.</summary>
internal static class RefusalsSection
{
    private const int MostUnfolded = 10;
    private const int MostListed = 500;

    public static Section? Of(RunFacts facts)
    {
        var (refused, bookings) = (facts.Refused, facts.Plan.Bookings);
        if (refused.Count == 0)
        {
            return null;
        }

        var reasons = Table.Of(
            "Why bookings were refused", refused.GroupBy(one => one.Reason).OrderByDescending(same => same.Count()))
            .Text("Reason", same => Html.Of($"""
                {UnservedCause.Describe(same.Key).Name}<small>{UnservedCause.Describe(same.Key).Meaning}</small>
                <span class="remedy"><b>What to change:</b> {Remedy(same.Key)}</span>
                """))
            .Number("Bookings", same => Show.Number(same.Count()))
            .Number("Riders", same => Show.Number(same.Sum(one => bookings[one.Booking].Riders)));
        var list = Table.Of(
            "Refused bookings", refused.Take(MostListed).Select(one => (one.Reason, one.Booking, Party: bookings[one.Booking])))
            .Text("Booking", row => row.Party.Id)
            .Text("Journey", row => $"{facts.NameOf(row.Party.Origin)} → {facts.NameOf(row.Party.Destination)}")
            .Text("Asked for", row => Asked(facts.Scenario.Day, facts.Plan.Promises[row.Booking]))
            .Number("Riders", row => Show.Number(row.Party.Riders))
            .Text("Reason", row => UnservedCause.Describe(row.Reason).Name)
            .ToHtml();
        var which = refused.Count > MostListed
            ? $"The first {MostListed} of {Show.Number(refused.Count)} refused bookings. unplanned.csv lists them all."
            : $"All {refused.Count} refused bookings";
        return new Section("refused", "Refused bookings", Html.Join(
            reasons.ToHtml(),
            refused.Count > MostUnfolded ? Blocks.Details(which, list) : list));
    }

    private static string Asked(ServiceDay day, Promise promise) =>
        promise.AskedSeconds is { } asked ? day.Label(asked) : $"arrival by {day.Label(promise.ArriveBy)}";

    private static string Remedy(UnplannedReason reason) => reason switch
    {
        UnplannedReason.Unreachable => "Add links that lead there, or correct the booking's stations.",
        UnplannedReason.NoBoarding or UnplannedReason.NoAlighting => "Book another station, or allow it in the stations file.",
        UnplannedReason.PromiseTooTight =>
            "Widen the booking's own times or its longest ride, or raise promise.extraMinutes.",
        UnplannedReason.OutsideDuty =>
            "Add a depot nearby, or loosen fleet.depotOpens, depotCloses, maxDutyMinutes, breakAfterMinutes or rangeKm.",
        UnplannedReason.NotWorthServing => "Raise costs.unservedRider, or search longer with a higher --effort.",
        _ => "Raise fleet.modules, promise.waitMinutes or costs.unservedRider, or search longer with a higher --effort.",
    };
}
