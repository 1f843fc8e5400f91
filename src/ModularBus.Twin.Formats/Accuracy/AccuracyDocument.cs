using System.Text.Json.Nodes;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Formats;

/// <summary>The fields of <c>summary.json</c> that explain the gap between predicted and realized transfers.</summary>
internal static class AccuracyDocument
{
    /// <summary>Adds them to a summary that has its <c>day</c> and its <c>slots</c>.</summary>
    public static JsonNode WithAccuracy(this JsonNode summary, DayRun run)
    {
        var accuracy = RunAccuracy.Of(run);
        var day = summary["day"]!;
        day["errorSplit"] = Of(accuracy.Day);
        day["cause"] = AccuracyWords.Cause(run, accuracy);
        day["flaggedSlots"] = JsonOutput.ToNode(accuracy.Flagged.Select(slot => run.Scenario.Day.Label(slot.SlotSeconds)));
        day["acceptance"] = JsonOutput.ToNode(accuracy.Acceptance);
        day["confidence"] = accuracy.Promise is { } promise ? Of(run, promise) : null;

        var risks = accuracy.Risks.ToLookup(risk => risk.SlotSeconds);
        foreach (var (fields, slot) in summary["slots"]!.AsArray().Zip(accuracy.Slots))
        {
            fields!["errorSplit"] = Of(slot.Split);
            fields["agreement"] = JsonOutput.ToNode(slot.Agreement);
            fields["flagged"] = slot.IsFlagged;
            fields["plannedTransfers"] = JsonOutput.ToNode(risks[slot.SlotSeconds].Select(risk => Of(run, risk)));
        }

        return summary;
    }

    private static JsonNode Of(ErrorSplit split) =>
        JsonOutput.ToNode(new { split.Total, split.DrawError, split.BehaviourError, split.Shortfall, split.Operations });

    private static JsonNode Of(DayRun run, ShortfallRisk risk)
    {
        var planned = risk.Transfer.Planned;
        return JsonOutput.ToNode(new
        {
            planned.Offer.Bus,
            Station = run.Scenario.StationId(planned.Offer.Station),
            Origin = run.Scenario.StationId(planned.Origin),
            Destination = run.Scenario.StationId(planned.Destination),
            planned.Offer.Incentive,
            planned.Willingness,
            planned.Offered,
            planned.Predicted,
            ChanceShort = new { risk.Predicted, risk.Realized },
            Booking = run.Scenario.BookingId(planned.Booking),
        });
    }

    private static JsonNode Of(DayRun run, ConfidencePromise promise) => JsonOutput.ToNode(new
    {
        promise.Promised,
        Kept = promise.Broken.Count == 0,
        promise.Transfers,
        Broken = promise.Broken.Count,
        promise.Lowest,
        Verdict = AccuracyWords.Promise(run, promise),
        Cost = run.ConfidenceCost,
    });
}
