using NodaTime;
using NodaTime.Text;

namespace ModularBus.Twin.Formats;

/// <summary>Which services run on which dates, from <c>calendar.txt</c>, <c>calendar_dates.txt</c> or both.</summary>
internal sealed class FeedCalendar
{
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
            var (start, end) = (Dates(weeks, Start), Dates(weeks, End));
            weekly.AddRange(weeks.Rows.Select(
                row => (weeks.Text(row, Service), start(row), end(row), Array.ConvertAll(Weekdays, day => weeks.YesOrNo(row, day) ?? false))));
        }

        var table = feed.Optional("calendar_dates", Service, Date, Change);
        var date = table is null ? null : Dates(table, Date);
        changes = (table?.Rows ?? []).ToLookup(row => date!(row), row => (table!.Text(row, Service), Runs(table, row)));
    }

    public bool IsEmpty => weekly.Count == 0 && changes.Count == 0;

    public HashSet<string> ServicesOn(LocalDate date)
    {
        var services = weekly.Where(week => week.Start <= date && date <= week.End && week.Days[(int)date.DayOfWeek - 1])
            .Select(week => week.Service).ToHashSet();
        services.ExceptWith(changes[date].Where(change => !change.Runs).Select(change => change.Service));
        services.UnionWith(changes[date].Where(change => change.Runs).Select(change => change.Service));
        return services;
    }

    /// <summary>
    /// The date with the most departures, of those added and the first fortnight of each service; null where nothing runs.
    /// </summary>
    public LocalDate? Busiest(IReadOnlyDictionary<string, double> departuresByService) =>
        weekly.Select(week => week.Start).Distinct().SelectMany(start => Enumerable.Range(0, 14).Select(start.PlusDays))
            .Union(changes.Select(day => day.Key))
            .Where(date => date.Year is >= 1900 and <= 2200)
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

    private static bool Runs(Table table, Row row) => table.Text(row, Change) switch
    {
        "1" or "1.0" => true,
        "2" or "2.0" => false,
        var other => throw table.Error(
            row, $"{Spelling.Quote(other)} is not an exception_type.", "Write 1 for a day added, or 2 for one removed."),
    };

    // The format's own spelling comes first, since feeds with no end give years such as 2999.
    private static Func<Row, LocalDate> Dates(Table table, Field field)
    {
        var others = table.Moments(field);
        string Digits(Row row) => StationFinder.WithoutPointZero(table.Text(row, field));
        return row => Compact.Parse(Digits(row)) is { Success: true, Value: { Year: < 9999 } date } ? date
            : Digits(row) is ['9', '9', '9', '9', _, _, _, _] ? new LocalDate(9998, 12, 31)
            : others.Read(row)?.Date ?? throw table.Error(row, $"The {field.Name} is not a date.", "Write it as 20260302.");
    }
}
