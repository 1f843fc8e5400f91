using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Reads the columns that only a whole-day plan honours.</summary>
internal sealed class TermColumns(Table table, DemandTimes times, PartyColumns parties, DemandSection section)
{
    private const int LongestRideMinutes = 6000;
    private const int LongestServiceSeconds = 86_400;

    private static readonly Field[] Lengths =
        [DemandFields.MaxRide, DemandFields.Service, DemandFields.Boarding, DemandFields.Alighting];

    private readonly Dictionary<string, NumberColumn> numbers =
        Lengths.ToDictionary(field => field.Name, field => table.Numbers(field));

    /// <summary>Names the columns that were understood, but have no effect under this horizon.</summary>
    public static void NoteIdle(Table table, DemandTimes times, DemandSection section, Horizon horizon)
    {
        string Labels(IEnumerable<Field> fields) =>
            Spelling.Some(fields.Where(table.Has).Select(field => table.Column(table.ColumnOf(field)).Label), 20);
        Field[] windows = times.UsedWindows ? [] : [DemandFields.Earliest, DemandFields.Latest];
        Field[] arrival = times.UsedArrivals ? [] : [DemandFields.ArriveBy];
        var idle = Labels([DemandFields.Wheelchairs, .. windows, DemandFields.ArriveAfter, .. arrival, .. Lengths, DemandFields.BookedAt]);
        var keys = new (string Key, bool IsSet)[]
        {
            ("demand.serviceSeconds", section.ServiceSeconds > 0),
            ("demand.earlyMinutes", section.EarlyMinutes > 0),
            ("demand.bookedMinutesAhead", section.BookedMinutesAhead is not null),
        };
        idle = string.Join(", ", keys.Where(key => key.IsSet).Select(key => key.Key).Prepend(idle).Where(name => name.Length > 0));
        table.Sheet.Notes.AddIf(
            horizon == Horizon.Slot && idle.Length > 0,
            $"{table.Sheet.Name}: of no effect in a slot plan: {idle}. For a plan that honours them, add --set "
                + "planning.horizon=day.");
        table.Sheet.Notes.AddIf(
            horizon == Horizon.Day && table.Has(DemandFields.EndTime) && table.Has(DemandFields.Time),
            $"{table.Sheet.Name}: beside a time, {Labels([DemandFields.EndTime])} is taken as when a past trip ended, and "
                + "sets no "
                + $"limit. If riders must arrive by then, add {table.Sheet.Options.Give("columns", "arriveBy=HEADING")}.");
    }

    public BookingTerms Read(Row row, When asked)
    {
        var service = Length(row, DemandFields.Service, LongestServiceSeconds) ?? section.ServiceSeconds;
        return times.Terms(row, asked) with
        {
            Id = row[table.ColumnOf(DemandFields.Id)],
            BookedAt = times.BookedAt(row),
            MaxRideMinutes = Length(row, DemandFields.MaxRide, LongestRideMinutes),
            BoardingSeconds = (int)Math.Round(Length(row, DemandFields.Boarding, LongestServiceSeconds) ?? service),
            AlightingSeconds = (int)Math.Round(Length(row, DemandFields.Alighting, LongestServiceSeconds) ?? service),
            Wheelchairs = parties.Wheelchairs(row) is var count && double.IsInteger(count)
                && count is >= 0 and <= Limits.RidersPerSlot
                ? (int)count
                : throw table.Error(row, $"There cannot be {count} wheelchairs.", "Give a whole number, zero or more."),
        };
    }

    private double? Length(Row row, Field field, int most) => row[table.ColumnOf(field)] is var cell && Row.IsNull(cell) ? null
        : ((DurationText.IsPair(cell) ? null : DurationText.Minutes(cell)) * (field == DemandFields.MaxRide ? 1 : 60)
            ?? numbers[field.Name].Read(row)) is var length && (length < 0 || length > most)
            ? throw table.Error(row, $"{field.Name} cannot be {cell}.", $"Give a number from 0 to {most:N0}, or leave it blank.")
        : length;
}
