using System.Globalization;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Which column holds each field, found below any title rows.</summary>
/// <param name="Row">The headings; line 0 and no cells where the table has none.</param>
internal sealed record Header(Row Row, IReadOnlyDictionary<string, int> Columns)
{
    public const int RowsSearched = 50;

    /// <summary>The first row that names every required field, or null.</summary>
    public static Header? Find(Sheet sheet, IReadOnlyList<Field> fields)
    {
        var given = Given(sheet, fields);
        var top = sheet.Rows.Take(RowsSearched).ToList();
        if (given.Count > 0 && given.Values.All(column => Position(column) is not null)
            && fields.All(field => !field.Required || given.ContainsKey(field.Name)))
        {
            var width = given.Values.Max(column => Position(column)!.Value) + 1;
            var body = top.SkipWhile(row => row.Cells.Count < width || row.Filled < Math.Min(2, width)).ToList();
            if (body.Count == 0 && top.Count > 0)
            {
                throw sheet.Error(top[0].Line, $"There is no column {width}.", "Number the columns from 1.");
            }

            var hasHeader = body.Count > 0 && (sheet.Format.Header ?? LooksLikeHeadings(body, fields));
            return Match(sheet, hasHeader ? body[0] : new Row(body.FirstOrDefault().Line - 1, []), fields, given);
        }

        return top.Select(row => Match(sheet, row, fields, given))
            .FirstOrDefault(header => header.Columns.Count > 0 && !header.Missing(fields, given).Any());
    }

    /// <summary>Why no header was found, told of the row that came nearest.</summary>
    public static InputException NotFound(Sheet sheet, IReadOnlyList<Field> fields)
    {
        var given = Given(sheet, fields);
        var required = fields.Where(field => field.Required).Select(field => field.Name).ToList();
        var best = sheet.Rows.Take(RowsSearched).Select(row => Match(sheet, row, fields, given))
            .MaxBy(header => (header.Columns.Count, header.Row.Filled));
        if (best is null)
        {
            return sheet.Error(
                null, "The file is empty.", $"Give it a header row with {string.Join(", ", required)}, and rows below.");
        }

        var missing = best.Missing(fields, given).ToList();
        var found = Spelling.Some(best.Row.Cells.Where(cell => cell.Length > 0).Select(Spelling.Quote), 14);
        var names = missing.Select(
            field => given.TryGetValue(field.Name, out var heading) ? Spelling.Quote(heading) : field.Name);
        var example = best.Columns.Count == 0
            ? string.Join(',', required.Select((name, index) => $"{name}={index + 1}"))
            : string.Join(',', missing.Select(field => $"{field.Name}=HEADING"));
        return sheet.Error(
            best.Row.Line,
            $"No column is headed {string.Join(" or ", names)}; the row has {found}.",
            sheet.Options.Either(
                "Add or rename the headings, or say which column is which, by heading or by number: "
                    + $"{sheet.Options.Give("columns", example)}. "
                    + $"The names are {string.Join(", ", fields.Select(field => field.Name))}.",
                "Add or rename the headings.")
                + (sheet.Delimiter is null ? sheet.Options.Either(" For another sheet, "
                + $"add {sheet.Options.Give("sheet", "NAME")}.", "") : ""));
    }

    /// <summary>Whether the user said which column holds a field, or that none does.</summary>
    public static bool IsGiven(Sheet sheet, IReadOnlyList<Field> fields, Field field) =>
        Given(sheet, fields).ContainsKey(field.Name);

    private IEnumerable<Field> Missing(IReadOnlyList<Field> fields, Dictionary<string, string> given) =>
        fields.Where(
            field => (field.Required || given.GetValueOrDefault(field.Name) is { Length: > 0 })
                && !Columns.ContainsKey(field.Name));

    private static Dictionary<string, string> Given(Sheet sheet, IReadOnlyList<Field> fields)
    {
        var given = new Dictionary<string, string>();
        foreach (var (name, column) in sheet.Format.Columns ?? new Dictionary<string, string>())
        {
            var field = fields.OrderBy(field => field.Headings[0] != Spelling.Fold(name))
                .FirstOrDefault(field => field.Headings.Contains(Spelling.Fold(name))) ?? throw sheet.Error(
                null,
                $"{Spelling.Quote(name)} is not a column that this table can have.",
                $"Use {string.Join(", ", fields.Select(field => field.Name))}.");
            given[field.Name] = column;
        }

        return given;
    }

    private static int? Position(string column) =>
        int.TryParse(column, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number > 0 ? number - 1 : null;

    private static bool LooksLikeHeadings(List<Row> rows, IReadOnlyList<Field> fields) =>
        rows[0].Cells.Count(cell => fields.Any(field => field.Headings.Contains(Spelling.Fold(cell)))) > 1
        || (rows.Count > 1 && !HasFigure(rows[0]) && HasFigure(rows[1]));

    private static bool HasFigure(Row row) => row.Cells.Any(cell => cell.Any(char.IsAsciiDigit) && !cell.Any(char.IsLetter));

    private static Header Match(Sheet sheet, Row row, IReadOnlyList<Field> fields, Dictionary<string, string> given)
    {
        var headings = row.Cells.Select(Spelling.Fold).ToList();
        var columns = new Dictionary<string, int>();
        foreach (var field in fields.OrderBy(field => !given.ContainsKey(field.Name)))
        {
            var column = given.TryGetValue(field.Name, out var heading)
                ? Position(heading) ?? (heading.Length == 0 ? -1 : headings.IndexOf(Spelling.Fold(heading)))
                : field.Headings.Select(name => headings.IndexOf(name))
                    .FirstOrDefault(index => index >= 0 && !columns.ContainsValue(index), -1);
            if (column < 0)
            {
                continue;
            }

            if (heading is null && headings.LastIndexOf(headings[column]) != column && row.Cells.Distinct().Count() > 2)
            {
                throw sheet.Error(
                    row.Line,
                    $"Two columns are headed {Spelling.Quote(row[column])}.",
                    sheet.Options.Either(
                        $"Rename one, or choose by number: {sheet.Options.Give("columns", $"{field.Name}={column + 1}")}.",
                        "Rename one."));
            }

            columns[field.Name] = column;
        }

        return new Header(row, columns);
    }
}
