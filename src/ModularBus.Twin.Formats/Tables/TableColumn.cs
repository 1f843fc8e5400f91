using System.Globalization;

namespace ModularBus.Twin.Formats;

/// <summary>A column as it is first seen, before anything is read from it.</summary>
/// <param name="Cells">Those of the first rows that are not blank.</param>
internal sealed record TableColumn(int Index, string Heading, IReadOnlyList<string> Cells)
{
    private const int CellsJudged = 50;

    public string Words { get; } = Spelling.Words(Heading);

    /// <summary>What messages call it.</summary>
    public string Label => Heading.Length > 0 ? Spelling.Quote(Heading) : $"column {Index + 1}";

    /// <summary>What a user gives to choose it.</summary>
    public string Choice => Heading.Length > 0 && Heading.All(c => char.IsLetter(c) || c == '_') ? Heading : $"{Index + 1}";

    /// <summary>A cell of digits with either decimal mark, or null.</summary>
    public static double? Number(string cell) =>
        double.TryParse(cell.Replace(',', '.'), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number) ? number : null;

    /// <summary>Whether there are cells, and more than half of them pass a test.</summary>
    public bool Mostly(Func<string, bool> test) => 2 * Cells.Take(CellsJudged).Count(test) > Math.Min(Cells.Count, CellsJudged);
}
