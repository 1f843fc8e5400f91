using System.Text.Json;
using System.Text.Json.Nodes;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;
using NodaTime.Text;

namespace ModularBus.Twin.Formats;

/// <summary>
/// A run as <c>summary.json</c> shows it. It holds no elapsed time and no path, so that equal runs give equal files.
/// </summary>
public static class SummaryDocument
{
    public const string Name = "summary.json";

    private const int Format = 1;

    private static readonly Measure[] Outcomes =
    [
        Measure.NotPlanned, Measure.Declined, Measure.NoShow, Measure.DeniedBoarding, Measure.MissedConnection, Measure.Stranded,
    ];

    private static readonly Measure[] Operations =
    [
        Measure.Offers, Measure.Accepted, Measure.ConnectionsTried, Measure.ConnectionsMissed, Measure.BoardingsDenied,
        Measure.Rebooked, Measure.LateBookings, Measure.LateMinutes, Measure.Breakdowns, Measure.CancelledBuses, Measure.Detours,
    ];

    /// <summary>The whole document, for <see cref="JsonOutput"/>.</summary>
    public static JsonNode Of(DayRun run)
    {
        var (scenario, verdict) = (run.Scenario, Verdict.Of(run));
        return JsonOutput.ToNode(new
        {
            Format,
            Scenario = scenario.Name,
            Date = LocalDatePattern.Iso.Format(scenario.Day.Date),
            Zone = scenario.Day.Zone.Id,
            run.Result.Seed,
            run.Result.Replications,
            Complete = run.IsComplete,
            Verdict = verdict.Sentence,
            verdict.Agreement,
            scenario.DemandIsMadeUp,
            scenario.Skipped,
            run.Versions,
            Day = Figures(run.CompareDay()),
            Slots = run.Plan.Slots.Zip(run.CompareSlots(), (plan, slot) =>
            {
                var fields = Figures(slot);
                fields.Insert(0, "slot", scenario.Day.Label(plan.SlotSeconds));
                fields.Insert(1, "status", JsonOutput.ToNode(plan.Status));
                fields.Insert(2, "gap", JsonOutput.ToNode(plan.GapAt(slot.Cost.Predicted)));
                fields.Insert(3, "cutShort", plan.CutShort);
                return fields;
            }),
        }).WithAccuracy(run).WithLearning(run.Learning);
    }

    private static JsonObject Figures(Comparison part)
    {
        var predicted = part.Predicted;
        ComparedFigure Beside(double prediction, Measure measure) => new(prediction, part.Realized[measure]);
        Dictionary<string, Estimate> Named(Measure[] measures) =>
            measures.ToDictionary(
                measure => JsonNamingPolicy.CamelCase.ConvertName(measure.ToString()), measure => part.Realized[measure]);

        return JsonOutput.ToNode(new
        {
            predicted.Riders,
            part.Transfers,
            part.Served,
            part.Cost,
            CostParts = new
            {
                Running = Beside(predicted.Cost.Running, Measure.RunningCost),
                Incentives = Beside(predicted.Cost.Incentives, Measure.IncentiveCost),
                Riding = Beside(predicted.Cost.Riding, Measure.RidingCost),
                Unserved = Beside(predicted.Cost.Unserved, Measure.UnservedCost),
            },
            Km = Beside(predicted.Km, Measure.Km),
            part.EmptyKm,
            part.EmptyCost,
            RidingMinutes = Beside(predicted.RidingMinutes, Measure.RidingMinutes),
            StartWaitMinutes = Beside(predicted.StartWaitMinutes, Measure.StartWaitMinutes),
            TransferWaitMinutes = Beside(predicted.TransferWaitMinutes, Measure.TransferWaitMinutes),
            Unserved = Named(Outcomes),
            Operations = Named(Operations),
        }).AsObject();
    }
}
