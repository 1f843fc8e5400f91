using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>The page of <c>bustwin size</c>.</summary>
internal static class SizePage
{
    private const int HardestDays = 15;

    /// <param name="warnings">What was assumed in reading the scenario.</param>
    public static string Render(FleetSize size, IReadOnlyList<string> warnings) => new Page(
        "Fleet size",
        size.Name,
        $"{Show.Count(size.Days.Count, "day")} · {Show.Count(size.Days.Sum(day => (long)day.Riders), "rider")} · "
            + $"effort {Show.Short(size.Planning.Effort)} · seed {size.Planning.Seed}",
        Html.Join(
        [
            Blocks.Verdict(size.Verdict, size.Modules is null ? Tone.Bad : Tone.Plain),
            Blocks.Tiles(
                new Tile("Modules", Count(size.Modules), Detail: $"for {Share(size.RiderShare)} of riders on {Share(size.DayShare)} of days"),
                new Tile("With 95% confidence", Count(size.WithConfidence), Detail: "on further days like these"),
                new Tile("On duty at one time", Count(size.AtOnce), Detail: $"at most, on {Share(size.DayShare)} of days"),
                new Tile("The hardest day needs", Count(Hardest(size).First().Best?.Modules), Detail: $"day {Hardest(size).First().Day}")),
            .. size.Caveats.Select(caveat => Blocks.Note(caveat)),
        ]),
        [
            new("fleets", "What a fleet is enough for", Blocks.Columns(Fleets(size), ByRiders(size))),
            new("days", "Day by day", Html.Join(
                DayByDay(size),
                Blocks.Heading("The hardest days"),
                DayTable("The hardest days", Hardest(size).Take(HardestDays)),
                size.Days.Count > HardestDays ? Blocks.Details("All days", DayTable("All days", size.Days)) : Html.Empty)),
            .. warnings.Count == 0 ? [] : new Section[]
            {
                new("input", "How the input was read", Html.Join(warnings.Select(warning => Blocks.Note(warning)))),
            },
        ])
    { HasContents = false }.Render();

    private static string Count(int? count) => Show.Number(count ?? double.NaN);

    private static string Share(double share) => $"{Show.Short(100 * share)}%";

    private static IEnumerable<DayNeed> Hardest(FleetSize size) =>
        size.Days.OrderByDescending(day => (day.Best?.Modules ?? int.MaxValue, day.Riders));

    private static Html Fleets(FleetSize size)
    {
        IEnumerable<(double, double, double)> Bars(bool enough) => size.Curve.Where(fleet => fleet.Modules >= size.Modules == enough)
            .Select(fleet => ((double)fleet.Modules, 0.0, (double)fleet.Days / size.Days.Count));
        return Blocks.Figure(
            $"Days on which {Share(size.RiderShare)} of riders are served",
            new Chart("The share of days on which each fleet is enough", Modules("Modules", fromZero: false), Axis.Percent("Days"))
                .Bars("Too few", Palette.Grey, Bars(enough: false))
                .Bars("Enough", Palette.Blue, Bars(enough: true))
                .Rule($"The aim, {Share(size.DayShare)}", Palette.Red, size.DayShare)
                .ToHtml());
    }

    private static Html ByRiders(FleetSize size) => Blocks.Figure(
        "Modules needed, by the day's riders",
        WithAnswer(size, new Chart("The modules that each day needs, against its riders", Modules("Riders"), Modules("Modules"))
            .Dots("A day", Palette.Blue, size.Days.Select(day => ((double)day.Riders, day.Best?.Modules ?? double.NaN)), size: 6)));

    private static Html DayByDay(FleetSize size) => Blocks.Figure(
        "Modules needed on each day",
        WithAnswer(size, new Chart("The modules that each day needs", Axis.Categories("Day", [.. size.Days.Select(day => day.Day)]), Modules("Modules"))
            .Bars(null, Palette.Blue, size.Days.Select((day, index) => ((double)index, 0.0, day.Best?.Modules ?? double.NaN)),
                Chart.BarWidth(size.Days.Count))),
        size.Days.Any(day => day.Best is null) ? "A day with no bar has too many riders whom no fleet serves." : "");

    private static Axis Modules(string title, bool fromZero = true) => Axis.Numbers(title, fromZero, whole: true);

    private static Html WithAnswer(FleetSize size, Chart chart) =>
        (size.Modules is { } modules ? chart.Rule(Show.Count(modules, "module"), Palette.Red, modules) : chart).ToHtml();

    private static Html DayTable(string name, IEnumerable<DayNeed> days) => Table.Of(name, days)
        .Text("Day", day => day.Day)
        .Number("Modules", day => Count(day.Best?.Modules))
        .Number("At one time", day => Count(day.Best?.AtOnce))
        .Number("Bookings", day => Count(day.Bookings))
        .Number("Riders", day => Count(day.Riders))
        .Number("Served", day => Count(day.Best?.Served))
        .Number("Beyond any fleet", day => Count(day.Unservable))
        .ToHtml();
}
