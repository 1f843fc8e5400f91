namespace ModularBus.Twin.Formats;

/// <summary>
/// Settles from a whole column whether a time such as 30600 is 3:06:00, a count of seconds, or a spreadsheet's date.
/// </summary>
internal static class TimeNumbersGuess
{
    private const int MostJudged = 5000;

    public static TimeNumbers Of(Table table, Field field)
    {
        var column = table.ColumnOf(field);
        var cells = table.Rows.Where(row => TableColumn.Number(row[column]) is not null).DistinctBy(row => row[column])
            .Take(MostJudged).Select(row => (row.Line, Text: row[column])).ToList();
        var numbers = cells.ConvertAll(cell => TableColumn.Number(cell.Text)!.Value);
        var (most, words) = (numbers.Max(), Spelling.Words(table.HeadingOf(field)).Split(' '));

        // Dates and Unix times are large, parts of a day small, and only a clock has leading zeros.
        if (most is >= 480_000 or < 1 || words.Any(word => word is "hhmm" or "hhmmss")
            || cells.Exists(cell => cell.Text is ['0', >= '0' and <= '9', ..]))
        {
            return TimeNumbers.Clock;
        }

        if (words.Any(
            word => word is "s" or "sec" or "secs" or "second" or "seconds" or "min" or "mins" or "minute" or "minutes"))
        {
            return words.Any(word => word.StartsWith("min", StringComparison.Ordinal))
                ? TimeNumbers.Minutes
                : TimeNumbers.Seconds;
        }

        string Option(TimeNumbers reading) => table.Sheet.Options.Give("timeNumbers", SettingKey.Spell($"{reading}"));
        var (reading, other) = most < 48 ? OfHours(cells.ConvertAll(cell => cell.Text))
            : most < 4800 ? OfHundreds(numbers)
            : OfThousands(numbers);
        if (reading is null)
        {
            throw table.Sheet.Error(
                cells[0].Line,
                $"The time {cells[0].Text} could be seconds after midnight, or a clock time or a date without its signs.",
                $"Add {Option(TimeNumbers.Seconds)} or {Option(TimeNumbers.Clock)}.");
        }

        table.Sheet.Notes.AddIf(other is not null, $"{table.Sheet.Name}: read times such as {cells[0].Text} as "
            + (reading == TimeNumbers.Clock ? "on a clock" : $"{SettingKey.Spell($"{reading}")} after midnight")
            + $". If that is wrong, add {Option(other ?? default)}.");
        return reading.Value;
    }

    // 8.30 is a clock's, and 8.75 cannot be. 8.5 could be either with its zero lost, and is left to be refused.
    private static (TimeNumbers? Reading, TimeNumbers? Other) OfHours(List<string> cells) =>
        cells.Select(cell => TableColumn.Number(cell)!.Value % 1).ToList() is var parts && parts.Exists(part => part > 0.595)
            && parts.TrueForAll(part => Math.Abs((part * 12) - Math.Round(part * 12)) < 0.05)
                ? (TimeNumbers.Hours, TimeNumbers.Clock)
        : parts.Exists(part => part > 0) && parts.TrueForAll(part => double.IsInteger(part * 4))
            ? (TimeNumbers.Clock, TimeNumbers.Hours)
        : (TimeNumbers.Clock, null);

    // Two in five counts of minutes end in 60 to 99, which no clock time does. Few services end before six in the morning.
    private static (TimeNumbers? Reading, TimeNumbers? Other) OfHundreds(List<double> numbers) =>
        numbers.Max() >= 1800 ? (TimeNumbers.Clock, null)
        : numbers.Max() < 600 || 5 * numbers.Count(number => number % 100 >= 60) >= numbers.Count
            ? (TimeNumbers.Minutes, TimeNumbers.Clock)
        : (TimeNumbers.Clock, numbers.Count < 20 ? TimeNumbers.Minutes : null);

    private static (TimeNumbers? Reading, TimeNumbers? Other) OfThousands(List<double> numbers)
    {
        bool AllAre(int step) => numbers.TrueForAll(number => number % step == 0);
        var (least, most) = (numbers.Min(), numbers.Max());
        if (least >= 36_526 && most < 55_000 && !AllAre(60) && (most - least < 400 || !AllAre(1)))
        {
            // A spreadsheet's days from 2000 to 2050, whose fractions are the times.
            return AllAre(1) ? (null, null) : (TimeNumbers.Clock, most - least < 400 ? null : TimeNumbers.Seconds);
        }

        var fitsClock = numbers.TrueForAll(number => double.IsInteger(number) && number % 100 < 60 && number / 100 % 100 < 60);
        return !fitsClock || most < 60_000 || (AllAre(60) && !AllAre(100)) ? (TimeNumbers.Seconds, TimeNumbers.Clock)
            : least >= 60_000 && (most > 108_000 || (AllAre(100) && !AllAre(60))) ? (TimeNumbers.Clock, null)
            : (null, null);
    }
}
