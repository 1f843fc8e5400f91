using System.CommandLine;
using System.Globalization;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.App;

/// <summary>The options by which an import takes its links from a map or from a table of times.</summary>
internal static class RoadOptions
{
    private static readonly Option<string?> Roads =
        OptionKinds.Path("--roads", "MAP", "An OpenStreetMap .osm.pbf file. Links are then the fastest ways on its streets.");

    private static readonly Option<double?> SpeedFactor =
        OptionKinds.Number("--speed-factor", "FACTOR", "With --roads: a factor on all speeds. Default: 1.", 0.1, 10.0);

    private static readonly Option<double?> MaxSnap = OptionKinds.Number(
        "--max-snap-metres", "N", "With --roads: how far a station may be from a street. Default: 250.", 1.0, 10_000.0);

    private static readonly Option<string?> Times = OptionKinds.Path(
        "--times", "FILE", "A router's times between all stations: a row for each pair, a square table, or its JSON.");

    public static Option<string[]> Depot { get; } = new("--depot")
    {
        Description = "Adds a station where modules start and end a whole day. Repeatable.",
        HelpName = "LAT,LON",
    };

    public static IReadOnlyList<Option> All { get; } = [Roads, SpeedFactor, MaxSnap, Times, ImportOptions.TimeUnit, Depot];

    /// <param name="idle">The command's options that a map leaves without effect.</param>
    public static StreetOptions? ReadStreets(Invocation call, Option<double?> speed, params Option[] idle)
    {
        RequireRoadsFor(call, SpeedFactor, MaxSnap);
        if (call.Get(Roads) is not { } map)
        {
            return null;
        }

        Refuse(call, [Times, .. idle], "does not go with --roads, which gives the links.");
        var usual = new StreetOptions(map);
        return usual with
        {
            SpeedKmh = call.Get(speed),
            SpeedFactor = call.Get(SpeedFactor) ?? usual.SpeedFactor,
            MaxSnapMetres = call.Get(MaxSnap) ?? usual.MaxSnapMetres,
        };
    }

    /// <param name="idle">The command's options that a table of times leaves without effect.</param>
    public static string? ReadTimes(Invocation call, params Option[] idle)
    {
        Refuse(call, call.Get(Times) is null ? [] : [Depot, .. idle], "does not go with --times, which gives all stations' links.");
        return call.Get(Times);
    }

    public static void RequireRoadsFor(Invocation call, params Option[] options) =>
        Refuse(call, call.Get(Roads) is null ? options : [], "needs --roads MAP.");

    public static List<Position> ReadDepots(Invocation call) =>
    [
        .. (call.Get(Depot) ?? []).Select(text => Place(text) ?? throw new InputException(
            $"--depot takes a latitude and a longitude, not \"{text}\".",
            "Write it as --depot 35.057,-85.27. For a station that is a depot, give --set fleet.depots=ID.")),
    ];

    /// <summary>A place written as LAT,LON, or null.</summary>
    public static Position? Place(string text) => Array.ConvertAll(
        text.Split(','),
        part => double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var degrees) ? degrees : double.NaN)
        is [>= -85 and <= 85 and var latitude, >= -180 and <= 180 and var longitude]
        ? new Position(longitude, latitude, IsGeographic: true)
        : null;

    private static void Refuse(Invocation call, Option[] options, string why)
    {
        bool IsGiven(Option option) => option switch
        {
            Option<double?> number => call.Get(number) is not null,
            Option<string?> text => call.Get(text) is not null,
            Option<string[]> list => call.Get(list) is [_, ..],
            _ => call.Get((Option<bool>)option),
        };
        if (Array.Find(options, IsGiven) is { } given)
        {
            throw new InputException($"{given.Name} {why}", "Leave it out.");
        }
    }
}
