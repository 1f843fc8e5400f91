using ModularBus.Twin.Core;
using NodaTime;
using NodaTime.TimeZones;

namespace ModularBus.Twin.Formats;

/// <summary>Names a time zone for GTFS. A scenario may give a bare offset, such as UTC+12, and a feed may not.</summary>
internal static class AgencyZone
{
    /// <summary>The zone's own IANA name, or else that of a zone with the same clock on the days around.</summary>
    /// <param name="place">Where several cities keep that clock, the nearest to this is taken.</param>
    /// <exception cref="InputException">No zone has that offset.</exception>
    public static string Of(ServiceDay day, Position place, Notes notes)
    {
        var zones = DateTimeZoneProviders.Tzdb;
        if (zones.Ids.Contains(day.Zone.Id))
        {
            return day.Zone.Id;
        }

        var offset = day.Zone.GetUtcOffset(day.Start);
        var days = new Interval(day.Start - Duration.FromDays(1), day.Start + Duration.FromDays(3));

        // The names under Etc count westward, so UTC+12 is Etc/GMT-12.
        var name = TzdbDateTimeZoneSource.Default.ZoneLocations!
            .OrderBy(city => Measures.Distance(place, new Position(city.Longitude, city.Latitude, IsGeographic: true)))
            .Select(city => city.ZoneId)
            .Prepend($"Etc/GMT{(offset.Seconds > 0 ? '-' : '+')}{Math.Abs(offset.Seconds) / 3600}")
            .FirstOrDefault(id => zones.GetZoneOrNull(id)?.GetZoneIntervals(days).All(part => part.WallOffset == offset) == true)
            ?? throw new InputException(
                $"GTFS needs an IANA time zone, and none keeps the time of {day.Zone.Id} around {Timetable.Iso(day.Date)}.",
                "Run the scenario again in a named zone, as with --set timetable.zone=Europe/Oslo.");
        notes.Add($"GTFS needs an IANA time zone, so {day.Zone.Id} is written as {name}, which has the same clock on that day.");
        return name;
    }
}
