namespace ModularBus.Twin.Formats;

/// <summary>
/// Finds the columns of a demand list: by their usual headings, and then by their looks. It tells of each guess, and of each
/// column that is not read.
/// </summary>
internal sealed class DemandColumns(Table table)
{
    private Table table = table;

    private bool HasClock =>
        ((Field[])[DemandFields.Time, DemandFields.Hour, DemandFields.Earliest, DemandFields.Latest]).Any(table.Has)
        || (table.Has(DemandFields.Date) && Read(DemandFields.Date).Mostly(ClockColumn.HasTime));

    private bool HasDates => ((Field[])
        [DemandFields.Date, DemandFields.Time, DemandFields.Earliest, DemandFields.ArriveBy, DemandFields.EndTime])
        .Any(one => table.Has(one) && (one == DemandFields.Date || Read(one).Mostly(HasDate)));

    /// <summary>The list, whose ends may each be a station or coordinates; null where no row is its header.</summary>
    public static Table? Find(Sheet sheet)
    {
        var (start, finish) = (DemandFields.BothEnds[0], DemandFields.BothEnds[1]);
        foreach (var byPlace in (TripEnd[][])[[], [start, finish], [start], [finish]])
        {
            var fields = DemandFields.All.Select(field =>
                Array.Exists(byPlace, end => end.Id == field || end.Latitude == field || end.Longitude == field)
                    ? field with { Required = !field.Required }
                    : field).ToList();
            if (Header.Find(sheet, fields) is { } header)
            {
                return new DemandColumns(new Table(sheet, header, fields)).Guess();
            }
        }

        return null;
    }

    /// <summary>Names the columns that are not read, and says how to read those that look as if they mattered.</summary>
    public static void NoteUnused(Table table)
    {
        table.NoteUnused();
        var hasDates = new DemandColumns(table).HasDates;
        foreach (var column in table.UnusedColumns.Where(column => column.Cells.Count > 0).Take(100))
        {
            var (field, look) = column.MayBeStatus() ? (DemandFields.Status, "a status")
                : column.MayBePartySize() ? (DemandFields.Riders, "a number of riders")
                : column.MayBeDay() && (!hasDates || column.IsDate())
                    ? (column.IsDate() ? DemandFields.Date : DemandFields.Day, "a day")
                : column.MayBeTime() ? (DemandFields.Time, "a time")
                : (null, "");
            if (field is not null && !table.IsGiven(field))
            {
                table.Sheet.Notes.Add($"{table.Sheet.Name}: {column.Label} looks like {look}, and is not read"
                    + (table.Has(field) ? $", since {table.Column(table.ColumnOf(field)).Label} is" : "")
                    + $". To read it, add {table.Sheet.Options.Give("columns", $"{field.Name}={column.Choice}")}.");
            }
        }
    }

    private static bool HasDate(string cell) => TableColumn.Number(cell) is { } number
        ? number > 1e7 || (number > 36_526 && !double.IsInteger(number))
        : cell.Count(char.IsAsciiDigit) > 6 && (ClockColumn.Loosely(cell) is { Date: not null } || cell.Length > 17);

    private Table Guess()
    {
        Drop(Read(DemandFields.BookedAt).Cells.Count == 0 || Read(DemandFields.BookedAt).IsTime() ? [] : [DemandFields.BookedAt]);
        GuessStatus();
        GuessRiders();
        GuessTime();
        GuessDay();
        Adopt(DemandFields.Wheelchairs, column => column.IsWheelchairs());
        return table;
    }

    private void GuessStatus()
    {
        Adopt(DemandFields.Cancelled, column => column.IsFlagFor(SlotFiller.Cancelled));
        Adopt(DemandFields.NoShow, column => column.IsFlagFor(SlotFiller.NoShow));
        Adopt(DemandFields.Status, column => column.IsStatus() && column.HasStatuses());
        Adopt(DemandFields.Status, column => column.HasStatuses() && !column.Words.Contains("pay", StringComparison.Ordinal));
        Adopt(DemandFields.Status, column => column.IsStatus());
    }

    private void GuessRiders()
    {
        Field[] parts = [DemandFields.Adults, DemandFields.Children, DemandFields.Companions];
        Adopt(DemandFields.Riders, column => column.IsPartySize() && !column.IsPartOfParty());
        Adopt(DemandFields.Riders, column => column.Mostly(PartyColumns.IsCoded));
        Drop(parts.Where(part => table.Has(DemandFields.Riders) || table.IsGiven(DemandFields.Riders)
            || !Read(part).Mostly(cell => TableColumn.Number(cell) is not null)));
    }

