using System.Globalization;
using System.Text.RegularExpressions;

namespace ModularBus.Twin.Formats;

/// <summary>How a bus may use a way. A speed of 0 closes that direction.</summary>
/// <param name="HasNoStops">Whether it is a motorway or a tunnel, where a station is unlikely to be.</param>
internal readonly record struct RoadUse(double ForwardKmh, double BackwardKmh, bool HasNoStops);

/// <summary>What OpenStreetMap's tags mean for a small bus.</summary>
internal static partial class RoadTags
{
    private const double ShareOfLimit = 0.8;
    private const double FastestKmh = 90;
    private const double AccessOnlyKmh = 10;
    private const double HeightMetres = 2.8;
    private const double WidthMetres = 2.1;

    // Speeds with junctions and light traffic, for a way that states no limit.
    private static readonly Dictionary<string, double> Roads = new()
    {
        ["motorway"] = 80,
        ["motorway_link"] = 45,
        ["trunk"] = 60,
        ["trunk_link"] = 40,
        ["primary"] = 45,
        ["primary_link"] = 30,
        ["secondary"] = 40,
        ["secondary_link"] = 30,
        ["busway"] = 40,
        ["tertiary"] = 35,
        ["tertiary_link"] = 25,
        ["unclassified"] = 30,
        ["residential"] = 25,
        ["road"] = 25,
        ["service"] = 15,
        ["living_street"] = 10,
    };

    /// <summary>Null for a way that buses may not drive.</summary>
    public static RoadUse? UseOf(OsmTags tags)
    {
        if (tags.First("highway") is not { } kind || tags.First("area") == "yes" || IsTooSmall(tags)
            || tags.First("oneway") == "reversible" || tags.First("impassable") == "yes")
        {
            return null;
        }

        // Other ways are open only where they name buses.
        var usual = Roads.TryGetValue(kind, out var kmh) ? kmh
            : kind is "pedestrian" or "track" or "bus_guideway" && NamesBuses(tags) ? Roads["service"]
            : 0;
        var access = Access(tags) ?? (kind == "service" && tags.First("service") == "emergency_access" ? "no" : "yes");
        var (forward, backward) = Directions(tags, kind);
        double Speed(bool isOpen, string side) =>
            !isOpen || IsClosed(tags.First($"bus:{side}", $"psv:{side}")
                ?? (NamesBuses(tags) ? null : tags.First($"motor_vehicle:{side}", $"vehicle:{side}")) ?? access) ? 0
            : access is "destination" or "customers" or "delivery" ? AccessOnlyKmh
            : Limit(tags.First("maxspeed:bus", $"maxspeed:{side}", "maxspeed")) is { } limit
                ? Math.Min(ShareOfLimit * limit, Math.Min(FastestKmh, 2 * usual))
                : usual;
        var use = usual == 0 ? default : new RoadUse(
            Speed(forward, "forward"),
            Speed(backward, "backward"),
            kind is "motorway" or "motorway_link" || tags.First("tunnel") == "yes");
        return use.ForwardKmh + use.BackwardKmh > 0 ? use : null;
    }

    /// <summary>Whether a node stops buses. A gate is taken to open, unless its access says otherwise.</summary>
    public static bool Blocks(OsmTags tags) => tags.First("barrier") is { } barrier && (IsTooSmall(tags) || (Access(tags) is { } access
        ? IsClosed(access)
        : tags.First("bollard") != "rising" && barrier is "bollard" or "block" or "chain" or "cycle_barrier" or "jersey_barrier"
            or "fence" or "wall" or "stile" or "turnstile" or "kissing_gate" or "planter" or "log" or "debris"));

    /// <summary>The kind of a turn restriction, such as <c>no_left_turn</c>; null where it does not bind buses.</summary>
    public static string? RestrictionOf(OsmTags tags) =>
        tags.First("type")?.StartsWith("restriction", StringComparison.Ordinal) != true
        || tags.First("except")?.Split([';', ','], StringSplitOptions.TrimEntries).Any(who => who is "bus" or "psv") == true
            ? null

            // A scenario has one network for all hours, so a ban for some hours holds at all.
            : tags.First("restriction:bus", "restriction:psv", "restriction:motor_vehicle", "restriction", "restriction:conditional")
                is { } kind && tags.First("type") is "restriction" or "restriction:bus" or "restriction:psv" ? kind : null;

    // The most specific key decides.
    private static string? Access(OsmTags tags) =>
        tags.First("bus", "psv") ?? (tags.First("highway") == "busway" ? "yes" : tags.First("motor_vehicle", "vehicle", "access"));

    private static bool NamesBuses(OsmTags tags) =>
        tags.First("bus", "psv") is { } own ? !IsClosed(own) : tags.First("motor_vehicle", "access") is "bus" or "psv";

    private static bool IsClosed(string access) => access.Split(';', StringSplitOptions.TrimEntries).All(who =>
        who is "no" or "private" or "permit" or "agricultural" or "forestry" or "emergency" or "military");

    private static (bool Forward, bool Backward) Directions(OsmTags tags, string kind)
    {
        var own = tags.First("oneway:bus", "oneway:psv");
        var (forward, backward) = (own ?? tags.First("oneway")) switch
        {
            "yes" or "true" or "1" => (true, false),
            "-1" or "reverse" => (false, true),
            null => (true, kind != "motorway" && tags.First("junction") is not ("roundabout" or "circular")),
            _ => (true, true),
        };
        bool HasLane(string side) => tags.First($"bus:{side}", $"psv:{side}") is "yes" or "designated"
            || tags.First($"lanes:bus:{side}", $"lanes:psv:{side}") is not (null or "0");
        return own is not null || forward == backward ? (forward, backward)
            : HasLane(forward ? "backward" : "forward") || ((string[])["busway", "busway:left", "busway:right"])
                .Any(key => tags.First(key) is "opposite_lane" or "opposite") ? (true, true)
            : (forward, backward);
    }

    private static bool IsTooSmall(OsmTags tags) =>
        Metres(tags.First("maxheight")) < HeightMetres || Metres(tags.First("maxwidth")) < WidthMetres;

    private static double? Metres(string? text) => Measure(text) is var (number, unit) && number > 0
        ? unit is "" or "m" ? number
        : unit is ['\'', .. var inches] ? (number + ((Measure(inches)?.Number ?? 0) / 12)) * 0.3048 : null
        : null;

    private static double? Limit(string? text) => text == "walk" ? 7
        : Measure(text) is var (number, unit) && number >= 1 ? number * (unit.StartsWith("mph", StringComparison.Ordinal) ? 1.609344 : 1)
        : null;

    private static (double Number, string Unit)? Measure(string? text) =>
        text is not null && NumberAndUnit().Match(text) is { Success: true } match
            ? (double.Parse(match.Groups[1].Value.Replace(',', '.'), CultureInfo.InvariantCulture), match.Groups[2].Value)
            : null;

    [GeneratedRegex(@"^ *([0-9]{1,4}(?:[.,][0-9]+)?) *(.*)$")]
    private static partial Regex NumberAndUnit();
}
