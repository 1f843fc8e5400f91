using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Text.Json;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Turns one JSON value into the type of its key, within the key's bounds.</summary>
internal static class ValueBinder
{
    public static object Bind(SettingNode node, Type type, SettingKey key, object? defaults, string path)
    {
        type = SettingKey.Plain(type);
        return SettingKey.ItemType(type) is { } item ? List(node, item, key, path)
            : SettingKey.IsMap(type) ? Map(node, path)
            : SettingKey.IsSection(type) ? SectionBinder.Bind(node, type, defaults, path)
            : type == typeof(string) ? Text(node, path)
            : type == typeof(bool) ? bool.TryParse(node.Text, out var truth) ? truth : throw Wrong(node, path, "true or false")
            : type == typeof(Draws) ? DrawCount(node, path)
            : type.IsEnum ? Choice(node, type, path)
            : Number(node, type, key.Range, path);
    }

    /// <summary>Reads <c>a=1,b=2</c>. A name alone stands for its place in the list, so <c>a,b</c> means the same.</summary>
    public static Dictionary<string, string> Pairs(string text)
    {
        var pairs = new Dictionary<string, string>();
        foreach (var (index, pair) in text.Split(',').Select(item => item.Split('=', 2, StringSplitOptions.TrimEntries)).Index())
        {
            if (pair[0] is not ("" or "-" or "_"))
            {
                pairs[pair[0]] = pair.Length == 2 ? pair[1] : $"{index + 1}";
            }
        }

        return pairs;
    }

    private static InputException Wrong(SettingNode node, string path, string expected) => node.Error(
        $"{path} cannot be "
            + $"{(node.Kind is JsonValueKind.String or JsonValueKind.Undefined ? Spelling.Quote(node.Text) : node.Text)}.",
        $"Give {expected}.");

    private static string Text(SettingNode node, string path) =>
        node.Kind is JsonValueKind.String or JsonValueKind.Number or JsonValueKind.Undefined
            ? node.Text
            : throw Wrong(node, path, "text in quotes");

    private static Array List(SettingNode node, Type itemType, SettingKey key, string path)
    {
        var items = node.Kind switch
        {
            JsonValueKind.Array => node.Items,
            JsonValueKind.Undefined =>
                [.. node.Text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Select(text => node with { Text = text })],
            _ => throw Wrong(node, path, "a whole list in square brackets"),
        };
        if (key.Length is { MinimumLength: var least, MaximumLength: var most } && (items.Count < least || items.Count > most))
        {
            throw node.Error(
                $"{path} has {Spelling.Count(items.Count, "item")}.",
                least == most ? $"Give {most}." : $"Give from {least} to {most:N0}.");
        }

        var list = Array.CreateInstance(itemType, items.Count);
        foreach (var (index, item) in items.Index())
        {
            list.SetValue(Bind(item, itemType, key, null, $"{path}[{index}]"), index);
        }

        return list;
    }

    private static Dictionary<string, string> Map(SettingNode node, string path) => node.Kind switch
    {
        JsonValueKind.Object => node.Members.ToDictionary(
            member => member.Key, member => Text(member.Value, $"{path}.{member.Key}")),
        JsonValueKind.Undefined => Pairs(node.Text),
        _ => throw Wrong(node, path, "pairs in braces, such as { \"a\": \"b\" }"),
    };

    private static Draws DrawCount(SettingNode node, string path) =>
        node.Text.Equals("exact", StringComparison.OrdinalIgnoreCase) ? Draws.Exact
        : Parse(node) is >= 1 and <= Draws.Most and var count && double.IsInteger(count) ? new Draws((int)count)
        : throw Wrong(node, path, $"a whole number from 1 to {Draws.Most:N0}, or \"exact\"");

    private static object Choice(SettingNode node, Type type, string path) =>
        Enum.GetNames(type).FirstOrDefault(name => Spelling.Fold(name) == Spelling.Fold(node.Text)) is { } chosen
            ? Enum.Parse(type, chosen)
            : throw Wrong(node, path, $"one of {string.Join(", ", Enum.GetNames(type).Select(SettingKey.Spell))}");

    private static double? Parse(SettingNode node) =>
        double.TryParse(node.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : null;

    private static object Number(SettingNode node, Type type, RangeAttribute? range, string path)
    {
        var whole = type != typeof(double);
        var least = Convert.ToDouble(range?.Minimum ?? (whole ? int.MinValue : double.MinValue), CultureInfo.InvariantCulture);
        var most = Convert.ToDouble(range?.Maximum ?? (whole ? int.MaxValue : double.MaxValue), CultureInfo.InvariantCulture);
        var (aboveLeast, belowMost) = (range?.MinimumIsExclusive == true, range?.MaximumIsExclusive == true);
        if (Parse(node) is { } number && (!whole || double.IsInteger(number))
            && (aboveLeast ? number > least : number >= least) && (belowMost ? number < most : number <= most))
        {
            return Convert.ChangeType(number, type, CultureInfo.InvariantCulture);
        }

        var bounds = range is null ? ""
            : aboveLeast || belowMost ? $" {(aboveLeast ? "above" : "of at least")} {least:#,0.###} and "
                + $"{(belowMost ? "below" : "at most")} {most:#,0.###}"
            : $" from {least:#,0.###} to {most:#,0.###}";
        throw Wrong(node, path, (whole ? "a whole number" : "a number") + bounds);
    }
}
