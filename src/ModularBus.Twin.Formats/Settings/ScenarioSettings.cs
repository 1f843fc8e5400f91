using System.Collections;
using System.Text.Json;
using System.Text.Json.Nodes;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>
/// The settings sections of a scenario (fleet, costs, transfers and the rest), apart from its network and demand.
/// </summary>
public static class ScenarioSettings
{
    /// <summary>The scenario with each <c>KEY=VALUE</c> applied, as by <c>--set</c>.</summary>
    /// <exception cref="InputException">A key is unknown or needs the scenario's files, or a value is out of bounds.</exception>
    public static Scenario Override(Scenario scenario, IReadOnlyList<string> overrides)
    {
        var root = SettingNode.Parse(ToNode(scenario)!.ToJsonString(), "the settings", hasLines: false);
        foreach (var assignment in overrides)
        {
            SettingOverride.Apply(root, assignment);
        }

        var blank = new Scenario
        {
            Name = scenario.Name,
            Network = scenario.Network,
            Day = scenario.Day,
            Slots = scenario.Slots,
            Description = scenario.Description,
            DemandIsMadeUp = scenario.DemandIsMadeUp,
            Skipped = scenario.Skipped,
            Bookings = scenario.Bookings,
        };
        return Bind(blank, root, scenario.Planning.Horizon);
    }

    internal static JsonNode? ToNode(object? value) => value switch
    {
        null => null,
        Draws draws => draws.Count is { } count ? count : "exact",
        Enum choice => SettingKey.Spell(choice.ToString()),
        string or ValueType => JsonSerializer.SerializeToNode(value),
        IReadOnlyDictionary<string, string> map => new JsonObject(
            map.Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)pair.Value))),
        IEnumerable items => new JsonArray([.. items.Cast<object>().Select(ToNode)]),
        _ => new JsonObject(
            SettingKey.Of(value.GetType()).Select(key => KeyValuePair.Create(key.Name, ToNode(key.Property.GetValue(value))))),
    };

    private static Scenario Bind(Scenario scenario, SettingNode root, Horizon loaded)
    {
        var sections = SettingKey.Of(typeof(Scenario));
        foreach (var key in SettingKey.Of(typeof(ScenarioDocument)).Where(key => root.Members.ContainsKey(key.Name)))
        {
            throw root.Members[key.Name].Error(
                $"{key.Name} cannot be changed once the scenario is loaded.",
                "Change it in the scenario file, or set a key under "
                    + $"{string.Join(", ", sections.Select(section => section.Name))}.");
        }

        SectionBinder.RefuseUnknownKeys(root, sections, "");
        var bound = SectionBinder.BindTop(root, scenario);
        if (bound.Planning.Horizon != loaded)
        {
            throw root.At("planning.horizon").Error(
                "planning.horizon cannot be changed once the scenario is loaded, since it decides how the demand is read.",
                "Change it in the scenario file, or with --set.");
        }

        ScenarioRules.Check(bound, root);
        return bound;
    }
}