    private void GuessTime()
    {
        // A bare timestamp is when the row was made, if another column says when to ride.
        if (Spelling.Fold(table.HeadingOf(DemandFields.Time)) is "timestamp" or "datetime" or "日時"
            && (table.Has(DemandFields.Earliest) || table.Has(DemandFields.ArriveBy) || table.UnusedColumns.Any(
                column => column.IsTime() && !column.IsStamp() && !column.IsArrival()
                    && (column.IsDeparture() || column.Remoteness() < 2))))
        {
            Drop([DemandFields.Time]);
        }

        bool IsRideTime(TableColumn column) => column.IsTime() && !column.IsStamp();
        if (!HasClock)
        {
            Adopt(DemandFields.Time, column => IsRideTime(column) && column.IsDeparture());
            Adopt(DemandFields.Time, column => IsRideTime(column) && !column.IsArrival()
                && !(table.Has(DemandFields.ArriveBy) && Spelling.Fold(column.Heading) is "timestamp" or "datetime"));
        }

        if (!HasClock)
        {
            Adopt(DemandFields.Hour, column => column.IsHour() && !column.IsStamp());
        }

        if (!table.Has(DemandFields.ArriveBy) && !table.Has(DemandFields.EndTime))
        {
            Adopt(DemandFields.ArriveBy, column => IsRideTime(column) && column.IsArrival() && column.Remoteness() == 0);
            Adopt(DemandFields.EndTime, column => IsRideTime(column) && column.IsArrival());
        }

        if (table.Has(DemandFields.Time))
        {
            Adopt(DemandFields.TimeType, column => column.IsTimeType());
        }

        Drop(table.Has(DemandFields.Hour) ? [] : [DemandFields.Minute]);
        Drop(Read(DemandFields.TimeType).Cells.Any(cell => cell.Length > 2) && Read(DemandFields.TimeType).IsTimeType()
            ? []
            : [DemandFields.TimeType]);
    }

    private void GuessDay()
    {
        Field[] parts = [DemandFields.Year, DemandFields.Month, DemandFields.Day];
        if (!HasDates && parts.All(table.Has) && Read(DemandFields.Day).Mostly(cell => TableColumn.Number(cell) <= 31))
        {
            return;
        }

        table = table.Reading(DemandFields.Year, -1).Reading(DemandFields.Month, -1);
        if (!table.Has(DemandFields.Day)
            && Read(DemandFields.Date).Mostly(cell => TableColumn.Number(cell) < 1000 || DemandDays.Weekday(cell) is not null))
        {
            table = table.Reading(DemandFields.Day, table.ColumnOf(DemandFields.Date));
        }
        else if (!HasDates && Read(DemandFields.Day).IsDate())
        {
            table = table.Reading(DemandFields.Date, table.ColumnOf(DemandFields.Day));
        }

        if (!HasDates)
        {
            Adopt(DemandFields.Date, column => column.IsDate() && !column.IsStamp()
                && column.Mostly(cell => ClockColumn.Loosely(cell)?.Seconds is null or 0));
        }

        if (HasDates)
        {
            Drop([DemandFields.Day]);
        }
        else if (!table.IsGiven(DemandFields.Date))
        {
            Adopt(DemandFields.Day, column => column.IsDay() && !column.IsStamp());
        }
    }

    private TableColumn Read(Field field) => table.Column(table.ColumnOf(field));

    private void Drop(IEnumerable<Field> fields) =>
        table = fields.Where(field => table.Has(field) && !table.IsGiven(field)).ToList()
        .Aggregate(table, (rest, field) => rest.Reading(field, -1));

    private void Adopt(Field field, Func<TableColumn, bool> fits)
    {
        if (!table.Has(field) && !table.IsGiven(field)
            && table.UnusedColumns.Where(column => column.Heading.Length > 0 && fits(column))
                .MinBy(ColumnLooks.Remoteness) is { } found)
        {
            table = table.Reading(field, found.Index);
            table.Sheet.Notes.Add($"{table.Sheet.Name}: read {found.Label} as {field.Name}. If that is wrong, add "
                + $"{table.Sheet.Options.Give("columns", $"{field.Name}=HEADING")}, with no heading to read none.");
        }
    }
}
