using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Nodes;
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
            Unusual(scenario.Fleet),
            Unusual(scenario.Costs with { Currency = null }),
            Unusual(
                scenario.Transfers with { Constant = 0, PerIncentive = 0, ConstantSd = 0, PerIncentiveSd = 0, Draws = default }),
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
    public static PlanFingerprint? Parse(string? text) =>
        text?.Split('-') is [var problem, var decisions] ? new(problem, decisions) : null;

    public override string ToString() => $"{Problem}-{Decisions}";

    // Defaults are left out, so that a release which adds a setting does not void the proofs of saved plans.
    private static Dictionary<string, JsonNode?> Unusual<T>(T settings)
        where T : new()
    {
        var usual = JsonSerializer.SerializeToNode(new T())!;
        return JsonSerializer.SerializeToNode(settings)!.AsObject().Where(key => !JsonNode.DeepEquals(key.Value, usual[key.Key]))
            .ToDictionary();
    }

    private static string Hash(params object?[] parts) =>
        Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(parts, WithTuples)), 0, 6);
}
