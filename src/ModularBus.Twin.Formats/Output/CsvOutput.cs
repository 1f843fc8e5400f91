using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;
using CsvHelper;

namespace ModularBus.Twin.Formats;

/// <summary>Writes tables that both spreadsheets and scripts read correctly.</summary>
internal static class CsvOutput
{
    // Where the list separator is a semicolon, a spreadsheet would start a new cell at an unquoted one.
    private static readonly SearchValues<char> Separators = SearchValues.Create(",;\"\t\r\n");

    /// <summary>
    /// Writes a table atomically. Null is an empty cell, a boolean is 1 or 0, a number has at most six decimals, and text
    /// that a spreadsheet would run as a formula gets an apostrophe before it.
    /// </summary>
    public static void Write(string path, IEnumerable<string> headers, IEnumerable<IEnumerable<object?>> rows)
    {
        using var text = new StringWriter();
        using (var csv = new CsvWriter(text, CultureInfo.InvariantCulture, leaveOpen: true))
        {
            foreach (var row in rows.Prepend(headers))
            {
                foreach (var cell in row.Select(Spell))
                {
                    csv.WriteField(
                        cell, shouldQuote: cell.AsSpan().ContainsAny(Separators) || cell.AsSpan().Trim().Length < cell.Length);
                }

                csv.NextRecord();
            }
        }

        // Excel needs the byte order mark to read UTF-8, and some scripts trip over it, so only tables that need it get it.
        var table = text.ToString();
        AtomicFile.WriteText(path, Ascii.IsValid(table) ? table : '\uFEFF' + table);
    }

    private static string Spell(object? cell) => cell switch
    {
        null => "",
        string text => LooksLikeFormula(text) ? $"'{text}" : text,
        bool yes => yes ? "1" : "0",
        double number =>
            double.IsFinite(number) ? (Math.Round(number, 6) + 0.0).ToString("0.######", CultureInfo.InvariantCulture) : "",
        Enum name => JsonNamingPolicy.CamelCase.ConvertName(name.ToString()),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };

    private static bool LooksLikeFormula(string text) => text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..];
}
