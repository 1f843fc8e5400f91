using System.Globalization;
using System.Text;
using System.Text.Json;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>A value in a plan file that knows its name and line, so that each mistake can be pointed at.</summary>
internal sealed class PlanValue
{
    // A large plan has a million values, and most are plain.
    private static readonly List<PlanValue> NoChildren = [];

    private readonly string file;
    private readonly string name;
    private readonly int line;
    private readonly JsonTokenType kind;
    private readonly string text;
    private readonly List<PlanValue> children = NoChildren;

    private PlanValue(ref Utf8JsonReader reader, string file, string name, Func<long, int> lineAt)
    {
        (this.file, this.name, line, kind) = (file, name, lineAt(reader.TokenStartIndex), reader.TokenType);
        text = kind == JsonTokenType.String ? reader.GetString()! : Encoding.UTF8.GetString(reader.ValueSpan);
        if (kind is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
        {
            return;
        }

        children = [];
        while (reader.Read() && reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray))
        {
            var childName = name;
            if (reader.TokenType == JsonTokenType.PropertyName)
            {
                childName = reader.GetString()!;
                reader.Read();
            }

            children.Add(new PlanValue(ref reader, file, childName, lineAt));
        }
    }

    public bool IsObject => kind == JsonTokenType.StartObject;

    /// <summary>Reads JSON, with comments and trailing commas.</summary>
    public static PlanValue Parse(string json, string file)
    {
        var bytes = Encoding.UTF8.GetBytes(json.ReplaceLineEndings("\n"));
        var (counted, lines) = (0, 1);
        int LineAt(long offset)
        {
            lines += bytes.AsSpan(counted..(int)offset).Count((byte)'\n');
            counted = (int)offset;
            return lines;
        }

        try
        {
            var reader = new Utf8JsonReader(
                bytes, new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
            reader.Read();
            var root = new PlanValue(ref reader, file, "plan", LineAt);
            reader.Read();
            return root;
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            throw new InputException(
                $"This is not valid JSON: {failure.Message.Split(". ")[0].TrimEnd('.')}.",
                "Look for a missing comma, quote or bracket here or just before.",
                file,
                (int?)(failure as JsonException)?.LineNumber + 1);
        }
    }

    /// <summary>Makes sure that this is an object with no key but these, and none twice.</summary>
    public PlanValue WithKeys(params string[] known)
    {
        Expect(IsObject, "an object in { }");
        var seen = new HashSet<string>();
        foreach (var field in children)
        {
            if (!known.Contains(field.name))
            {
                throw field.Fault($"\"{field.name}\" is not a key of {name}.", $"Use one of {string.Join(", ", known)}.");
            }

            if (!seen.Add(field.name))
            {
                throw field.Fault($"\"{field.name}\" is given twice.", "Keep one.");
            }
        }

        return this;
    }

    /// <summary>A field of an object; null where it is absent or null.</summary>
    public PlanValue? Find(string key) =>
        IsObject ? children.Find(field => field.name == key && field.kind != JsonTokenType.Null) : null;

    public PlanValue Get(string key) => Find(key) ?? throw Fault($"\"{key}\" is missing from this entry of {name}.", "Add it.");

    public IReadOnlyList<PlanValue> Items()
    {
        Expect(kind == JsonTokenType.StartArray, "a list in [ ]");
        return children;
    }

    /// <summary>Text, or a number as it is written, since people leave the quotes off a station's id.</summary>
    public string Text()
    {
        Expect(kind is JsonTokenType.String or JsonTokenType.Number, "text in quotes");
        return text;
    }

    public bool Flag()
    {
        Expect(bool.TryParse(text, out var flag), "true or false");
        return flag;
    }

    public double Number(double least, double most)
    {
        var valid = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        Expect(valid && number >= least && number <= most, $"a number from {least} to {most}");
        return number;
    }

    public long Whole(long least, long most)
    {
        var valid = long.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        Expect(valid && number >= least && number <= most, $"a whole number from {least} to {most}");
        return number;
    }

    public int Count() => (int)Whole(0, 100_000_000);

    public T Choice<T>()
        where T : struct, Enum
    {
        var names = Enum.GetNames<T>().Select(choice => choice.ToLowerInvariant()).ToList();
        Expect(names.Contains(text.Trim().ToLowerInvariant()), $"one of {string.Join(", ", names)}");
        return Enum.Parse<T>(text, ignoreCase: true);
    }

    public InputException Fault(string cause, string remedy) => new(cause, remedy, file, line);

    private void Expect(bool holds, string wanted)
    {
        if (!holds)
        {
            var found = IsObject ? "an object" : kind == JsonTokenType.StartArray ? "a list" : $"\"{text}\"";
            throw Fault($"{name} holds {found}.", $"Write {wanted}.");
        }
    }
}
