using System.CommandLine;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.App;

/// <summary>
/// The options of a command that reads a user's table. They are the flags that the table reader's remedies name.
/// </summary>
internal static class TableOptions
{
    private static readonly Option<string[]> Columns = new("--columns")
    {
        Description = "Which column is which, by heading or by number from 1. NAME= leaves a column unread. "
            + "Names alone go by their place.",
        HelpName = "NAME=HEADING,...",
    };

    private static readonly Option<bool?> Header = new("--header")
    {
        Description = "Whether a table whose columns are given by number starts with a header row.",
        HelpName = "true|false",
        Arity = ArgumentArity.ExactlyOne,
    };

    private static readonly Option<string?> Sheet = Text("--sheet", "NAME", "The name or number of the sheet in a workbook.");
    private static readonly Option<string?> Encoding = Text(
        "--encoding", "NAME", "The text encoding, such as windows-1250 or shift_jis.");
    private static readonly Option<string?> Delimiter = Text(
        "--delimiter", "CHARACTER", "The character between cells, or tab or space.");

    private static readonly Option<DecimalMark?> Mark =
        OptionKinds.Choice<DecimalMark>("--decimal-mark", "The decimal mark, which settles a number such as 1,011.");

    public static IReadOnlyList<Option> All { get; } = [Columns, Header, Sheet, Encoding, Delimiter, Mark];

    public static TableFormat Read(Invocation call) => new()
    {
        Columns = call.Get(Columns) is { Length: > 0 } lists ? Pairs(lists) : null,
        Header = call.Get(Header),
        Sheet = call.Get(Sheet),
        Encoding = call.Get(Encoding),
        Delimiter = call.Get(Delimiter),
        DecimalMark = call.Get(Mark),
    };

    private static Option<string?> Text(string name, string valueName, string description) =>
        new(name) { Description = description, HelpName = valueName };

    private static Dictionary<string, string> Pairs(string[] lists)
    {
        var pairs = new Dictionary<string, string>();
        foreach (var (index, item) in lists.SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries)).Index()
            .Where(item => item.Item is not ("" or "-" or "_")))
        {
            var pair = item.Contains('=', StringComparison.Ordinal) ? item : $"{item}={index + 1}";
            if (pair.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, var heading]
                || !pairs.TryAdd(name, heading))
            {
                throw new InputException(
                    $"\"{pair}\" is not a new pair of a name and a heading.",
                    "Write NAME=HEADING, once for each name.",
                    "--columns");
            }
        }

        return pairs;
    }
}
