using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>The rows of a CSV file, whatever its encoding, delimiter and line ending.</summary>
internal sealed class DelimitedText
{
    private const int SampleCharacters = 1 << 16;
    private readonly InputFile file;
    private readonly Encoding encoding;

    public DelimitedText(InputFile file, Encoding encoding, string? delimiter)
    {
        (this.file, this.encoding) = (file, encoding);
        Delimiter = delimiter switch
        {
            null or "" => FindDelimiter(),
            "tab" or "\\t" => "\t",
            "space" => " ",
            [not ('"' or '\r' or '\n')] given => given,
            var given => throw new InputException(
                $"{Spelling.Quote(given)} cannot be a delimiter.", "Give one character, tab or space.", file.Name),
        };
    }

    public string Delimiter { get; }

    public IEnumerable<Row> Rows()
    {
        var line = 1;
        var bytes = new MeteredStream(file.Open(), () => new InputException(
            $"The row is longer than {Limits.RowBytes >> 20} MB, which is the limit.",
            "Look for a quote that is never closed, or for lost line breaks.", file.Name, line));
        using var parser = Parser(new StreamReader(bytes, encoding, detectEncodingFromByteOrderMarks: true, 1 << 16), Delimiter);
        for (; Advance(parser, line); line = parser.RawRow + 1)
        {
            bytes.Restart();
            var cells = parser.Count <= Limits.Columns ? parser.Record! : throw new InputException(
                $"The row has {parser.Count:N0} cells, and the limit is {Limits.Columns:N0}.",
                "Remove the empty columns, or look for lost line breaks.", file.Name, line);
            if (parser.RawRow > line && parser.RawRecord.Count('"') % 2 == 1)
            {
                throw UnclosedQuote(line);
            }

            for (var index = 0; index < cells.Length; index++)
            {
                cells[index] = Row.Clean(cells[index]);
            }

            yield return new Row(line, Delimiter == " " ? [.. cells.Where(cell => cell.Length > 0)] : cells);
        }
    }

    private static CsvParser Parser(TextReader text, string delimiter) =>
        new(text, new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter,
            BadDataFound = null,
            IgnoreBlankLines = false,
            MaxFieldSize = Limits.CellCharacters,
            TrimOptions = delimiter == " " ? TrimOptions.None : TrimOptions.Trim,
            WhiteSpaceChars = delimiter == " " ? [] : [' '],
        });

    private bool Advance(CsvParser parser, int line)
    {
        try
        {
            return parser.Read();
        }
        catch (MaxFieldSizeException)
        {
            throw new InputException(
                $"A cell is longer than {Limits.CellCharacters:N0} characters.", "Look for a quote that is never closed.",
                file.Name, line);
        }
    }

    private InputException UnclosedQuote(int line) =>
        new("A quote opens here and is never closed.", "Close it, and write a quote inside a cell as \"\".", file.Name, line);

    // The delimiter is the one that cuts the most rows to one width. Commas lose ties, since they are also decimal marks.
    private string FindDelimiter()
    {
        using var reader = new StreamReader(file.Open(), encoding);
        var buffer = new char[SampleCharacters];
        var sample = new string(buffer, 0, reader.ReadBlock(buffer));
        if (sample.TrimStart('"') is ['s', 'e', 'p', '=', var declared and (',' or ';' or '\t' or '|'), ..])
        {
            return declared.ToString();
        }

        var best = ((string[])["\t", ";", "|", ","]).Select(delimiter => (Delimiter: delimiter, Fit: Fit(sample, delimiter)))
            .MaxBy(pair => pair.Fit);
        var spaced = Fit(sample, " ");
        return best.Fit.Rows > 0 ? best.Delimiter : spaced is { Rows: > 1, Width: > 2 } ? " " : ",";
    }

    private static (int Rows, int Width) Fit(string sample, string delimiter)
    {
        using var parser = Parser(new StringReader(sample), delimiter);
        var widths = new List<int>();
        while (widths.Count < 200 && parser.Read())
        {
            widths.Add(parser.Count);
        }

        return widths.Where(width => width > 1).CountBy(width => width).Select(pair => (pair.Value, pair.Key)).DefaultIfEmpty()
            .Max();
    }
}
