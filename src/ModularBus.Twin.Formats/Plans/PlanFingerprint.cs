using System.Security.Cryptography;
using System.Text.Json;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>
/// Tells whether a saved slot's status and bound still stand. It detects changes, and is no protection against forgery.
/// </summary>
/// <param name="Problem">Covers the bound, and all that it was proven for.</param>
/// <param name="Decisions">Covers the status, and all that the planner decided.</param>
internal readonly record struct PlanFingerprint(string Problem, string Decisions)
{
    private static readonly JsonSerializerOptions WithTuples = new() { IncludeFields = true };

    /// <param name="fleet">Where earlier slots leave the modules.</param>
    public static PlanFingerprint Of(Scenario scenario, SlotPlan plan, FleetState fleet) => new(
        Hash(
            Math.Round(plan.Bound, 8) + 0.0,
            plan.OfferKind,
            plan.Belief,
            scenario.Network.Stations.Select(station => station.Id),
            scenario.Network.Links,
            scenario.FindSlot(plan.SlotSeconds)?.Groups,
            scenario.Fleet,
            scenario.Costs,
            scenario.Transfers with { Constant = 0, PerIncentive = 0, ConstantSd = 0, PerIncentiveSd = 0, Draws = default },
            scenario.Operations.DwellSecondsPerStop,
            scenario.RunningTimesAt(plan.SlotSeconds),
            Enumerable.Range(1, scenario.Fleet.Modules).Select(module => fleet.LastStop(scenario, module))),
        Hash(
            plan.Status,
            plan.CutShort,
            plan.Buses,
            plan.Itineraries.Select(itinerary => (itinerary.Riders, itinerary.Legs)),
            plan.Offers));

    /// <summary>Null for text that is no fingerprint.</summary>
    public static PlanFingerprint? Parse(string? text) => text?.Split('-') is [var problem, var decisions] ? new(problem, decisions) : null;

    public override string ToString() => $"{Problem}-{Decisions}";

    private static string Hash(params object?[] parts) =>
        Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(parts, WithTuples)), 0, 6);
}
