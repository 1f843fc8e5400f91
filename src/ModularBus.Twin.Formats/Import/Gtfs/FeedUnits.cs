namespace ModularBus.Twin.Formats;

/// <summary>
/// Finds the unit of each trip's <c>shape_dist_traveled</c> from the coordinates. GTFS leaves it open, and a feed that was
/// merged from several may have more than one.
/// </summary>
internal sealed class FeedUnits
{
    // Between stops closer than this, the ratio of road to straight line says little.
    private const double ShortestKm = 0.05;

    // One or two steps may well go far round, as over a bridge. The median of more does not.
    private const int EnoughSteps = 3;

    private readonly Dictionary<Pattern, (double? PerStraightKm, int Steps)> patterns = [];
    private readonly LengthUnit? usual;

    /// <param name="given">The user's unit, which holds for all trips.</param>
    public FeedUnits(FeedStops stops, List<FeedTrip> trips, LengthUnit? given, Notes notes)
    {
        var examples = given is null ? trips.DistinctBy(Pattern.Of).ToList() : [];
        examples.ForEach(trip => patterns[Pattern.Of(trip)] = Measure(trip, stops));
        usual = given ?? Fitting(Measures.Quantile(
            patterns.Values.Where(pattern => pattern.Steps > 0)
                .Select(pattern => (pattern.PerStraightKm!.Value, (double)pattern.Steps)),
            0.5));
        if (usual is not null && trips.Exists(trip => trip.Calls.Exists(call => call.Distance > 0)))
        {
            notes.Add($"Lengths come from shape_dist_traveled, taken to be in {Spell(usual)} (--length-unit).");
        }

        foreach (var odd in examples.Where(trip => patterns[Pattern.Of(trip)].Steps > 0)
            .GroupBy(trip => (Fits: Fitting(patterns[Pattern.Of(trip)].PerStraightKm), Taken: Of(trip)), trip => trip.Route)
            .Where(group => group.Key.Taken is null || group.Key.Taken != usual || (group.Key.Fits ?? usual) != usual))
        {
            var routes = $"On trips of {Spelling.Some(odd.Distinct().Select(Spelling.Quote))}, shape_dist_traveled ";
            notes.Add(routes + (odd.Key.Taken is null ? "fits the coordinates in no unit, so it is not used."
                : odd.Key.Taken != usual ? $"fits the coordinates in {Spell(odd.Key.Taken)}, and is taken so."
                : $"is either a long way round, or in {Spell(odd.Key.Fits)}. It is taken in {Spell(usual)}: check those links."));
        }
    }

    /// <summary>Null where the trip's distances cannot be used.</summary>
    public LengthUnit? Of(FeedTrip trip) =>
        patterns.GetValueOrDefault(Pattern.Of(trip)) is not ({ } ratio, var steps)
            || (ratio * usual?.InKm() is >= 0.9 and var detour && detour < (steps < EnoughSteps ? 10 : 1.6))
            ? usual
            : Fitting(ratio) ?? (ratio * usual?.InKm() is >= 0.9 and < 10 ? usual : null);

    private static string Spell(LengthUnit? unit) => SettingKey.Spell($"{unit}");

    // A road is no shorter than the straight line, and seldom twice as long.
    private static LengthUnit? Fitting(double? perStraightKm) => perStraightKm switch
    {
        >= 0.6 and < 0.97 => LengthUnit.Miles,
        >= 0.97 and < 3 => LengthUnit.Km,
        >= 200 and < 3000 => LengthUnit.Metres,
        >= 3000 and < 9000 => LengthUnit.Feet,
        _ => null,
    };

    private static (double? PerStraightKm, int Steps) Measure(FeedTrip trip, FeedStops stops)
    {
        var ratios = (
            from step in trip.Calls.Zip(trip.Calls.Skip(1))
            where step.Second.Distance > step.First.Distance
            let km = (stops[step.First.Stop].Position, stops[step.Second.Stop].Position) is ({ } one, { } other)
                ? Measures.Distance(one, other)
                : 0
            where km >= ShortestKm
            select (step.Second.Distance - step.First.Distance) / km).ToList();
        return (Measures.Median(ratios), ratios.Count);
    }

    // Trips that agree in these are measured once.
    private readonly record struct Pattern(string Route, int Calls, int First, int Last, float Length)
    {
        public static Pattern Of(FeedTrip trip) =>
            new(trip.Route, trip.Calls.Count, trip.Calls[0].Stop, trip.Calls[^1].Stop, trip.Calls.Max(call => call.Distance));
    }
}
