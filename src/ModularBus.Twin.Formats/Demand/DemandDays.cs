using NodaTime;

namespace ModularBus.Twin.Formats;

/// <summary>Takes one day from a table that numbers or names its days, so that they are not added into one.</summary>
internal static class DemandDays
{
    private static readonly string[][] Weekdays =
    [
        .. ((string[])
        [
            "mon monday montag mandag lundi lunes lunedi maandag 月 月曜日",
            "tue tues tuesday dienstag tirsdag tisdag mardi martes martedi dinsdag 火 火曜日",
            "wed wednesday mittwoch onsdag mercredi miercoles mercoledi woensdag 水 水曜日",
            "thu thur thurs thursday donnerstag torsdag jeudi jueves giovedi donderdag 木 木曜日",
            "fri friday freitag fredag vendredi viernes venerdi vrijdag 金 金曜日",
            "sat saturday samstag lørdag lordag samedi sabado sabato zaterdag 土 土曜日",
            "sun sunday sonntag søndag sondag dimanche domingo domenica zondag 日 日曜日",
        ]).Select(names => names.Split(' ')),
    ];

    public static IsoDayOfWeek? Weekday(string cell) =>
        Spelling.Fold(cell) is var name && Array.FindIndex(Weekdays, names => names.Contains(name)) is >= 0 and var index
            ? (IsoDayOfWeek)(index + 1)
            : null;

    /// <summary>Each day under its first label, with its own rows and those of every day.</summary>
    public static IEnumerable<(string Day, IReadOnlyList<DemandCount> Rows)> Each(DemandCount[] counts, List<string> labels)
    {
        var keys = labels.Distinct().ToDictionary(label => label, Key);
        var rows = Enumerable.Range(0, labels.Count).ToLookup(row => keys[labels[row]]);
        foreach (var day in rows.Where(day => day.Key.Length > 0))
        {
            yield return (labels[day.First()], [.. day.Concat(rows[""]).Order().Select(row => counts[row])]);
        }
    }

    /// <summary>Marks the rows of other days as skipped, and gives the day taken where there was a choice.</summary>
    /// <param name="labels">Each row's day. A row with none is of every day.</param>
    public static string? KeepOne(Table table, List<DemandCount> counts, List<string> labels, string? given, LocalDate? date)
    {
        var keys = labels.Distinct().ToDictionary(label => label, Key);
        var days = labels.Zip(counts).Where(row => row.First.Length > 0).GroupBy(row => keys[row.First])
            .Select(day =>
                (day.Key, Label: day.First().First, Riders: day.Sum(row => row.Second.Skipped is null ? row.Second.Riders : 0)))
            .ToList();
        var (sheet, found) =
            (table.Sheet, Spelling.Some(days.Select(day => $"{Spelling.Quote(day.Label)} ({day.Riders:N0})"), 10));
        if (given is not null && !days.Exists(day => day.Key == Key(given)))
        {
            throw sheet.Error(null, $"No row is of the day {Spelling.Quote(given)}.", days.Count == 0
                ? $"Name the column of days with {sheet.Options.Give("columns", "day=HEADING")}. A date is chosen in the "
                    + "timetable."
                : $"Choose one of {found}.");
        }

        var byWeekday = date is not null && days.Exists(day => day.Key == $"{date.Value.DayOfWeek}");
        var taken = given ?? (byWeekday ? $"{date!.Value.DayOfWeek}" : days.Count > 0 ? days.MaxBy(day => day.Riders).Label : "");
        var key = Key(taken);
        for (var row = 0; row < labels.Count; row++)
        {
            counts[row] = labels[row].Length == 0 || keys[labels[row]] == key
                ? counts[row]
                : counts[row] with { Skipped = SlotFiller.AnotherDay };
        }

        sheet.Notes.AddIf(
            given is null && days.Count > 1,
            $"{sheet.Name} has riders on {days.Count:N0} days under "
                + $"{table.Column(table.ColumnOf(DemandFields.Day)).Label}: {found}. "
                + $"Took {(byWeekday ? "the timetable's weekday" : "the busiest")}, {Spelling.Quote(taken)}; "
                + $"choose another with {sheet.Options.Give("day", "NAME")}.");
        return days.Count > 1 ? taken : null;
    }

    private static string Key(string label) => Weekday(label)?.ToString()
        ?? (TableColumn.Number(label) is { } number ? $"{number}" : Spelling.AsSeen(label).ToUpperInvariant());
}
