using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;

namespace ModularBus.Twin.Formats;

/// <summary>What a column of numbers holds, which helps to settle a number such as 1,011.</summary>
public enum NumberKind
{
    Measure,

    /// <summary>Usually whole. A dash is zero.</summary>
    Count,

    /// <summary>Degrees, which never reach a thousand. NULL or NA is blank.</summary>
    Degrees,
}

/// <summary>
/// Reads numbers with either decimal mark and any thousands separator. A doubtful one is settled from the whole column.
/// </summary>
public sealed partial class NumberColumn
{
    private static readonly SearchValues<char> PlainCharacters = SearchValues.Create("0123456789.,-");

    private readonly Sheet sheet;
    private readonly IEnumerable<Row> rows;
    private readonly IReadOnlyList<int> columns;
    private readonly string name;
    private readonly NumberKind kind;
    private DecimalMark? settled;

    internal NumberColumn(Sheet sheet, IEnumerable<Row> rows, IReadOnlyList<int> columns, string name, NumberKind kind) =>
        (this.sheet, this.rows, this.columns, this.name, this.kind, settled) =
            (sheet, rows, columns, name, kind, sheet.Format.DecimalMark);

    /// <summary>The number in a row, or null for a blank cell.</summary>
    public double? Read(Row row) => Read(row, columns[0]);

    internal double? Read(Row row, int column)
    {
        var cell = row[column];
        if (cell.Length == 0 || (kind == NumberKind.Degrees && Row.IsNull(cell)))
        {
            return null;
        }

        if (int.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out var whole))
        {
            return whole;
        }

        if (kind == NumberKind.Count && cell is "-" or "–" or "—")
        {
            return 0;
        }

        var text = CellError.Is(cell) ? throw sheet.Error(row.Line, CellError.Cause(cell, name), CellError.Remedy) : Plain(cell);
        var (point, comma) = (Parse(text, DecimalMark.Point), Parse(text, DecimalMark.Comma));
        if (point is null || comma is null || point == comma)
        {
            return point ?? comma ?? throw sheet.Error(
                row.Line, $"{Spelling.Quote(cell)} under {name} is not a number.",
                "Write digits alone, such as 12 or 3.5, with no unit.");
        }

        var mark = kind == NumberKind.Degrees || !row.IsAsTyped(column)
            ? MarkIn(text)
            : settled ??= Settle(row, text);
        return mark == DecimalMark.Point ? point : comma;
    }

    private static DecimalMark MarkIn(string text) => text.Contains('.') ? DecimalMark.Point : DecimalMark.Comma;

    private static string Plain(string cell) => cell.AsSpan().ContainsAnyExcept(PlainCharacters)
        ? string.Concat(GroupSpace().Replace(cell.Trim('$', '€', '£', '¥', '￥', '円', ' ', '\u00A0'), "")
            .Select(c => c == '−' ? '-' : Spelling.Narrow(c)))
        : cell;

    private static double? Parse(string text, DecimalMark mark)
    {
        var (fraction, group) = mark == DecimalMark.Point ? ('.', ',') : (',', '.');
        if (text.Contains(group) && !(mark == DecimalMark.Point ? GroupedByCommas() : GroupedByPoints()).IsMatch(text))
        {
            return null;
        }

        var plain = text.Contains(group) ? text.Replace(group.ToString(), "", StringComparison.Ordinal) : text;
        return double.TryParse(plain.Replace(fraction, '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number) ? number : null;
    }

    private static HashSet<DecimalMark> MarksProvenBy(IEnumerable<string> cells) =>
    [
        .. from text in cells.Where(cell => cell.AsSpan().ContainsAny('.', ',')).Select(Plain)
           let point = Parse(text, DecimalMark.Point)
           where point is null != Parse(text, DecimalMark.Comma) is null
           select point is null ? DecimalMark.Comma : DecimalMark.Point,
    ];

    private DecimalMark Settle(Row row, string text)
    {
        var own = rows.SelectMany(other => columns.Select(column => other[column]));
        var marks = MarksProvenBy(rows.SelectMany(other => columns.Where(other.IsAsTyped).Select(column => other[column])));
        if (marks.Count == 0 && sheet.Delimiter is "," or " " && text.Contains('.'))
        {
            return DecimalMark.Point;
        }

        marks = marks.Count == 0
            ? MarksProvenBy(rows.SelectMany(other => other.Cells.Where((_, column) => other.IsAsTyped(column))))
            : marks;
        if (marks.Count == 1)
        {
            return marks.Single();
        }

        // Counts with three decimals would not stand among a majority of whole ones.
        if (marks.Count == 0 && kind == NumberKind.Count
            && own.Where(cell => cell.Length > 0).Sum(cell => cell.AsSpan().ContainsAny('.', ',') ? -1 : 1) >= 0)
        {
            var mark = MarkIn(text) == DecimalMark.Point ? DecimalMark.Comma : DecimalMark.Point;
            sheet.Notes.Add(
                $"{sheet.Name}, line {row.Line}: read {text} as {Parse(text, mark)}, since the other counts are whole. "
                + sheet.Options.Either(
                    $"If it is a fraction, add {Option(MarkIn(text))}.", "If it is a fraction, write it with two decimals."));
            return mark;
        }

        return marks.Count == 0 && sheet.Delimiter == "\t" && kind == NumberKind.Measure && text.Contains('.')
            ? DecimalMark.Point
            : throw sheet.Error(
            row.Line,
            $"{Spelling.Quote(text)} under {name} could be {Parse(text, DecimalMark.Point)} or {Parse(text, DecimalMark.Comma)}, "
                + "and the rest of the table does not settle it.",
            sheet.Options.Either(
                $"Add {Option(DecimalMark.Point)} for the first, or {Option(DecimalMark.Comma)} for the second.",
                "Write numbers without thousands separators."));
    }

    private string Option(DecimalMark mark) => sheet.Options.Give("decimalMark", mark == DecimalMark.Point ? "point" : "comma");

    [GeneratedRegex(@"(?<=\d)[ \u00A0\u202F\u2009'’](?=\d{3}(\D|$))")]
    private static partial Regex GroupSpace();

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?$")]
    private static partial Regex GroupedByCommas();

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$")]
    private static partial Regex GroupedByPoints();
}
