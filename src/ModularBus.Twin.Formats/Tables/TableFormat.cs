using System.ComponentModel;

namespace ModularBus.Twin.Formats;

/// <summary>The sign before the fraction of a number.</summary>
public enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>How a date such as 11/6/2016 is read.</summary>
public enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>What a user says about a table. Whatever is left out is found from the file.</summary>
public record TableFormat
{
    [Description("Columns with unusual names, or in a file with no header: each usual name with its heading or its "
        + "number from 1.")]
    public IReadOnlyDictionary<string, string>? Columns { get; init; }

    [Description("Whether a table whose columns are given by number starts with a header row.")]
    public bool? Header { get; init; }

    [Description("The name or number of the sheet in a workbook. By default, the first that has cells.")]
    public string? Sheet { get; init; }

    [Description("The text encoding, such as windows-1250 or shift_jis.")]
    public string? Encoding { get; init; }

    [Description("The character between cells, or \"tab\" or \"space\".")]
    public string? Delimiter { get; init; }

    [Description("The decimal mark, which settles a number such as 1,011.")]
    public DecimalMark? DecimalMark { get; init; }

    [Description("Whether the day or the month comes first, which settles a date such as 11/6/2016.")]
    public DateOrder? DateOrder { get; init; }
}
