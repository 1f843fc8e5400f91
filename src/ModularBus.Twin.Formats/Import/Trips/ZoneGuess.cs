using ModularBus.Twin.Core;
using NodaTime;
using NodaTime.TimeZones;

namespace ModularBus.Twin.Formats;

/// <summary>Guesses the time zone of a place from the cities of the time zone database.</summary>
internal static class ZoneGuess
{
    /// <summary>The nearest city whose zone agrees with a time in the log. A time in UTC says nothing of the place.</summary>
    public static string? Near(Position place, Table? log)
    {
        var cell = log?.Column(log.ColumnOf(DemandFields.Time)).Cells is [var first, ..] ? first : "";
        var sample = Moment.Parse(cell, log?.Sheet.DateOrder ?? DateOrder.DayFirst) ?? Moment.Parse(cell, DateOrder.MonthFirst);
        sample = ClockColumn.CouldBeWindow(cell) ? null : sample;
        bool Agrees(string zone) => sample is not { Date: { } date, Seconds: { } seconds, Offset: { Seconds: not 0 } offset }
            || DateTimeZoneProviders.Tzdb[zone].GetUtcOffset(
                date.AtMidnight().PlusSeconds(seconds).WithOffset(offset).ToInstant()) == offset;
        return !place.IsGeographic ? null : TzdbDateTimeZoneSource.Default.ZoneLocations!
            .OrderBy(city => Measures.Distance(place, new Position(city.Longitude, city.Latitude, IsGeographic: true)))
            .Select(city => city.ZoneId)
            .FirstOrDefault(Agrees);
    }
}
