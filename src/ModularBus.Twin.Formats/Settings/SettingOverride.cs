using System.Globalization;
using System.Text.Json;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Writes a <c>KEY=VALUE</c> into a scenario's JSON, where it is then checked like anything in the file.</summary>
internal static class SettingOverride
{
    /// <param name="source">The option that gave it, where that is not <c>--set</c>.</param>
    public static void Apply(SettingNode root, string assignment, string? source = null)
    {
        source ??= $"--set {assignment}";
        var parts = assignment.Split('=', 2, StringSplitOptions.TrimEntries);
        var names = parts[0].Replace('[', '.').Replace("]", "", StringComparison.Ordinal).Split('.');
        if (parts.Length < 2 || names.Contains("") || names.Length > 16)
        {
            throw new InputException("This is not KEY=VALUE.", "Write it as --set transfers.offers=none.", source);
        }

        var value = parts[1] is ['{' or '[' or '"', ..] or "null"
            ? SettingNode.Parse(parts[1], source, hasLines: false)
            : new SettingNode(JsonValueKind.Undefined, parts[1], source, null);
        Put(root, names, value);
    }

    public static void Put(SettingNode parent, ReadOnlySpan<string> names, SettingNode value)
    {
        var index = parent.Kind == JsonValueKind.Array ? IndexIn(parent, names[0], value) : -1;
        var child = names.Length == 1 ? value
            : (index >= 0 ? parent.Items[index] : parent.Members.GetValueOrDefault(names[0])) is { Kind: JsonValueKind.Object or JsonValueKind.Array } inner ? inner
            : new SettingNode(JsonValueKind.Object, "{ }", value.Source, null);
        if (index >= 0)
        {
            parent.Items[index] = child;
        }
        else
        {
            parent.Members[names[0]] = child;
        }

        if (names.Length > 1)
        {
            Put(child, names[1..], value);
        }
    }

    private static int IndexIn(SettingNode list, string name, SettingNode value) =>
        int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out var index) && index < list.Items.Count
            ? index
            : throw value.Error(
                $"The list has no item {Spelling.Quote(name)}.",
                $"Count its {list.Items.Count} items from 0, or set the whole list.");
}
