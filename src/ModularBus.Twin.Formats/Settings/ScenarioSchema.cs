using System.Globalization;
using System.Text.Json.Nodes;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>
/// The JSON Schema of scenario files. It is made from the settings records, so it cannot drift from the loader.
/// </summary>
public static class ScenarioSchema
{
    /// <summary>The schema's name beside a scenario that <c>init</c> or <c>import</c> wrote.</summary>
    public const string Name = "scenario.schema.json";

    public static JsonNode Document()
    {
        var schema = Section(SettingKey.Top);
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "ModularBus.Twin scenario");

        // Tells editors that the files are JSON with comments.
        schema.Insert(2, "allowComments", true);
        schema.Insert(3, "allowTrailingCommas", true);
        return schema;
    }

    private static JsonObject Section(IReadOnlyList<SettingKey> keys)
    {
        var schema = new JsonObject { ["type"] = "object", ["additionalProperties"] = false };
        if (keys.Any(key => key.IsRequired))
        {
            schema["required"] = new JsonArray([.. keys.Where(key => key.IsRequired).Select(key => (JsonNode)key.Name)]);
        }

        schema["properties"] = new JsonObject(keys.Select(key => KeyValuePair.Create(key.Name, (JsonNode?)Key(key))));
        return schema;
    }

    private static JsonObject Key(SettingKey key)
    {
        var schema = Value(key.Type, key);
        if (key.MayBeNull)
        {
            schema["type"] = new JsonArray(schema["type"]!.DeepClone(), "null");
            schema["enum"]?.AsArray().Add(null);
        }

        if (key.Description is { } description)
        {
            schema.Insert(0, "description", description);
        }

        if (key.Default is { } usual and not "")
        {
            schema["default"] = ScenarioSettings.ToNode(usual);
        }

        return schema;
    }

    private static JsonObject Value(Type type, SettingKey key) =>
        SettingKey.ItemType(type) is { } item ? List(item, key)
        : SettingKey.IsMap(type) ? new() { ["type"] = "object", ["additionalProperties"] = new JsonObject { ["type"] = new JsonArray("string", "integer") } }
        : SettingKey.IsSection(type) ? Section(SettingKey.Of(type))
        : type == typeof(string) ? new() { ["type"] = "string" }
        : type == typeof(bool) ? new() { ["type"] = "boolean" }
        : type == typeof(Draws) ? DrawCount()
        : type.IsEnum ? new() { ["type"] = "string", ["enum"] = new JsonArray([.. Enum.GetNames(type).Select(name => (JsonNode)SettingKey.Spell(name))]) }
        : Number(type, key);

    private static JsonObject List(Type item, SettingKey key)
    {
        var schema = new JsonObject { ["type"] = "array", ["items"] = Value(item, key) };
        if (key.Length is { } length)
        {
            (schema["minItems"], schema["maxItems"]) = (length.MinimumLength, length.MaximumLength);
        }

        return schema;
    }

    private static JsonObject DrawCount() => new()
    {
        ["anyOf"] = new JsonArray(
            new JsonObject { ["type"] = "integer", ["minimum"] = 1, ["maximum"] = Draws.Most },
            new JsonObject { ["const"] = "exact" }),
    };

    private static JsonObject Number(Type type, SettingKey key)
    {
        var schema = new JsonObject { ["type"] = type == typeof(double) ? "number" : "integer" };
        if (key.Range is { } range)
        {
            schema[range.MinimumIsExclusive ? "exclusiveMinimum" : "minimum"] = Convert.ToDouble(
                range.Minimum, CultureInfo.InvariantCulture);
            schema[range.MaximumIsExclusive ? "exclusiveMaximum" : "maximum"] = Convert.ToDouble(
                range.Maximum, CultureInfo.InvariantCulture);
        }

        return schema;
    }
}
