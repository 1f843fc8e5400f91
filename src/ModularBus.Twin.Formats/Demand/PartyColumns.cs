namespace ModularBus.Twin.Formats;

/// <summary>Reads how many ride in each row: its riders, or else its adults and children, with any companions.</summary>
internal sealed class PartyColumns(Table table)
{
    private readonly NumberColumn[] own = Columns(table, DemandFields.Riders, DemandFields.Adults);
    private readonly NumberColumn[] others = Columns(table, DemandFields.Children, DemandFields.Companions);
    private int blanks;

    public double Read(Row row)
    {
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

    public void Note()
    {
        var sheet = table.Sheet;
        var parts = ((Field[])[DemandFields.Riders, DemandFields.Adults, DemandFields.Children, DemandFields.Companions])
            .Where(table.Has).Select(field => table.Column(table.ColumnOf(field)).Label).ToList();
        sheet.Notes.AddIf(blanks > 0, $"{sheet.Name}: riders is blank in {Spelling.Count(blanks, "row")}, each taken as one rider.");
        sheet.Notes.AddIf(
            others.Length > 0, $"{sheet.Name}: a row's riders are {(own.Length == 0 ? "one plus " : "")}{string.Join(" plus ", parts)}.");
        sheet.Notes.AddIf(
            parts.Count == 0 && table.UnusedColumns.Any(), $"{sheet.Name}: no column is headed riders, so each row is one rider.");
    }

    private static NumberColumn[] Columns(Table table, params Field[] fields) =>
        [.. fields.Where(table.Has).Select(field => table.Numbers(field, NumberKind.Count))];
}
