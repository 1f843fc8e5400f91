using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>The cells of a text file or a workbook, before any is taken for a header. Text is streamed, never held.</summary>
internal sealed class Sheet
{
    private readonly Func<IEnumerable<Row>> rows;

    public Sheet(InputFile file, TableFormat format, OptionNames options, Notes notes)
    {
        (Name, Format, Options, Notes, DateOrder) = (file.Name, format, options, notes, format.DateOrder);
        if (Workbook.Is(file))
        {
            var cells = Workbook.Read(file, format.Sheet, options, notes);
            rows = () => cells;
            return;
        }

        var text = new DelimitedText(
            file, format.Encoding is { } name
                ? TextEncodings.Named(name, file)
                : TextEncodings.Detect(file, options, notes), format.Delimiter);
        (rows, Delimiter) = (text.Rows, text.Delimiter);
    }

    public string Name { get; }

    public TableFormat Format { get; }

    public OptionNames Options { get; }

    public Notes Notes { get; }

    /// <summary>As the user gave it, or as the first column that needed it settled it.</summary>
    public DateOrder? DateOrder { get; set; }

    /// <summary>Null for a workbook.</summary>
    public string? Delimiter { get; }

    /// <summary>The rows that are not blank. Each enumeration reads the file again.</summary>
    public IEnumerable<Row> Rows => rows().Where(row => row.Cells.Any(cell => cell.Length > 0));

    public InputException Error(int? line, string cause, string remedy) => new(cause, remedy, Name, line);
}
