namespace ModularBus.Twin.Formats;

/// <summary>A table that is described column by column, so that a header stands beside its cells.</summary>
internal sealed class CsvTable<TRow>(IEnumerable<TRow> rows)
{
    private readonly List<(string Header, Func<TRow, object?> Cell)> columns = [];

    public CsvTable<TRow> Column(string header, Func<TRow, object?> cell)
    {
        columns.Add((header, cell));
        return this;
    }

    public void Write(string folder, string name) => CsvOutput.Write(
        Path.Combine(folder, name),
        columns.Select(column => column.Header),
        rows.Select(row => columns.Select(column => column.Cell(row))));
}

/// <summary>Starts a table whose rows may be tuples or anonymous objects.</summary>
internal static class CsvTable
{
    public static CsvTable<TRow> Of<TRow>(IEnumerable<TRow> rows) => new(rows);
}
