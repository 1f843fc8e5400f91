using Spectre.Console;

namespace ModularBus.Twin.App;

/// <summary>
/// Where a command speaks. Standard output gets the result: text, or under <c>--json</c> one document and nothing else.
/// So a command calls both <see cref="Say"/> and <see cref="PrintJson"/>, and the one that does not apply does nothing.
/// </summary>
internal sealed class Terminal(TextWriter output, TextWriter error, bool json)
{
    private bool printedJson;
    private Action<string>? interject;

    public bool Json => json;

    /// <summary>A line of the result.</summary>
    public void Say(string line = "")
    {
        if (!json)
        {
            output.WriteLine(Printable(line));
        }
    }

    /// <summary>A table of the result. Columns of figures are aligned right.</summary>
    public void Table(IReadOnlyList<string> headers, IEnumerable<IReadOnlyList<string>> rows)
    {
        if (json)
        {
            return;
        }

        var cells = rows.ToList();
        var table = new Table().Border(TableBorder.Simple);
        foreach (var (index, header) in headers.Index())
        {
            var figures = index > 0 && cells.All(row => row[index].Length == 0 || !char.IsLetter(row[index][0]));
            table.AddColumn(new TableColumn(new Text(Printable(header))) { Alignment = figures ? Justify.Right : Justify.Left });
        }

        cells.ForEach(row => table.AddRow(row.Select(cell => new Text(Printable(cell)))));
        using var drawn = new StringWriter();
        var console = AnsiConsole.Create(
            new()
            {
                Out = new AnsiConsoleOutput(drawn),
                Ansi = AnsiSupport.No,
                Enrichment = new() { UseDefaultEnrichers = false },
            });
        console.Profile.Capabilities.Unicode = true;
        console.Profile.Width = output == Console.Out && !Console.IsOutputRedirected ? Math.Max(80, Console.WindowWidth) : 160;
        console.Write(table);
        foreach (var line in drawn.ToString().Split('\n').Select(line => line.TrimEnd()).Where(line => line.Length > 0))
        {
            output.WriteLine(line);
        }
    }

    /// <summary>The result under <c>--json</c>, written as <see cref="Formats.JsonOutput"/> writes it to files.</summary>
    public void PrintJson(object document)
    {
        if (json && !printedJson)
        {
            output.Write(Formats.JsonOutput.ToText(document));
            printedJson = true;
        }
    }

    /// <summary>Says where a file is: as the end of the result, or under <c>--json</c> on standard error.</summary>
    public void Wrote(string what, string path) => (json ? error : output).WriteLine(Printable($"{what}: {path}"));

    /// <summary>A line on standard error that is neither result nor warning. It may come from any thread.</summary>
    public void Note(string line) => (interject ?? error.WriteLine)(Printable(line));

    public void Warn(string message) => Note($"warning: {message}");

    /// <summary>Says why the command ends. Under <c>--json</c> this is also the document, unless one was printed.</summary>
    public void Fail(string message, string? file = null, int? line = null)
    {
        Note($"error: {message}");
        PrintJson(new { Error = new { Message = message, File = file, Line = line } });
    }

    /// <summary>Shows on standard error how far some work has come, until it is disposed.</summary>
    /// <param name="doing">Such as "Planning slots".</param>
    public ProgressLine Progress(string doing, long total)
    {
        var line = new ProgressLine(
            error, doing, total, redraws: error == Console.Error && !Console.IsErrorRedirected, TimeProvider.System);
        interject = line.Interject;
        return line;
    }

    // Users' text must not reach the terminal as escape sequences.
    private static string Printable(string text) =>
        string.Concat(text.Select(character => char.IsControl(character) && character is not ('\n' or '\t') ? ' ' : character));
}
