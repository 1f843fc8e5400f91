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
                {UnplannedWords.Of(same.Key).Name}<small>{UnplannedWords.Of(same.Key).Meaning}</small>
                <span class="remedy"><b>What to change:</b> {UnplannedWords.Of(same.Key).Remedy}</span>
                """))
            .Number("Bookings", same => Show.Number(same.Count()))
            .Number("Riders", same => Show.Number(same.Sum(one => bookings[one.Booking].Riders)));
        var list = Table.Of(
            "Refused bookings", refused.Take(MostListed).Select(one => (one.Reason, one.Booking, Party: bookings[one.Booking])))
            .Text("Booking", row => row.Party.Id)
            .Text("Journey", row => $"{facts.NameOf(row.Party.Origin)} → {facts.NameOf(row.Party.Destination)}")
            .Text("Asked for", row => Asked(facts.Scenario.Day, facts.Plan.Promises[row.Booking]))
            .Number("Riders", row => Show.Number(row.Party.Riders))
            .Text("Reason", row => UnplannedWords.Of(row.Reason).Name)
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
}
