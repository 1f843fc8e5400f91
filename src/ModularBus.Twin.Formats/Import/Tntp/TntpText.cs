using System.Globalization;
using System.Text.RegularExpressions;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>A file in the TNTP format: metadata in angle brackets, comments after a tilde, and rows of words.</summary>
internal sealed partial class TntpText
{
    private readonly InputFile file;
    private readonly System.Text.Encoding encoding;
    private readonly Dictionary<string, (int Line, string Value)> metadata = [];

    public TntpText(string path)
    {
        file = InputFile.At(path, Limits.TntpBytes);
        encoding = TextEncodings.Detect(file);
        foreach (var (line, text) in Lines().TakeWhile(line => line.Text[0] is '<' or '~' || !line.Text.Any(char.IsAsciiDigit)))
        {
            Headings += text + "\n";
            if (Tag().Match(text) is { Success: true } tag)
            {
                metadata[Spelling.Fold(tag.Groups[1].Value)] = (line, tag.Groups[2].Value.Trim().TrimEnd(';', ',', '\t'));
            }
        }
    }

    public string Name => file.Name;

    /// <summary>All that stands above the first row, where units are sometimes given.</summary>
    public string Headings { get; } = "";

    /// <summary>The lines of data, each cut into words at blanks, colons and semicolons.</summary>
    public IEnumerable<Row> Rows => Lines()
        .Where(line => line.Text[0] != '<')
        .Select(
            line => new Row(
                line.Line, line.Text.Split('~')[0].Split([' ', '\t', '\u00A0', ':', ';'], StringSplitOptions.RemoveEmptyEntries)))
        .Where(row => row.Cells.Count > 0);

    /// <summary>The number after a tag such as <c>NUMBER OF ZONES</c>; null where the file lacks the tag.</summary>
    public double? Stated(string tag) =>
        metadata.TryGetValue(Spelling.Fold(tag), out var entry) ? Number(new Row(entry.Line, [entry.Value]), 0, tag) : null;

    public double Number(Row row, int column, string what) =>
        double.TryParse(row[column], NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : throw Error(
                row.Line,
                $"The {what} is {(row[column] is "" ? "missing" : $"{Spelling.Quote(row[column])}, which is not a number")}.",
                "Write digits, with a decimal point.");

    /// <summary>An amount that may be infinite, as Python, R, MATLAB or C write it.</summary>
    public double AmountOrInfinity(Row row, int column, string what) =>
        row[column].TrimStart('+').ToLowerInvariant() is "inf" or "infinity" or "1.#inf" or "∞"
            ? double.PositiveInfinity
            : Amount(row, column, what);

    public double Amount(Row row, int column, string what) =>
        Number(row, column, what) is >= 0 and var amount
            ? amount
            : throw Error(row.Line, $"The {what} is {row[column]}.", "Give zero or more.");

    /// <summary>The number of a node or a zone, from 1.</summary>
    public int Node(Row row, int column, string what, int most = int.MaxValue) =>
        Number(row, column, what) is var number && number >= 1 && number <= most && double.IsInteger(number)
            ? (int)number
            : throw Error(
                row.Line,
                $"The {what} is {row[column]}.",
                $"Give a whole number from 1{(most == int.MaxValue ? "" : $" to {most}, the network's number of zones")}.");

    public InputException Error(int? line, string cause, string remedy) => new(cause, remedy, Name, line);

    [GeneratedRegex("^<([^>]+)>([^~]*)")]
    private static partial Regex Tag();

    private IEnumerable<(int Line, string Text)> Lines()
    {
        var line = 1;
        var bytes = new MeteredStream(
            file.Open(),
            () => Error(line, $"The line is longer than {Limits.RowBytes >> 20} MB, which is the limit.", "Break it up."));
        using var reader = new StreamReader(bytes, encoding);
        for (; reader.ReadLine() is { } text; line++)
        {
            bytes.Restart();
            if (Row.Clean(text) is { Length: > 0 } filled)
            {
                yield return (line, filled);
            }
        }
    }
}
