using System.Text.Json;
using System.Text.Json.Nodes;
using ModularBus.Twin.Core;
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

    private static readonly Measure[] Use =
        [Measure.DetourMinutes, Measure.RiderKm, Measure.SeatKm, Measure.ServiceMinutes, Measure.DutyMinutes];

    /// <summary>The whole document, for <see cref="JsonOutput"/>.</summary>
    public static JsonNode Of(DayRun run)
    {
        var (scenario, verdict, plan) = (run.Scenario, Verdict.Of(run), new GeneralPlan(run.Scenario, run.Plan));
        return JsonOutput.Join(new
        {
            Format,
            Scenario = scenario.Name,
            Date = LocalDatePattern.Iso.Format(scenario.Day.Date),
            Zone = scenario.Day.Zone.Id,
            plan.Horizon,
            run.Result.Seed,
            run.Result.Replications,
            Complete = run.IsComplete,
            Verdict = verdict.Sentence,
            verdict.Agreement,
            Gate = run.Gate is { } gate ? StressDocument.Brief(gate) : null,
            scenario.Costs.Currency,
            scenario.DemandIsMadeUp,
            scenario.Skipped,
            run.Versions,
            Day = Figures(run.CompareDay(), plan.Duties.Count, scenario.Costs),
            Slots = SlotStanding.In(run).Select(slot =>
            {
                var fields = Figures(slot.Figures, slot.Modules, scenario.Costs);
                fields.Insert(0, "slot", scenario.Day.Label(slot.Seconds));
                fields.Insert(1, "status", JsonOutput.ToNode(slot.Status));
                fields.Insert(2, "gap", slot.Gap is { } gap ? JsonOutput.ToNode(gap) : null);
                fields.Insert(3, "cutShort", slot.CutShort);
                return fields;
            }),
        }, PlanDocument.SlackFields(run.Plan)).WithAccuracy(run).WithLearning(run.Learning);
    }

    private static JsonObject Figures(Comparison part, int modules, CostSettings costs)
    {
        var (predicted, paid) = (part.Predicted, part.OperatorPays(costs));
        ComparedFigure Beside(double prediction, Measure measure) => new(prediction, part.Realized[measure]);
        Dictionary<string, Estimate?> Named(Measure[] measures) => measures.ToDictionary(
            measure => JsonNamingPolicy.CamelCase.ConvertName(measure.ToString()), measure => Measured(part.Realized[measure]));

        // One that has nothing to divide by, or was not measured, is not finite, and so is written as null.
        double Ratio(Measure sum, Measure per) => part.Realized[sum].Mean / part.Realized[per].Mean;

        return JsonOutput.ToNode(new
        {
            predicted.Riders,
            part.Transfers,
            part.Served,
            part.PromiseKept,
            part.Refused,
            part.Cost,
            CostParts = new
            {
                Running = Beside(predicted.Cost.Running, Measure.RunningCost),
                Incentives = Beside(predicted.Cost.Incentives, Measure.IncentiveCost),
                Riding = Beside(predicted.Cost.Riding, Measure.RidingCost),
                Unserved = Beside(predicted.Cost.Unserved, Measure.UnservedCost),
            },
            OperatorPays = new { paid.Predicted, Realized = new { Mean = paid.Realized } },
            Modules = modules,
            ModuleCost = new { part.ModuleCost.Predicted, Realized = Measured(part.ModuleCost.Realized) },
            part.Km,
            part.EmptyKm,
            part.EmptyCost,
            RidingMinutes = Beside(predicted.RidingMinutes, Measure.RidingMinutes),
            StartWaitMinutes = Beside(predicted.StartWaitMinutes, Measure.StartWaitMinutes),
            TransferWaitMinutes = Beside(predicted.TransferWaitMinutes, Measure.TransferWaitMinutes),
            WaitMinutesPerRider = Ratio(Measure.StartWaitMinutes, Measure.Served),
            DetourMinutesPerRider = Ratio(Measure.DetourMinutes, Measure.Served),
            part.Occupancy,
            part.RidersPerServiceHour,
            Use = Named(Use),
            Unserved = Named(Outcomes),
            Operations = Named(Operations),
        }).AsObject();
    }

    // A stored run lacks the measures that are newer than it.
    private static Estimate? Measured(Estimate estimate) => double.IsNaN(estimate.Mean) ? null : estimate;
}
