using System.Text;
using System.Text.Json;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>A JSON value that remembers where it was written, so that every error can name the place.</summary>
/// <param name="Kind"><see cref="JsonValueKind.Undefined"/> for text from the command line, whose type is its key's.</param>
/// <param name="Source">The file, or the <c>--set</c> option.</param>
internal sealed record SettingNode(JsonValueKind Kind, string Text, string Source, int? Line)
{
    private static readonly JsonReaderOptions Lenient =
        new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };

    public OrderedDictionary<string, SettingNode> Members { get; } = [];

    public List<SettingNode> Items { get; } = [];

    public bool IsOverride => Line is null;

    /// <param name="hasLines">False for JSON given on the command line.</param>
    public static SettingNode Parse(string json, string source, bool hasLines = true)
    {
        var bytes = Encoding.UTF8.GetBytes(json.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n'));
        var (counted, line) = (0, 1);
        int? LineAt(long offset)
        {
            line += bytes.AsSpan(counted..(int)offset).Count((byte)'\n');
            counted = (int)offset;
            return hasLines ? line : null;
        }

        try
        {
            var reader = new Utf8JsonReader(bytes, Lenient);
            reader.Read();
            var root = Read(ref reader, source, LineAt(reader.TokenStartIndex), LineAt);
            reader.Read();
            return root;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw string.IsNullOrWhiteSpace(json)
                ? new InputException("The file is empty.", "Write a starter scenario with: bustwin init DIR", source)
                : new InputException(
                    "This is not valid JSON: "
                        + $"{error.Message.Split([" LineNumber:", " Expected the input"], StringSplitOptions.None)[0]}",
                    "Look for a missing comma, straight quote or bracket here or just before, "
                        + "and write paths with / in place of \\.",
                    source,
                    hasLines ? (int?)(error as JsonException)?.LineNumber + 1 ?? line : null);
        }
    }

    /// <summary>The node at a dotted key, or the nearest one above it that exists.</summary>
    public SettingNode At(string key) => key.Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries).Aggregate(
        this, (node, name) => (int.TryParse(name, out var index) ? node.Items.ElementAtOrDefault(index) : null)
            ?? node.Members.GetValueOrDefault(name, node));

    /// <summary>Whether a key, such as <c>fleet.buses</c>, is given.</summary>
    public bool Has(string key) =>
        key.Split('.').Aggregate((SettingNode?)this, (node, name) => node?.Members.GetValueOrDefault(name)) is not null;

    public InputException Error(string cause, string remedy) => new(cause, remedy, Source, Line);

    private static SettingNode Read(ref Utf8JsonReader reader, string source, int? line, Func<long, int?> lineAt)
    {
        var (kind, text) = reader.TokenType switch
        {
            JsonTokenType.StartObject => (JsonValueKind.Object, "{ }"),
            JsonTokenType.StartArray => (JsonValueKind.Array, "[ ]"),
            JsonTokenType.String => (JsonValueKind.String, reader.GetString()!),
            JsonTokenType.Number => (JsonValueKind.Number, Encoding.UTF8.GetString(reader.ValueSpan)),
            JsonTokenType.True => (JsonValueKind.True, "true"),
            JsonTokenType.False => (JsonValueKind.False, "false"),
            _ => (JsonValueKind.Null, "null"),
        };
        var node = new SettingNode(kind, text, source, line);
        while (kind == JsonValueKind.Array && reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            node.Items.Add(Read(ref reader, source, lineAt(reader.TokenStartIndex), lineAt));
        }

        while (kind == JsonValueKind.Object && reader.Read() && reader.TokenType != JsonTokenType.EndObject)
        {
            var (key, keyLine) = (reader.GetString()!, lineAt(reader.TokenStartIndex));
            reader.Read();
            if (!node.Members.TryAdd(key, Read(ref reader, source, keyLine, lineAt)))
            {
                var first = node.Members[key].Line is { } earlier ? $", first on line {earlier}" : "";
                throw new InputException(
                    $"The key {Spelling.Quote(key)} is given twice{first}.", "Keep one of them.", source, keyLine);
            }
        }

        return node;
    }
}
