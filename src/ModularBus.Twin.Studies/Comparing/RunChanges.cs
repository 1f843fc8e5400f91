using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using ModularBus.Twin.Core;
using NodaTime.Text;

namespace ModularBus.Twin.Studies;

/// <summary>One thing that differs between two runs.</summary>
/// <param name="Name">A scenario's key, an option, or a part of the input or the plan.</param>
/// <param name="Detail">Which of its items differ.</param>
internal sealed record RunChange(string Name, string Before, string After, string Detail = "");

/// <summary>What differs between two runs. Stations and bookings are matched by their ids, whatever their order.</summary>
internal sealed record RunChanges(IReadOnlyList<RunChange> Settings, IReadOnlyList<RunChange> Inputs, IReadOnlyList<RunChange> Plan)
{
    private const int MostNamed = 3;

    private static readonly JsonSerializerOptions AsInScenario = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver().WithAddedModifier(KeepOnlySettings),
    };

    public bool IsEmpty => Settings.Count + Inputs.Count + Plan.Count == 0;

    public static RunChanges Between(DayRun before, DayRun after)
    {
        var (old, now) = (new GeneralPlan(before.Scenario, before.Plan), new GeneralPlan(after.Scenario, after.Plan));
        var (oldKeys, newKeys) = (KeysOf(before), KeysOf(after));
        RunChange? Value(string name, Func<GeneralPlan, string> show) => show(old) == show(now) ? null : new(name, show(old), show(now));
        RunChange? Items(string name, Func<GeneralPlan, IEnumerable<(string, string)>> items) => Differ(name, items(old), items(now));
        var (wholeDays, alike) = (old.Horizon == Horizon.Day, old.Horizon == now.Horizon);

        // Options that made one plan say nothing beside a plan that was read from a file.
        var settings =
            from key in oldKeys.Keys.Union(newKeys.Keys)
            where !key.StartsWith('-') || (before.Planning is not null && after.Planning is not null)
            let change = new RunChange(key, oldKeys.GetValueOrDefault(key, "not set"), newKeys.GetValueOrDefault(key, "not set"))
            where change.Before != change.After
            select change;
        RunChange?[] inputs =
        [
            Value("Date", plan => $"{LocalDatePattern.Iso.Format(plan.Scenario.Day.Date)} {plan.Scenario.Day.Zone.Id}"),
            Items("Stations", plan => plan.Scenario.Network.Stations.Select(station => (station.Id, $"{station}"))),
            Items("Links", plan => plan.Scenario.Network.Links.Select(
                link => ($"{Id(plan, link.From)} > {Id(plan, link.To)}", $"{link.Km} {link.Minutes}"))),
            Items("Slots", plan => plan.Slots.Select(slot => (plan.Scenario.Day.Label(slot.Seconds), ""))),
            Value("Riders", plan => $"{plan.Slots.Sum(slot => slot.Riders):N0}"),
            alike ? Items(wholeDays ? "Bookings" : "Groups of riders", Bookings) : null,
        ];
        RunChange?[] plans =
        [
            Value("Modules used", plan => $"{plan.Duties.Count:N0}"),
            Value("Riders with a seat", plan => $"{plan.Journeys.Sum(journey => journey.Riders):N0}"),
            Value("Riders asked to change", plan => $"{plan.Journeys.Where(each => each.Rides.Count > 1).Sum(each => each.Riders):N0}"),
            Value("Km run coupled", plan => $"{KmOf(plan, run => run.Modules.Count > 1):N1}"),
            Value("Km run empty", plan => $"{KmOf(plan, run => run.Bus is null):N1}"),
            alike ? Items(wholeDays ? "Bookings with a ride" : "Groups with a ride", Rides) : null,
            Items("Duties", Duties),
        ];
        return new([.. settings], [.. inputs.OfType<RunChange>()], [.. plans.OfType<RunChange>()]);
    }

    private static RunChange? Differ(string name, IEnumerable<(string Id, string Value)> before, IEnumerable<(string Id, string Value)> after)
    {
        var (old, now) = (before.ToLookup(item => item.Id, item => item.Value), after.ToLookup(item => item.Id, item => item.Value));
        var differences = old.Concat(now).Select(item => item.Key).Distinct()
            .Where(id => !old[id].Order(StringComparer.Ordinal).SequenceEqual(now[id].Order(StringComparer.Ordinal)))
            .GroupBy(id => !old.Contains(id) ? "added" : !now.Contains(id) ? "removed" : "changed")
            .Select(ids => $"{ids.Count():N0} {ids.Key} ({string.Join(", ", ids.Take(MostNamed))}{(ids.Count() > MostNamed ? ", …" : "")})")
            .ToList();
        return differences.Count == 0 ? null : new(name, $"{old.Count:N0}", $"{now.Count:N0}", string.Join("; ", differences));
    }

    private static string Id(GeneralPlan plan, int station) => plan.Scenario.Network.Stations[station].Id;

    private static double KmOf(GeneralPlan plan, Func<Run, bool> counts) =>
        plan.Runs.Index().Where(run => counts(run.Item)).Sum(run => plan.WaysOf(run.Index).Sum(way => way.Km));

    private static IEnumerable<(string, string)> Bookings(GeneralPlan plan) => plan.Bookings.Select(booking => (
        booking.Id,
        $"{Id(plan, booking.Origin)} {Id(plan, booking.Destination)} {booking with { Origin = 0, Destination = 0, SlotSeconds = 0 }}"));

    /// <summary>A ride is what its riders see of it: where, when and for what incentive, and not in which module.</summary>
    private static IEnumerable<(string, string)> Rides(GeneralPlan plan) =>
        from journey in plan.Journeys
        from ride in journey.Rides
        select (
            plan.Bookings[journey.Booking].Id,
            $"{journey.Riders} {ride.BoardSeconds} {Id(plan, plan[ride.Alight].Station)} {ride.AlightSeconds} {ride.Incentive}");

    private static IEnumerable<(string, string)> Duties(GeneralPlan plan) =>
        from run in plan.Runs
        let stops = string.Join(' ', run.Stops.Select(stop => $"{Id(plan, stop.Station)} {stop.ArriveSeconds} {stop.DepartSeconds}"))
        from module in run.Modules
        orderby module
        select ($"module {module}", $"{run.Modules.Count} {stops}");

    /// <summary>Each setting as <c>--set</c> spells it, and the planner's options.</summary>
    private static Dictionary<string, string> KeysOf(DayRun run)
    {
        static IEnumerable<(string, string)> Leaves(string key, JsonNode node) => node is JsonObject section
            ? section.SelectMany(member => Leaves($"{key}.{member.Key}".TrimStart('.'), member.Value!))
            : [(key, node is JsonArray ? node.ToJsonString(AsInScenario) : $"{node}")];
        var keys = Leaves("", JsonSerializer.SerializeToNode(run.Scenario, AsInScenario)!).ToDictionary();
        if (run.Planning is { } planning)
        {
            (keys["--method"], keys["--effort"]) = ($"{planning.Method}".ToLowerInvariant(), $"{planning.Effort}");
            (keys["--seed"], keys["--time-limit"]) = ($"{planning.Seed}", $"{planning.TimeLimit?.TotalSeconds.ToString(null, null) ?? "not set"}");
        }

        return keys;
    }

    private static void KeepOnlySettings(JsonTypeInfo type)
    {
        static bool IsSection(JsonPropertyInfo property) =>
            property.PropertyType.Name.EndsWith("Settings", StringComparison.Ordinal) || property.Name == "stresses";
        var others = type.Properties.Where(property => property.Set is null || (type.Type == typeof(Scenario) && !IsSection(property)));
        others.ToList().ForEach(property => type.Properties.Remove(property));
    }
}
