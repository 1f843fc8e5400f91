using System.Collections.Frozen;

namespace ModularBus.Twin.Formats;

/// <summary>What a spreadsheet shows, and saves, where a formula failed. Such a cell is never data, and never blank.</summary>
internal static class CellError
{
    public const string NotCalculated = "#NOT_CALCULATED";
    public const string Remedy = "Correct or recalculate the formula in a spreadsheet and save it, or type the value.";

    private static readonly FrozenSet<string> Spellings =
        ("#N/A #REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL! #SPILL! #CALC! #ERROR! #GETTING_DATA #NV #BEZUG! #WERT! #ZAHL! "
            + "#VALEUR! #NOM? "
            + "#N/D #¡REF! #¡VALOR! #VALOR! #N/B").Split(' ').Append(NotCalculated).ToFrozenSet();

    public static bool Is(string cell) => cell is ['#', ..] && Spellings.Contains(cell);

    public static string Cause(string cell, string column) => $"The cell under {column} holds the spreadsheet error {cell}.";
}
