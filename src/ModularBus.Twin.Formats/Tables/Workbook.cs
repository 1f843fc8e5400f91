using System.Globalization;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>The rows of one sheet of an Excel workbook, as text.</summary>
internal static class Workbook
{
    public static bool Is(InputFile file) => file.Head(4) is [(byte)'P', (byte)'K', 3, 4] or [0xD0, 0xCF, 0x11, 0xE0];

    public static IReadOnlyList<Row> Read(InputFile file, string? sheet, OptionNames options, Notes notes)
    {
        TextEncodings.RegisterCodePages();
        try
        {
            using var reader = ExcelReaderFactory.CreateReader(Open(file, notes));
            var names = new List<string>();
            do
            {
                names.Add(reader.Name);
                var wanted = sheet is null
                    ? reader.VisibleState is null or "visible"
                    : sheet.Equals(reader.Name.Trim(), StringComparison.OrdinalIgnoreCase) || sheet == $"{names.Count}";
                if (wanted && RowsOf(reader, file) is var rows && (rows.Count > 0 || sheet is not null))
                {
                    if (sheet is null && reader.ResultsCount > 1)
                    {
                        notes.Add($"{file.Name}: read the sheet {Spelling.Quote(reader.Name)}, one of {reader.ResultsCount}. "
                            + $"Choose another with {options.Give("sheet", "NAME")}.");
                    }

                    return rows;
                }
            }
            while (reader.NextResult());

            return sheet is null ? [] : throw new InputException(
                $"There is no sheet {Spelling.Quote(sheet)}.",
                $"Choose one of {Spelling.Some(names.Select(Spelling.Quote), 20)}.", file.Name);
        }
        catch (Exception error) when (error is ExcelReaderException or InvalidDataException or XmlException or IOException
            or NotSupportedException or ArgumentException or FormatException or InvalidOperationException)
        {
            throw new InputException(
                "This is an archive, or a workbook that is damaged or has a password.",
                "Unpack it, or save it again as .xlsx or CSV.", file.Name);
        }
    }

    private static Stream Open(InputFile file, Notes notes)
    {
        if (file.Head(1) is [(byte)'P'])
        {
            return WorkbookErrors.OpenAsText(file);
        }

        notes.Add($"{file.Name}: in the old .xls format, error cells such as #N/A cannot be told from blank ones. "
            + "Save it as .xlsx to have them checked.");
        return file.Open();
    }

    private static List<Row> RowsOf(IExcelDataReader reader, InputFile file)
    {
        var (rows, held, characters) = (new List<Row>(), 0L, 0L);
        for (var line = 1; reader.Read(); line++)
        {
            var cells = Enumerable.Range(0, reader.FieldCount).Select(column => Text(reader, column)).ToArray();
            if (Array.FindLastIndex(cells, cell => cell.Length > 0) is >= 0 and var last)
            {
                (held, characters) = (held + last + 1, characters + cells.Sum(cell => cell.Length));
                if (Array.Exists(cells, cell => cell.Length > Limits.CellCharacters))
                {
                    throw new InputException(
                        $"A cell is longer than {Limits.CellCharacters:N0} characters.", "Shorten it.", file.Name, line);
                }

                if (held > Limits.WorkbookCells || characters > Limits.WorkbookTextBytes)
                {
                    throw new InputException(
                        $"The sheet has more than {Limits.WorkbookCells:N0} cells or {Limits.WorkbookTextBytes >> 20} MB "
                            + "of text.",
                        "Save it as CSV, which may be larger.", file.Name, line);
                }

                var fractions = Enumerable.Range(0, last + 1)
                    .Where(column => reader.GetValue(column) is double number && !double.IsInteger(number)).ToArray();
                rows.Add(new Row(line, cells[..(last + 1)]) { Fractions = fractions });
            }
        }

        return rows;
    }

    private static string Text(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => "",

        // Excel keeps a time of day as a moment on its day zero, and 24:30 as one on the day after. Some workbooks count from
        // 1904.
        DateTime { Year: < 1901 } time => Clock(time - (time.Day == 30 ? time.Date : new DateTime(1899, 12, 31))),
        DateTime { Year: 1904, DayOfYear: <= 2 } time => Clock(time - new DateTime(1904, 1, 1)),
        DateTime moment => moment.AddMilliseconds(500).ToString(
            moment.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        TimeSpan time => Clock(time),

        // An id such as 007 is often a number that is shown with leading zeros.
        double number when double.IsInteger(number) && reader.GetNumberFormatString(column) is ['0', '0', ..] zeros
            && zeros.All(c => c == '0') =>
            number.ToString(zeros, CultureInfo.InvariantCulture),
        double number => number.ToString("G15", CultureInfo.InvariantCulture),
        var value => Row.Clean(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
    };

    private static string Clock(TimeSpan time)
    {
        var seconds = (long)Math.Round(time.TotalSeconds);
        return $"{seconds / 3600:00}:{seconds / 60 % 60:00}:{seconds % 60:00}";
    }
}
