using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using CsvHelper;

namespace ModularBus.Twin.Tests;

/// <summary>Notes the value of each field or column: itself where there is one, else their number and their hash.</summary>
internal static class Values
{
    // Sentences for people may be reworded, and releases are numbered anew.
    private static readonly string[] Unpinned = ["verdict", "cause", "versions"];

    public static void AddValues(this Facts facts, string file)
    {
        var name = Path.GetFileName(file);
        var leaves = name.EndsWith(".csv", StringComparison.Ordinal)
            ? Cells(file)
            : Leaves(JsonNode.Parse(File.ReadAllText(file)), "", name, "");
        foreach (var field in leaves.GroupBy(leaf => (leaf.Subject, leaf.Field)))
        {
            var all = Encoding.UTF8.GetBytes(string.Join('\n', field.Select(leaf => $"{leaf.Place}={Rounded(leaf.Value)}")));
            var value = field.Count() == 1
                ? Rounded(field.First().Value)
                : $"{field.Count()}#{Convert.ToHexStringLower(SHA256.HashData(all), 0, 4)}";
            facts.Add(field.Key.Subject, $"{field.Key.Field}={value}");
        }
    }

    private static IEnumerable<Leaf> Cells(string file)
    {
        using var table = new CsvParser(new StreamReader(file), CultureInfo.InvariantCulture);
        table.Read();
        var header = table.Record;
        while (table.Read())
        {
            for (var column = 0; column < header.Length; column++)
            {
                yield return new Leaf(Path.GetFileName(file), header[column], "", table[column]);
            }
        }
    }

    private static IEnumerable<Leaf> Leaves(JsonNode node, string subject, string field, string place) => node switch
    {
        JsonObject fields => fields.Where(inner => !Unpinned.Contains(inner.Key))
            .SelectMany(inner => Leaves(inner.Value, $"{subject}.{field}".TrimStart('.'), inner.Key, place)),
        JsonArray { Count: > 0 } items => items.SelectMany((item, at) => Leaves(item, subject, $"{field}[]", $"{place}/{at}")),
        _ => [new Leaf(subject, field, place, node?.ToString() ?? "null")],
    };

    // Seven digits, so that the order in which a sum is taken does not count.
    private static string Rounded(string value) =>
        value.Contains('.', StringComparison.Ordinal) && double.TryParse(value, CultureInfo.InvariantCulture, out var number)
            ? (number + 0.0).ToString("G7", CultureInfo.InvariantCulture)
            : value;

    private sealed record Leaf(string Subject, string Field, string Place, string Value);
}
