namespace ModularBus.Twin.Formats;

/// <summary>The trimmed cells of one row.</summary>
/// <param name="Line">The line of the file, or the row of the sheet, on which it starts.</param>
public readonly record struct Row(int Line, IReadOnlyList<string> Cells)
{
    /// <summary>The cell in a column; empty where the row is short or the column is absent (-1).</summary>
    public string this[int column] => column >= 0 && column < Cells.Count ? Cells[column] : "";

    /// <summary>
    /// The columns in which a workbook holds a fraction as a number. Each has a decimal point, whatever the user saw.
    /// </summary>
    internal IReadOnlyList<int>? Fractions { get; init; }

    internal int Filled => Cells.Count(cell => cell.Length > 0);

    /// <summary>Whether the cell is spelled as a person or a program wrote it.</summary>
    internal bool IsAsTyped(int column) => Fractions?.Contains(column) != true;

    /// <summary>Whether a cell is how databases and data tools write a missing value.</summary>
    internal static bool IsNull(string cell) =>
        cell is "NULL" or "null" or "\\N" or "NA" or "N/A" or "n/a" or "NaN" or "nan" or "None";

    /// <summary>Removes padding, invisible marks, and the guards by which a spreadsheet keeps a cell as text.</summary>
    internal static string Clean(string cell)
    {
        var text = cell.Trim().Trim('\uFEFF', '\u200B', '\u200E', '\u200F', '\u001A', '\0').Trim();
        return text switch
        {
            ['=', '"', .., '"'] when text.Count('"') == 2 => text[2..^1],
            ['\'', '=' or '+' or '-' or '@', ..] => text[1..],
            _ => text,
        };
    }
}
