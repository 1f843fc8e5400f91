using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace ModularBus.Twin.Tests;

/// <summary>Notes the names and kinds of fields, and not their values.</summary>
internal static class Shapes
{
    public static void AddShape(this Facts facts, string subject, JsonNode node)
    {
        if (node is JsonArray items)
        {
            items.ToList().ForEach(item => facts.AddShape($"{subject}[]", item));
        }
        else if (node is JsonObject fields)
        {
            foreach (var (name, value) in fields)
            {
                facts.Add(subject, value is null ? [name] : [name, $"{name}:{Kind(value)}"]);
                facts.AddShape($"{subject}.{name}", value);
            }
        }
    }

    /// <summary>The files of a folder, with the fields of its JSON and the columns of its tables.</summary>
    public static void AddFiles(this Facts facts, string subject, string folder)
    {
        foreach (var file in Directory.GetFiles(folder).Order(StringComparer.Ordinal))
        {
            var name = Path.GetFileName(file);
            facts.Add($"{subject} writes", name);
            switch (Path.GetExtension(name))
            {
                case ".json" or ".geojson" when name != "scenario.schema.json":
                    facts.AddShape($"{subject} {name}", JsonNode.Parse(
                        File.ReadAllText(file),
                        documentOptions: new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true }));
                    break;
                case ".csv" or ".txt":
                    facts.Add($"{subject} {name}", File.ReadLines(file).First().Split(','));
                    break;
                case ".zip":
                    ZipFile.ExtractToDirectory(file, $"{file}.files");
                    facts.AddFiles($"{subject} {name}", $"{file}.files");
                    break;
            }
        }
    }

    /// <summary>The fields that a JSON Schema allows, with their types, choices and defaults.</summary>
    /// <param name="document">What a <c>$ref</c> points into.</param>
    /// <param name="isInput">Whether users write it, so that a newly required field would break them.</param>
    public static void AddSchema(this Facts facts, string subject, JsonNode schema, JsonNode document, bool isInput)
    {
        foreach (var form in Forms(schema, document))
        {
            facts.AddSchema($"{subject}[]", form["items"], document, isInput);
            foreach (var (name, field) in form["properties"]?.AsObject() ?? [])
            {
                facts.Add(subject, name);
                foreach (var option in Forms(field, document))
                {
                    facts.Add(subject, Several(option["type"]).Select(type => $"{name}:{type}"));
                    facts.Add(subject, Several(option["enum"]).Select(choice => $"{name}={choice}"));
                    facts.Add(subject, option["default"] is JsonValue usual ? [$"{name}:default={usual}"] : []);
                }

                facts.AddSchema($"{subject}.{name}", field, document, isInput);
            }

            foreach (var name in Several(isInput ? form["required"] : null))
            {
                facts.Demand(subject, name);
            }
        }
    }

    private static IEnumerable<JsonObject> Forms(JsonNode schema, JsonNode document) =>
        schema is not JsonObject form ? []
        : form["$ref"] is { } target ? Forms(((string)target).Split('/')[1..].Aggregate(document, Step), document)
        : (form["oneOf"] ?? form["anyOf"]) is JsonArray options ? [form, .. options.SelectMany(one => Forms(one, document))]
        : [form];

    private static JsonNode Step(JsonNode node, string name) => node[name];

    private static IEnumerable<string> Several(JsonNode node) =>
        (node is JsonArray items ? items.ToArray() : [node]).OfType<JsonNode>().Select(item => item.ToString());

    private static string Kind(JsonNode value) => value.GetValueKind() is JsonValueKind.True or JsonValueKind.False
        ? "boolean"
        : value.GetValueKind().ToString().ToLowerInvariant();
}
