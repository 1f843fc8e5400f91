using System.Globalization;
using System.Text.RegularExpressions;
using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary>Reads the values of one <c>--vary</c>.</summary>
internal static partial class ValueList
{
    /// <summary>Splits at commas outside brackets and quotes, and spells out each <c>FROM..TO:STEP</c>.</summary>
    /// <param name="source">The option as it was typed, for errors.</param>
    public static IReadOnlyList<string> Read(string list, string source)
    {
        var values = new List<string>();
        foreach (var value in Split(list).SelectMany(item => Expand(item.Trim(), source)))
        {
            if (value.Length == 0 || values.Exists(earlier => AreSame(earlier, value)))
            {
                throw new InputException(
                    value.Length == 0 ? "A value is empty." : $"{value} is listed twice.",
                    "Give each value once, with commas between.", source);
            }

            values.Add(value);
            if (values.Count > Sweep.MostPlans)
            {
                throw new InputException($"There are more than {Sweep.MostPlans:N0} values.", "Take a longer step.", source);
            }
        }

        return values;
    }

    public static bool AreSame(string one, string other) =>
        one == other || (Number(one) is { } number && number == Number(other));

    private static IEnumerable<string> Split(string list)
    {
        var (start, depth, quoted) = (0, 0, false);
        for (var index = 0; index < list.Length; index++)
        {
            switch (list[index])
            {
                case '\\' when quoted:
                    index++;
                    break;
                case '"':
                    quoted = !quoted;
                    break;
                case '[' or '{' when !quoted:
                    depth++;
                    break;
                case ']' or '}' when !quoted:
                    depth--;
                    break;
                case ',' when !quoted && depth == 0:
                    yield return list[start..index];
                    start = index + 1;
                    break;
            }
        }

        yield return list[start..];
    }

    // In decimals, so that 0.1..0.3:0.1 ends at 0.3.
    private static IEnumerable<string> Expand(string item, string source)
    {
        var range = Range().Match(item);
        if (!range.Success)
        {
            yield return item;
            yield break;
        }

        if (Number(range.Groups["from"].Value) is not { } from
            || Number(range.Groups["to"].Value) is not { } to
            || (range.Groups["step"].Success ? Number(range.Groups["step"].Value) : 1) is not (> 0 and { } step)
            || to < from)
        {
            throw new InputException(
                $"{item} is not a rising range.", "Write FROM..TO:STEP with a step above 0, as in 50..150:10.", source);
        }

        for (var value = from; value <= to; value += step)
        {
            yield return value.ToString("0.############################", CultureInfo.InvariantCulture);
        }
    }

    private static decimal? Number(string text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && Math.Abs(number) <= 1e15m
            ? number : null;

    [GeneratedRegex(@"^(?<from>-?[0-9]+(\.[0-9]+)?)\.\.(?<to>[^:/\\]*)(:(?<step>.*))?$")]
    private static partial Regex Range();
}
