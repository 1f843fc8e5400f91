using ModularBus.Twin.Core;

namespace ModularBus.Twin.Reporting;

internal readonly record struct Tick(double Value, string Label);

/// <summary>An axis fitted to its data.</summary>
/// <param name="Start">The value at the left or the bottom.</param>
internal sealed record Scale(double Start, double End, IReadOnlyList<Tick> Ticks)
{
    /// <summary>How far along the axis a value lies, from 0 to 1.</summary>
    public double Share(double value) => (value - Start) / (End - Start);
}

/// <summary>What one side of a chart measures.</summary>
/// <param name="Title">With its unit.</param>
/// <param name="Fit">Chooses the range and ticks for the least and the greatest value drawn.</param>
internal sealed record Axis(string Title, Func<double, double, Scale> Fit)
{
    private static readonly int[] ClockStepMinutes = [1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720];

    public bool HasGrid { get; init; } = true;

    /// <param name="whole">Whether ticks fall only on whole numbers, as for counts.</param>
    public static Axis Numbers(string title, bool fromZero = true, bool whole = false) =>
        new(title, (least, most) => Round(fromZero ? Math.Min(0, least) : least, fromZero ? Math.Max(0, most) : most, whole, Show.Short));

    /// <summary>For shares from 0 to 1.</summary>
    public static Axis Percent(string title, bool fromZero = true) =>
        new(
            title,
            (least, most) => Round(fromZero ? Math.Min(0, least) : least, most, false, share => Show.Short(100 * share) + "%"));

    /// <summary>For seconds since the start of the day.</summary>
    public static Axis Clock(ServiceDay day, string title = "", int mostTicks = 9) => new(title, (least, most) =>
    {
        var margin = Math.Max(30, 0.02 * (most - least));
        var (start, end) = (least - margin, most + margin);
        var step = 60 * ClockStepMinutes.FirstOrDefault(minutes => (end - start) / 60 / minutes <= mostTicks, 1440);
        var offset = day.ClockSeconds((int)least) - (int)least;
        var ticks = Multiples(step, start + offset, end + offset).Select(clock => (int)clock - offset);
        return new Scale(start, end, [.. ticks.Select(seconds => new Tick(seconds, day.Label(seconds)))]);
    });

    /// <summary>Names at 0, 1, 2 and so on, from left to right. Of many, only some are written.</summary>
    public static Axis Categories(string title, IReadOnlyList<string> names) =>
        new(title, (_, _) => new Scale(-0.5, Math.Max(1, names.Count) - 0.5, Named(names, 10))) { HasGrid = false };

    /// <summary>Names at 0, 1, 2 and so on, from top to bottom. Give the chart about 26 pixels for each.</summary>
    public static Axis Rows(string title, IReadOnlyList<string> names, int mostLabels = 60) =>
        new(title, (_, _) => new Scale(Math.Max(1, names.Count) - 0.5, -0.5, Named(names, mostLabels))) { HasGrid = false };

    /// <summary>Bands stacked from 0 upward, each with a name.</summary>
    public static Axis Lanes(string title, IReadOnlyList<Tick> names) =>
        new(title, (_, most) => new Scale(0, most > 0 ? most : 1, names)) { HasGrid = false };

    private static List<Tick> Named(IReadOnlyList<string> names, int most) =>
        [.. names.Select((name, index) => new Tick(index, name)).Where((_, index) => index % ((names.Count + most - 1) / most) == 0)];

    private static Scale Round(double least, double most, bool whole, Func<double, string> label)
    {
        if (most - least < 1e-5)
        {
            (least, most) = least == 0 ? (0, 1) : (least - 0.5, most + 0.5);
        }

        var rough = Math.Max((most - least) / 6, whole ? 1 : 0);
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step = power * (rough / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
        var (start, end) = (step * Math.Floor((least / step) + 1e-9), step * Math.Ceiling((most / step) - 1e-9));
        return new Scale(start, end, [.. Multiples(step, start, end).Select(value => new Tick(value, label(value)))]);
    }

    private static IEnumerable<double> Multiples(double step, double start, double end)
    {
        for (var multiple = Math.Ceiling((start / step) - 1e-9); multiple <= (end / step) + 1e-9; multiple++)
        {
            yield return multiple * step;
        }
    }
}
