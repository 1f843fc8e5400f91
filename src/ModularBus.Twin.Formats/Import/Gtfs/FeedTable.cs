using System.Globalization;
using System.Text.RegularExpressions;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>
/// One file of a feed, read as the GTFS reference defines it: the first line names the fields, and every other is a record.
/// Unlike a user's <see cref="Table"/>, it has no titles, remarks or totals, and each kind of value has one spelling.
/// </summary>
internal sealed partial class FeedTable
{
    private readonly DelimitedText text;
    private readonly Row header;
    private readonly Notes notes;
    private readonly Dictionary<Field, int> columns = new(ReferenceEqualityComparer.Instance);

    private FeedTable(string name, DelimitedText text, Row header, Field[] fields, Notes notes)
    {
        (Name, this.text, this.header, this.notes) = (name, text, header, notes);
        var headings = header.Cells.Select(Spelling.Fold).ToList();
        foreach (var field in fields)
        {
            var column = columns[field] = headings.IndexOf(Spelling.Fold(field.Name));
            if (column < 0 && field.Required)
            {
                throw Error(
                    header,
                    $"No column is headed {field.Name}; the row has {Spelling.Some(header.Cells.Select(Spelling.Quote), 14)}.",
                    "The first line of a feed's file names its fields, separated by commas.");
            }

            if (column >= 0 && headings.LastIndexOf(headings[column]) != column)
            {
                throw Error(header, $"Two columns are headed {field.Name}.", "Remove one.");
            }
        }
    }

    public string Name { get; }

    /// <summary>
    /// The records, streamed. A cell too many or too few shifts the rest, so a row may stop short only of columns
    /// that are blank in all rows.
    /// </summary>
    public IEnumerable<Row> Rows
    {
        get
        {
            var (shortest, used) = (header, 0);
            foreach (var row in Filled(text).Skip(1))
            {
                shortest = row.Cells.Count < shortest.Cells.Count ? row : shortest;
                for (var column = used; column < row.Cells.Count; column++)
                {
                    used = row[column].Length > 0 ? column + 1 : used;
                }

                yield return row.Cells.Count > header.Cells.Count
                    ? throw WrongWidth(row, $"Put quotes around any cell that contains {Spelling.Quote(text.Delimiter)}.")
                    : shortest.Cells.Count < used ? throw WrongWidth(shortest, "Give it a cell for each field, even a blank one.")
                    : row;
            }
        }
    }

    /// <summary>The cell; empty where the table lacks the field.</summary>
    public string this[Row row, Field field] => row[columns[field]] is var cell && cell.AsSpan().ContainsAny('\n', '\r')
        ? throw Error(row, $"The {field.Name} runs over several lines.", "Look for a stray quote, or remove the line break.")
        : CellError.Is(cell) ? throw Error(row, CellError.Cause(cell, field.Name), CellError.Remedy)
        : cell;

    /// <summary>Null where the file is empty.</summary>
    public static FeedTable? Open(InputFile file, Field[] fields, Notes notes)
    {
        var encoding = TextEncodings.Detect(file, OptionNames.Fixed, notes);
        var text = new DelimitedText(file, encoding, ",");

        // No field's name has a semicolon or a tab, so a first line with one shows how a spreadsheet saved the file.
        if (Filled(text).FirstOrDefault().Cells is [var line] && line.AsSpan().IndexOfAny(';', '\t') is >= 0 and var at)
        {
            text = new DelimitedText(file, encoding, $"{line[at]}");
        }

        return Filled(text).FirstOrDefault() is { Line: > 0 } header
            ? new FeedTable(file.Name, text, header, fields, notes)
            : null;
    }

    /// <summary>The records of a table with a primary key. One that says again what an earlier one said is left out.</summary>
    public IEnumerable<Row> UniqueBy(params Field[] key)
    {
        var seen = new Dictionary<string, (int Line, string Values)>();
        var repeats = new LeftOut();
        foreach (var row in Rows)
        {
            string Joined(IEnumerable<Field> fields) => string.Join('\n', fields.Select(field => this[row, field]));
            var (id, values) = (Joined(key), Joined(columns.Keys));
            if (seen.TryAdd(id, (row.Line, values)))
            {
                yield return row;
            }
            else if (seen[id].Values == values)
            {
                repeats.Add(row.Line);
            }
            else
            {
                throw Repeated(row.Line, seen[id].Line, key.Select(field => (field, this[row, field])));
            }
        }

        Note(repeats, "row", "repeating an earlier one");
    }

