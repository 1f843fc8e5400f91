using System.Text.RegularExpressions;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>
/// The one-way roads of a TNTP network, in km and minutes. Nodes keep the file's numbers, and the first are the zones.
/// </summary>
/// <param name="FirstThroughNode">No path passes through a node with a lower number.</param>
internal sealed partial record TntpRoads(int Zones, int FirstThroughNode, IReadOnlyList<Link> Roads)
{
    private const double TownKmh = 30;

    // In order of preference, where several give likely lengths and speeds.
    private static readonly (LengthUnit Length, TimeUnit Time)[] UsualUnits =
    [
        (LengthUnit.Km, TimeUnit.Minutes), (LengthUnit.Miles, TimeUnit.Hours), (LengthUnit.Metres, TimeUnit.Seconds),
        (LengthUnit.Metres, TimeUnit.Minutes), (LengthUnit.Feet, TimeUnit.Minutes), (LengthUnit.Km, TimeUnit.Seconds),
        (LengthUnit.Miles, TimeUnit.Minutes), (LengthUnit.Km, TimeUnit.Hours), (LengthUnit.Metres, TimeUnit.Hours),
        (LengthUnit.Feet, TimeUnit.Seconds), (LengthUnit.Miles, TimeUnit.Seconds), (LengthUnit.Feet, TimeUnit.Hours),
    ];

    public static TntpRoads Read(string path, TntpOptions options, Notes notes)
    {
        var text = new TntpText(path);
        if (text.Stated("NUMBER OF ZONES") is not { } zones || text.Stated("TOTAL OD FLOW") is not null)
        {
            throw text.Error(
                null,
                "This is not a TNTP network, which starts with <NUMBER OF ZONES> and lists links.",
                "Name the _net.tntp file first, and the _trips.tntp file second.");
        }

        if (zones is < 2 or > Limits.Zones)
        {
            throw text.Error(
                null,
                $"There are {zones:N0} zones, and from 2 to {Limits.Zones:N0} can be imported.",
                "Use a network with fewer or larger zones.");
        }

        var roads = text.Rows.SkipWhile(row => !row.Cells.Any(cell => char.IsAsciiDigit(cell[0]))).Take(Limits.Links + 1)
            .Select(
                row => new Link(
                    text.Node(row, 0, "init node"),
                    text.Node(row, 1, "term node"),
                    text.AmountOrInfinity(row, 3, "length"),
                    text.AmountOrInfinity(row, 4, "free flow time")))
            .ToList();
        if (roads.Count is 0 or > Limits.Links)
        {
            throw text.Error(
                null,
                roads.Count == 0
                    ? "The network has no links."
                    : $"There are more than {Limits.Links:N0} links, which is the limit.",
                "Use another network.");
        }

        if (text.Stated("NUMBER OF LINKS") is { } stated && stated != roads.Count)
        {
            notes.Add($"{text.Name} says that it has {stated:N0} links, and lists {roads.Count:N0}. It may be cut short.");
        }

        if (roads.FindAll(IsClosed) is [var first, ..] closed)
        {
            roads.RemoveAll(IsClosed);
            notes.Add($"{text.Name}: left out {Spelling.Count(closed.Count, "link")} with an infinite length or time, "
                + $"as closed, the first from node {first.From} to {first.To}.");
        }

        var (km, minutes) = Units(text, roads, options, notes);
        return new TntpRoads(
            (int)zones,
            (int)(text.Stated("FIRST THRU NODE") ?? 1),
            roads.ConvertAll(road => road with { Km = road.Km * km, Minutes = road.Minutes * minutes }));
    }

    private static bool IsClosed(Link road) => double.IsInfinity(road.Km) || double.IsInfinity(road.Minutes);

    // What one of the file's units of length is in km, and one of its units of time in minutes.
    private static (double Km, double Minutes) Units(TntpText text, List<Link> roads, TntpOptions options, Notes notes)
    {
        var real = roads.FindAll(road => road is { Km: > 0, Minutes: > 0 });
        var (size, pace) = (Measures.Median(real.Select(road => road.Km)) ?? 0, Measures.Median(real.Select(road => road.Km / road.Minutes)) ?? 0);
        double Kmh((LengthUnit Length, TimeUnit Time) units) => pace * units.Length.InKm() / units.Time.InMinutes() * 60;
        var length = options.LengthUnit ?? StatedLength().Match(text.Headings).Groups[1].Value.ToLowerInvariant() switch
        {
            "km" => LengthUnit.Km,
            "mi" or "mile" or "miles" => LengthUnit.Miles,
            "m" or "meters" or "metres" => LengthUnit.Metres,
            "ft" or "feet" => LengthUnit.Feet,
            _ => (LengthUnit?)null,
        };
        var time = options.TimeUnit ?? StatedTime().Match(text.Headings).Groups[1].Value.ToLowerInvariant() switch
        {
            ['m', ..] => TimeUnit.Minutes,
            ['h', ..] => TimeUnit.Hours,
            ['s', ..] => TimeUnit.Seconds,
            _ => (TimeUnit?)null,
        };
        var allowed = UsualUnits.Where(units => units.Length == (length ?? units.Length) && units.Time == (time ?? units.Time))
            .ToList();
        bool LengthFits((LengthUnit Length, TimeUnit) units) => size * units.Length.InKm() is >= 0.08 and <= 50;
        bool Fits((LengthUnit Length, TimeUnit Time) units) =>
            LengthFits(units) && Kmh(units) >= 10 && Kmh(units) <= (size * units.Length.InKm() < 0.5 ? 80 : 140);
        var chosen = allowed.OrderBy(units => (!Fits(units), !LengthFits(units))).First();

        // Some networks count time in a unit of their own.
        var kmh = pace == 0 ? null : options.SpeedKmh ?? (time is null && !Fits(chosen) ? TownKmh : null);
        var times = kmh is null ? $"free-flow times as {SettingKey.Spell($"{chosen.Time}")} (--time-unit)"
            : $"free-flow times{(options.SpeedKmh is null ? ", which fit no usual unit," : "")} are scaled (--speed-kmh, "
                + "or --time-unit)";
        notes.Add($"Lengths are taken as {SettingKey.Spell($"{chosen.Length}")} (--length-unit), and {times}. "
            + $"The median road is then {size * chosen.Length.InKm():0.##} km, at {kmh ?? Kmh(chosen):0} km/h."
            + (length is null || time is null ? " The format does not state its units, "
            + "so check them against the network's README." : ""));
        return (chosen.Length.InKm(), chosen.Time.InMinutes() * (Kmh(chosen) / kmh ?? 1));
    }

    [GeneratedRegex(@"length[ _]*[(\[](\w+)", RegexOptions.IgnoreCase)]
    private static partial Regex StatedLength();

    [GeneratedRegex(@"time[ _]*[(\[](\w+)", RegexOptions.IgnoreCase)]
    private static partial Regex StatedTime();
}
