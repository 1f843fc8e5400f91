using NodaTime;

namespace ModularBus.Twin.Formats;

/// <summary>Finds what the name after a time means, such as CET or Europe/Oslo. Some abbreviations serve several zones.</summary>
internal sealed class ZoneNames(Table table, DateTimeZone zone)
{
    private readonly Dictionary<(string Name, int Year), List<Offset>> elsewhere = [];

    /// <summary>The offset from UTC; null for a time that has no date and is on the timetable's own clock.</summary>
    public Offset? OffsetOf(Row row, string written, LocalDate? date, int seconds)
    {
        var name = written switch { "MEZ" => "CET", "MESZ" => "CEST", _ => written };
        var year = (date ?? Timetable.DefaultDate).Year;
        var isOwn = name == zone.Id || OffsetsCalled(name, zone, year).Any();
        if (date?.AtMidnight().PlusSeconds(seconds) is not { } local)
        {
            return isOwn ? null : throw table.Error(
                row, $"The time is in {name} and has no date.", $"Add the date, or give the time in {zone.Id}.");
        }

        if (name.Contains('/', StringComparison.Ordinal) && DateTimeZoneProviders.Tzdb.GetZoneOrNull(name) is { } named)
        {
            return named.AtLeniently(local).Offset;
        }

        var passes = zone.MapLocal(local);
        if (isOwn)
        {
            return passes.EarlyInterval.Name == name ? passes.EarlyInterval.WallOffset
                : passes.LateInterval.Name == name ? passes.LateInterval.WallOffset
                : throw table.Error(
                    row,
                    $"The time is in {name}, but on that day the clocks of {zone.Id} show {passes.EarlyInterval.Name}.",
                    "Leave the name out if it is the local time, or write the offset, as in +01:00.");
        }

        if (!elsewhere.TryGetValue((name, year), out var offsets))
        {
            var all = DateTimeZoneProviders.Tzdb;
            elsewhere[(name, year)] = offsets = [.. all.Ids.SelectMany(id => OffsetsCalled(name, all[id], year)).Distinct()];
        }

        return offsets is [var only] ? only : throw table.Error(
            row,
            $"{Spelling.Quote(written)} is not what {zone.Id} is called, and names "
                + $"{(offsets.Count == 0 ? "no zone" : "several zones")}.",
            "Check the timetable's zone, or write the offset, as in +01:00.");
    }

    private static IEnumerable<Offset> OffsetsCalled(string name, DateTimeZone zone, int year) =>
        zone.GetZoneIntervals(Instant.FromUtc(year, 1, 1, 0, 0), Instant.FromUtc(year + 1, 1, 1, 0, 0))
            .Where(interval => interval.Name == name).Select(interval => interval.WallOffset);
}
