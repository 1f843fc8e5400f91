using System.Globalization;
using System.Text.RegularExpressions;

namespace ModularBus.Twin.Formats;

/// <summary>Reads how many ride in each row: its riders, or else its adults and children, with any companions.</summary>
internal sealed partial class PartyColumns(Table table)
{
    private readonly NumberColumn[] own = Columns(table, DemandFields.Riders, DemandFields.Adults);
    private readonly NumberColumn[] others = Columns(table, DemandFields.Children, DemandFields.Companions);
    private readonly NumberColumn wheelchairs = table.Numbers(DemandFields.Wheelchairs, NumberKind.Count);
    private readonly int riderColumn = table.ColumnOf(DemandFields.Riders);
    private int blanks;

    /// <summary>
    /// Whether a cell is a party as paratransit systems code it: AM2,WH1 is two who walk and one in a wheelchair.
    /// </summary>
    public static bool IsCoded(string cell) => cell is ['A' or 'W', ..] && Coded().IsMatch(cell);

    public double Read(Row row)
    {
        if (IsCoded(row[riderColumn]))
        {
            return Sum(row[riderColumn], "");
        }

        double? riders = null;
        foreach (var column in own)
        {
            riders = column.Read(row) is { } count ? (riders ?? 0) + count : riders;
        }

        var along = others.Length == 0 ? 0 : others.Sum(column => column.Read(row) ?? 0);
        var isBlank = riders is null && own.Length > 0 && along == 0;
        blanks += isBlank ? 1 : 0;
        return (riders ?? (isBlank || own.Length == 0 ? 1 : 0)) + along;
    }

    /// <summary>A count, or yes for one.</summary>
    public double Wheelchairs(Row row) =>
        row[table.ColumnOf(DemandFields.Wheelchairs)] is { Length: > 0 } cell && !Row.IsNull(cell)
        ? Table.YesOrNo(cell) is { } has ? has ? 1 : 0 : wheelchairs.Read(row)!.Value
        : IsCoded(row[riderColumn]) ? Sum(row[riderColumn], "W") : 0;

    public void Note()
    {
        var sheet = table.Sheet;
        var parts = ((Field[])[DemandFields.Riders, DemandFields.Adults, DemandFields.Children, DemandFields.Companions])
            .Where(table.Has).Select(field => table.Column(table.ColumnOf(field)).Label).ToList();
        sheet.Notes.AddIf(
            blanks > 0, $"{sheet.Name}: riders is blank in {Spelling.Count(blanks, "row")}, each taken as one rider.");
        sheet.Notes.AddIf(
            others.Length > 0,
            $"{sheet.Name}: a row's riders are {(own.Length == 0 ? "one plus " : "")}{string.Join(" plus ", parts)}.");
        sheet.Notes.AddIf(
            parts.Count == 0 && table.UnusedColumns.Any(),
            $"{sheet.Name}: no column is headed riders, so each row is one rider.");
    }

    private static NumberColumn[] Columns(Table table, params Field[] fields) =>
        [.. fields.Where(table.Has).Select(field => table.Numbers(field, NumberKind.Count))];

    private static int Sum(string coded, string kind) => Coded().Match(coded).Groups[1].Captures
        .Where(part => part.Value.StartsWith(kind, StringComparison.Ordinal))
        .Sum(part => int.Parse(part.ValueSpan[2..], CultureInfo.InvariantCulture));

    [GeneratedRegex("^(?:((?:AM|WH|WC)[0-9]{1,2})[,;+ ]*)+$")]
    private static partial Regex Coded();
}
