namespace ModularBus.Twin.Reporting;

internal static class Table
{
    /// <param name="name">What a screen reader calls the table.</param>
    public static Table<TRow> Of<TRow>(string name, IEnumerable<TRow> rows) => new(name, [.. rows]);
}

/// <summary>A table built column by column. The first column heads its rows. Where it is too wide, it scrolls sideways.</summary>
internal sealed class Table<TRow>(string name, IReadOnlyList<TRow> rows)
{
    private readonly List<(string Heading, Html Class, Func<TRow, Html> Cell)> columns = [];
    private bool cards;
    public Table<TRow> Text(string heading, Func<TRow, Html> cell)
    {
        columns.Add((heading, Html.Of($" class=\"text\""), cell));
        return this;
    }

    /// <summary>A column aligned to the right. Put the unit in its heading.</summary>
    public Table<TRow> Number(string heading, Func<TRow, Html> cell)
    {
        columns.Add((heading, Html.Empty, cell));
        return this;
    }

    /// <summary>On a phone, shows each row as a card, so that no cell is off the screen.</summary>
    public Table<TRow> AsCards()
    {
        cards = true;
        return this;
    }

    /// <param name="lastRowIsTotal">Sets the last row apart.</param>
    public Html ToHtml(bool lastRowIsTotal = false) => Html.Of($"""
        <div class="table{(lastRowIsTotal ? " total" : "")}{(cards ? " cards" : "")}" tabindex="0"
        role="group" aria-label="{name}"><table>
        <thead><tr>{columns.Select(column => Html.Of($"<th scope=\"col\"{column.Class}>{column.Heading}</th>"))}</tr></thead>
        <tbody>{rows.Select(Row)}</tbody></table></div>
        """);

    private Html Row(TRow row)
    {
        Html Label(string heading) => cards ? Html.Of($" data-label=\"{heading}\"") : Html.Empty;
        var cells = columns.Skip(1).Select(column => Html.Of($"<td{column.Class}{Label(column.Heading)}>{column.Cell(row)}</td>"));
        return Html.Of($"<tr><th scope=\"row\"{columns[0].Class}>{columns[0].Cell(row)}</th>{cells}</tr>");
    }
}
