using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Formats;

/// <summary>The fields of <c>stress.json</c>, which <c>stress --json</c> also prints.</summary>
public static class StressDocument
{
    public const string Name = "stress.json";

    /// <param name="planName">The file, beside this one, that holds a remedy's plan.</param>
    public static object Of(StressFindings findings, Func<Remedy, string> planName) => new
    {
        Format = 1,
        findings.Gate.Passed,
        findings.Gate.Status,
        Verdict = findings.Gate.Sentence,
        findings.Gate.Seed,
        findings.Gate.Replications,
        Stresses = findings.Gate.Stresses.Select(stress => Of(findings, stress)),
        findings.Warnings,
        Advice = findings.Advice.Select(advice => new
        {
            Stress = advice.Stress.Name,
            advice.Check.Limit,
            Remedy = advice.Remedy?.Name,
            Before = advice.Check.Value,
            After = advice.After?.Value,
            StatusAfter = advice.After?.Status,
        }),
        BestRemedy = findings.BestRemedy?.Name,
        Remedies = findings.Remedies.Select(remedy => new
        {
            remedy.Name,
            remedy.Description,
            Set = remedy.Settings,
            Plan = planName(remedy),
            remedy.Gate.Seed,
            remedy.Gate.Passed,
            remedy.ExtraCost,
            remedy.ExtraServed,
            remedy.GivesUpRiders,
            Stresses = Brief(remedy.Gate.Stresses),
        }),
    };

    /// <summary>A gate's result without its findings, as other documents hold it.</summary>
    internal static object Brief(GateResult gate) => new
    {
        gate.Passed,
        gate.Status,
        Verdict = gate.Sentence,
        gate.Seed,
        gate.Replications,
        Stresses = Brief(gate.Stresses),
    };

    private static IEnumerable<object> Brief(IEnumerable<StressResult> stresses) =>
        stresses.Select(stress => new { stress.Name, stress.Status, Limits = stress.Limits.Select(Of) });

    private static object Of(LimitCheck check) =>
        new { check.Limit, check.Status, check.Value, check.Low, check.High, check.Allowed, check.WorstReplication, check.Key };

    private static object Of(StressFindings findings, StressResult stress)
    {
        var (day, stations) = (findings.Scenario.Day, findings.Scenario.Network.Stations);
        return new
        {
            stress.Name,
            stress.Description,
            Passed = stress.Status == GateStatus.Passed,
            stress.Status,
            Limits = stress.Limits.Select(Of),
            Served = stress.Day[Measure.Served],
            Transfers = stress.Day[Measure.Transfers],
            Cost = stress.Day[Measure.Cost],
            EmptyCost = stress.Day[Measure.EmptyCost],
            BreakingPoint = findings.BreakingPoints.FirstOrDefault(point => point.Stress == stress.Name) is { } point
                ? Of(point)
                : null,
            ReplanningSaves = findings.Savings.FirstOrDefault(saving => saving.Replanned.Name == stress.Name) is { } saved
                ? new { saved.Cost, saved.Served, saved.PromiseKept }
                : null,
            FragileTransfers = stress.Transfers.Select(transfer => Of(transfer, day, stations)),
            FragileBuses = stress.Buses.Select(bus => Of(bus, day, stations)),
        };
    }

    private static object Of(BreakingPoint point) => new
    {
        HoldsAt = point.Holds?.Severity,
        BreaksAt = point.Breaks?.Severity,
        point.Breaks?.Result.Description,
        point.Breaks?.Result.Tightest.Limit,
    };

    private static object Of(FragileTransfer transfer, ServiceDay day, IReadOnlyList<Station> stations) => new
    {
        Slot = day.Label(transfer.SlotSeconds),
        transfer.Bus,
        Station = stations[transfer.Station].Id,
        transfer.OnwardBuses,
        transfer.Incentive,
        transfer.Planned,
        transfer.Missed,
        RidersLost = transfer.Lost,
        Arrive = day.Format(transfer.ArriveSeconds),
        transfer.Modules,
        transfer.OnwardModules,
    };

    private static object Of(FragileBus bus, ServiceDay day, IReadOnlyList<Station> stations) => new
    {
        Slot = day.Label(bus.SlotSeconds),
        bus.Bus,
        From = stations[bus.From].Id,
        To = stations[bus.To].Id,
        RidersFailed = bus.Failed,
        RidersLost = bus.Lost,
        bus.EndDelayMinutes,
        ChanceUnfinished = bus.Unfinished,
        Depart = day.Format(bus.DepartSeconds),
        bus.Modules,
    };
}
