using System.Text.RegularExpressions;

namespace ModularBus.Twin.Formats;

/// <summary>Reads a length of time that states its own units: 00:04:30, 0 days 00:04:30, PT4M30S or 4 min 30 s.</summary>
internal static partial class DurationText
{
    /// <summary>The minutes, or null for any other text.</summary>
    /// <param name="pairIsHours">Whether 4:30 is hours and minutes, rather than minutes and seconds.</param>
    public static double? Minutes(string cell, bool pairIsHours = false)
    {
        var match = Spelled().Match(cell);
        double Part(string name) => TableColumn.Number(match.Groups[name].Value) ?? 0;
        return !match.Success || !cell.Any(char.IsAsciiDigit) ? null
            : (Part("d") * 1440) + (Part("h") * 60) + Part("m") + (Part("s") / 60)
                + (((Part("large") * 60) + Part("small")) / (pairIsHours ? 1 : 60));
    }

    /// <summary>Whether a cell is two numbers, such as 4:30, which do not say their units.</summary>
    public static bool IsPair(string cell) => Spelled().Match(cell).Groups["large"].Success;

    [GeneratedRegex(
        """
        ^( ((?<d>[0-9]+)\sdays?,?\s)?(?<h>[0-9]+):(?<m>[0-5][0-9]):(?<s>[0-5][0-9]([.,][0-9]+)?)
        | (?<large>[0-9]+):(?<small>[0-5][0-9]([.,][0-9]+)?)
        | (P((?<d>[0-9]+)D)?T)?((?<h>[0-9]+([.,][0-9]+)?)\s?(h|hrs?|hours?)\s?)?
          ((?<m>[0-9]+([.,][0-9]+)?)\s?(m|mins?|minutes?)\s?)?
          ((?<s>[0-9]+([.,][0-9]+)?)\s?(s|secs?|seconds?))?
        )$
        """,
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Spelled();
}