    /// <summary>The cell, which must not be blank.</summary>
    public string Text(Row row, Field field) => this[row, field] is { Length: > 0 } cell ? cell : throw Blank(row, field);

    /// <summary>A whole number or the code of an option; null for a blank cell.</summary>
    public int? Whole(Row row, Field field, int least = 0, int most = int.MaxValue) =>
        this[row, field] is not { Length: > 0 } cell ? null
        : int.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && number >= least && number <= most ? number
        : throw Invalid(row, field, $"Give a whole number from {least}{(most == int.MaxValue ? "" : $" to {most}")}.");

    /// <summary>Null for a blank cell. A file with semicolons may have decimal commas.</summary>
    public double? Number(Row row, Field field) =>
        this[row, field] is not { Length: > 0 } cell || Row.IsNull(cell) ? null
        : double.TryParse(
            text.Delimiter == ";" ? cell.Replace(',', '.') : cell, NumberStyles.Float, CultureInfo.InvariantCulture,
            out var number) && double.IsFinite(number) ? number
        : throw Invalid(row, field, "Write a number with a decimal point, and with no unit or thousands separator.");

    /// <summary>A time in seconds into the service day; -1 for a blank cell.</summary>
    public int Seconds(Row row, Field field)
    {
        var cell = this[row, field].AsSpan();
        if (cell.IsEmpty)
        {
            return -1;
        }

        if (!Clock().IsMatch(cell))
        {
            throw Invalid(row, field, "Write a time as 08:15:00, or as 24:30:00 past midnight.");
        }

        static int Part(ReadOnlySpan<char> digits) => digits.IsEmpty ? 0 : int.Parse(digits, CultureInfo.InvariantCulture);
        var colon = cell.IndexOf(':');
        return (Part(cell[..colon]) * 3600) + (Part(cell.Slice(colon + 1, 2)) * 60) + Part(cell[(colon + 3)..].TrimStart(':'));
    }

    /// <summary>Tells the user what was left out, if anything was.</summary>
    public void Note(LeftOut rows, string noun, string which)
    {
        if (rows.Count > 0)
        {
            notes.Add($"{Name}: left out {Spelling.Count(rows.Count, noun)} {which}, the first on line {rows.FirstLine}.");
        }
    }

    public InputException Error(Row row, string cause, string remedy) => new(cause, remedy, Name, row.Line);

    public InputException Blank(Row row, Field field) =>
        Error(row, $"The {field.Name} is blank.", "Fill it in, or remove the row.");

    public InputException Invalid(Row row, Field field, string remedy) =>
        Error(row, $"{Spelling.Quote(this[row, field])} is not a valid {field.Name}.", remedy);

    /// <summary>The fault of a primary key that two records share.</summary>
    public InputException Repeated(int line, int earlier, IEnumerable<(Field Field, string Value)> key) => new(
        $"The row repeats line {earlier}" + string.Concat(key.Where(part => part.Value.Length > 0).Select(
            (part, index) => $"{(index == 0 ? " in its" : " and")} {part.Field.Name} {Spelling.Quote(part.Value)}")) + ".",
        "GTFS allows one such row. Give each its own id, or remove one.",
        Name,
        line);

    private static IEnumerable<Row> Filled(DelimitedText text) =>
        text.Rows().Where(row => row.Cells.Any(cell => cell.Length > 0));

    private InputException WrongWidth(Row row, string remedy) =>
        Error(row, $"The row has {Spelling.Count(row.Cells.Count, "cell")}, and the header has {header.Cells.Count}.", remedy);

    [GeneratedRegex("^[0-9]{1,3}:[0-5][0-9](:[0-5][0-9])?$")]
    private static partial Regex Clock();
}

/// <summary>Counts the rows of a table that are passed over for one reason.</summary>
internal sealed class LeftOut
{
    public int Count { get; private set; }

    public int FirstLine { get; private set; } = int.MaxValue;

    public void Add(int line) => (Count, FirstLine) = (Count + 1, Math.Min(FirstLine, line));
}
