using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace ModularBus.Twin.Formats;

/// <summary>Writes JSON for people as well as scripts: names in camel case, and each short object or list on one line.</summary>
public static class JsonOutput
{
    private const int LineWidth = 120;

    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase), new RoundedNumbers() },
    };

    /// <summary>
    /// A record, an anonymous object or a <see cref="JsonNode"/> as a document. A double has at most eight decimals, and is null
    /// where it is not finite. One wrapped in a <see cref="JsonValue"/> is written exactly.
    /// </summary>
    public static string ToText(object document)
    {
        var text = new StringBuilder();
        Append(text, ToNode(document), indent: "");
        return text.Append('\n').ToString();
    }

    /// <summary>The document of <see cref="ToText"/> as a tree, to which fields can be added.</summary>
    public static JsonNode ToNode(object document) => JsonSerializer.SerializeToNode(document, Options)!;

    public static void Write(string path, object document) => AtomicFile.WriteText(path, ToText(document));

    /// <summary>One object with the fields of several, in order.</summary>
    internal static JsonObject Join(params IEnumerable<object> parts) => new(parts.SelectMany(part =>
    {
        var node = ToNode(part).AsObject();
        var fields = node.ToList();
        node.Clear();
        return fields;
    }));

    private static void Append(StringBuilder text, JsonNode? node, string indent)
    {
        if (OneLine(node, LineWidth - indent.Length) is { } line)
        {
            text.Append(line);
            return;
        }

        var separator = node is JsonObject ? "{" : "[";
        foreach (var (label, child) in Children(node!))
        {
            text.Append(separator).Append('\n').Append(indent).Append("  ").Append(label);
            Append(text, child, indent + "  ");
            separator = ",";
        }

        text.Append('\n').Append(indent).Append(node is JsonObject ? '}' : ']');
    }

    private static string? OneLine(JsonNode? node, int width)
    {
        if (node is null or JsonValue)
        {
            return node?.ToJsonString(Options) ?? "null";
        }

        var parts = new List<string>();
        foreach (var (label, child) in Children(node))
        {
            if (OneLine(child, width) is not { } part || (width -= label.Length + part.Length + 2) < 0)
            {
                return null;
            }

            parts.Add(label + part);
        }

        return node is JsonArray
            ? $"[{string.Join(", ", parts)}]"
            : parts.Count == 0 ? "{}" : $"{{ {string.Join(", ", parts)} }}";
    }

    private static IEnumerable<(string Label, JsonNode? Child)> Children(JsonNode node) => node is JsonObject fields
        ? fields.Select(field => ($"{JsonSerializer.Serialize(field.Key, Options)}: ", field.Value))
        : node.AsArray().Select(item => ("", item));

    private sealed class RoundedNumbers : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (double.IsFinite(value))
            {
                // Adding zero turns a negative zero into a plain one.
                writer.WriteNumberValue(Math.Round(value, 8) + 0.0);
            }
            else
            {
                writer.WriteNullValue();
            }
        }
    }
}
