namespace ModularBus.Twin.Formats;

/// <summary>Reads dates and times. Whether the day or the month comes first is settled from the whole column.</summary>
/// <param name="momentIn">The part of a cell that is the moment, where cells may hold more.</param>
internal sealed class MomentColumn(Sheet sheet, IEnumerable<Row> rows, int column, Func<string, string>? momentIn = null)
{
    private (string Cell, Moment? Moment) previous = ("", null);

    /// <summary>The moment in a row, or null for a blank cell.</summary>
    public Moment? Read(Row row)
    {
        var cell = row[column];
        if (cell != previous.Cell)
        {
            previous = (cell, cell.Length == 0 ? null : Parse(row, momentIn?.Invoke(cell) ?? cell));
        }

        return previous.Moment;
    }

    private Moment Parse(Row row, string cell)
    {
        var startsWithYear = cell is [_, _, _, _, '-' or '/', ..] && char.IsAsciiDigit(cell[2]) && char.IsAsciiDigit(cell[1]);
        if (sheet.DateOrder is null && !startsWithYear
            && Moment.Parse(cell, DateOrder.DayFirst) != Moment.Parse(cell, DateOrder.MonthFirst))
        {
            sheet.DateOrder = Settle(row, cell);
        }

        return Moment.Parse(cell, sheet.DateOrder ?? DateOrder.DayFirst) ?? throw sheet.Error(
            row.Line,
            $"{Spelling.Quote(cell)} is not a date or a time{sheet.DateOrder switch
            {
                DateOrder.DayFirst => ", with the day first as in the rest of the column",
                DateOrder.MonthFirst => ", with the month first as in the rest of the column",
                _ => "",
            }}.",
            "Write it as 08:15 or 2026-03-02 08:15."
                + (cell.Length <= 2 ? sheet.Options.Either(" A column of whole hours is named with "
                + $"{sheet.Options.Give("columns", "hour=HEADING")}.", "") : ""));
    }

    private DateOrder Settle(Row row, string cell)
    {
        var dates = new HashSet<(int DayFirst, int MonthFirst)>();
        var epoch = new NodaTime.LocalDate(1900, 1, 1);
        foreach (var other in rows)
        {
            var text = momentIn?.Invoke(other[column]) ?? other[column];
            var (dayFirst, monthFirst) = (Moment.Parse(text, DateOrder.DayFirst), Moment.Parse(text, DateOrder.MonthFirst));
            if (dayFirst is null != monthFirst is null)
            {
                return dayFirst is null ? DateOrder.MonthFirst : DateOrder.DayFirst;
            }

            if (dayFirst?.Date is { } one && monthFirst?.Date is { } another)
            {
                dates.Add((NodaTime.Period.DaysBetween(epoch, one), NodaTime.Period.DaysBetween(epoch, another)));
            }
        }

        // A log runs over consecutive days, not over the same day of consecutive months.
        bool Consecutive(IEnumerable<int> days) => dates.Count > 1 && days.Max() - days.Min() < 12;
        var (byDay, byMonth) =
            (Consecutive(dates.Select(date => date.DayFirst)), Consecutive(dates.Select(date => date.MonthFirst)));
        if (byDay != byMonth)
        {
            sheet.Notes.Add($"{sheet.Name}: read {Spelling.Quote(cell)} with the {(byDay ? "day" : "month")} first, "
                + "which puts the dates days apart "
                + "rather than months. If that is wrong, add "
                + $"{sheet.Options.Give("dateOrder", byDay ? "monthFirst" : "dayFirst")}.");
            return byDay ? DateOrder.DayFirst : DateOrder.MonthFirst;
        }

        throw sheet.Error(
            row.Line,
            $"{Spelling.Quote(cell)} could have the day or the month first, and the rest of the column does not settle it.",
            sheet.Options.Either(
                $"Add {sheet.Options.Give("dateOrder", "dayFirst")} or {sheet.Options.Give("dateOrder", "monthFirst")}.",
                "Put the year first."));
    }
}
