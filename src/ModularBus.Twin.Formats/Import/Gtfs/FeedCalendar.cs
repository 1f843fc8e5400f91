using NodaTime;
using NodaTime.Text;

namespace ModularBus.Twin.Formats;

/// <summary>Which services run on which dates, from <c>calendar.txt</c>, <c>calendar_dates.txt</c> or both.</summary>
internal sealed class FeedCalendar
{
    private const int Added = 1;
    private const int Removed = 2;

    private static readonly LocalDatePattern Compact = LocalDatePattern.CreateWithInvariantCulture("uuuuMMdd");
    private static readonly Field Service = new("service_id", Required: true);
    private static readonly Field Start = new("start_date", Required: true);
    private static readonly Field End = new("end_date", Required: true);
    private static readonly Field Date = new("date", Required: true);
    private static readonly Field Change = new("exception_type", Required: true);
    private static readonly Field[] Weekdays =
        [.. "monday tuesday wednesday thursday friday saturday sunday".Split(' ').Select(day => new Field(day, Required: true))];

    private readonly List<(string Service, LocalDate Start, LocalDate End, bool[] Days)> weekly = [];
    private readonly ILookup<LocalDate, (string Service, bool Runs)> changes;

    public FeedCalendar(Feed feed)
    {
        if (feed.Optional("calendar", [Service, Start, End, .. Weekdays]) is { } weeks)
        {
            weekly.AddRange(weeks.UniqueBy(Service).Select(row => (
                weeks.Text(row, Service),
                DateIn(weeks, row, Start),
                DateIn(weeks, row, End),
                Array.ConvertAll(Weekdays, day => weeks.Whole(row, day, most: 1) == 1))));
        }

        var table = feed.Optional("calendar_dates", Service, Date, Change);
        changes = (table?.UniqueBy(Service, Date) ?? []).ToLookup(
            row => DateIn(table!, row, Date),
            row => (
                table!.Text(row, Service),
                (table.Whole(row, Change, Added, Removed) ?? throw table.Blank(row, Change)) == Added));
    }

    public bool IsEmpty => weekly.Count == 0 && changes.Count == 0;

    /// <summary>Names the services that trips use and that no row of the calendar has.</summary>
    public void NoteUnknown(IEnumerable<string> services, Notes notes)
    {
        var unknown = services.Except(weekly.Select(week => week.Service))
            .Except(changes.SelectMany(day => day, (_, change) => change.Service)).ToList();
        if (unknown.Count > 0)
        {
            notes.Add(IsEmpty
                ? "The feed has no calendar, so its trips are taken to run on any date."
                : $"The feed's calendar lacks the service_id {Spelling.Some(unknown.Select(Spelling.Quote))}. "
                    + "Those trips run on no date, and give links only where all days are taken.");
        }
    }

    public HashSet<string> ServicesOn(LocalDate date)
    {
        var services = weekly.Where(week => week.Start <= date && date <= week.End && week.Days[(int)date.DayOfWeek - 1])
            .Select(week => week.Service).ToHashSet();
        services.ExceptWith(changes[date].Where(change => !change.Runs).Select(change => change.Service));
        services.UnionWith(changes[date].Where(change => change.Runs).Select(change => change.Service));
        return services;
    }

    /// <summary>
    /// The first date with the most departures; null where nothing runs. A date can only beat the one a week before it
    /// within a week of a service's start or of an exception, so no others are tried.
    /// </summary>
    public LocalDate? Busiest(IReadOnlyDictionary<string, double> departuresByService) =>
        weekly.Select(week => week.Start).Union(changes.Select(day => day.Key))
            .Where(date => date.Year is >= 1900 and <= 2200)
            .SelectMany(date => Enumerable.Range(0, 8).Select(date.PlusDays)).Distinct()
            .Select(date => (Date: (LocalDate?)date, Departures: ServicesOn(date).Sum(departuresByService.GetValueOrDefault)))
            .Where(day => day.Departures > 0)
            .OrderByDescending(day => day.Departures).ThenBy(day => day.Date)
            .FirstOrDefault().Date;

    /// <summary>The first and last dates that the calendar names, in words.</summary>
    public string Describe()
    {
        var dates = weekly.SelectMany(week => new[] { week.Start, week.End }).Concat(changes.Select(day => day.Key)).ToList();
        return $"{Timetable.Iso(dates.Min())} to {Timetable.Iso(dates.Max())}";
    }

    // Feeds with no end give the year 9999, where adding a week would overflow.
    private static LocalDate DateIn(FeedTable table, Row row, Field field) =>
        StationFinder.WithoutPointZero(table.Text(row, field)) switch
        {
            ['9', '9', '9', '9', _, _, _, _] => new LocalDate(9998, 12, 31),
            var text when (text.Length == 8 ? Compact : LocalDatePattern.Iso).Parse(text) is { Success: true } date => date.Value,
            _ => throw table.Invalid(row, field, "Write a date as 20260302."),
        };
}
