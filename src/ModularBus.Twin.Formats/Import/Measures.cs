using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Units, distances and averages, as the imports need them.</summary>
internal static class Measures
{
    public const double KmPerDegree = 6371.0088 * Math.PI / 180;

    public static double InKm(this LengthUnit unit) => unit switch
    {
        LengthUnit.Miles => 1.609344,
        LengthUnit.Metres => 0.001,
        LengthUnit.Feet => 0.0003048,
        _ => 1,
    };

    public static double InMinutes(this TimeUnit unit) => unit switch
    {
        TimeUnit.Hours => 60,
        TimeUnit.Seconds => 1 / 60.0,
        _ => 1,
    };

    /// <summary>The straight line: in km along the globe, or in a plane's own unit.</summary>
    public static double Distance(Position one, Position other)
    {
        if (!one.IsGeographic)
        {
            return double.Hypot(one.X - other.X, one.Y - other.Y);
        }

        var (north, east) = (double.SinPi((other.Y - one.Y) / 360), double.SinPi((other.X - one.X) / 360));
        var haversine = (north * north) + (double.CosPi(one.Y / 180) * double.CosPi(other.Y / 180) * east * east);
        return 360 * double.AsinPi(Math.Sqrt(Math.Min(1, haversine))) * KmPerDegree;
    }

    /// <summary>The straight line in km; null unless both stations are on the globe, since a plane's unit is not known.</summary>
    public static double? Straight(Station from, Station to) =>
        (from.Position, to.Position) is ({ IsGeographic: true } one, { IsGeographic: true } other) ? Distance(one, other) : null;

    /// <summary>A place in degrees; null where a part is blank, or for the 0, 0 that logs write when they do not know.</summary>
    public static Position? Place(Table table, Row row, double? latitude, double? longitude) =>
        Place(latitude, longitude, (cause, remedy) => table.Error(row, cause, remedy));

    /// <summary>The same from any source, whose <paramref name="error"/> places a cause and a remedy in its file.</summary>
    public static Position? Place(double? latitude, double? longitude, Func<string, string, InputException> error) =>
        (latitude, longitude) switch
        {
            (null, _) or (_, null) or (0, 0) => null,
            ( >= -90 and <= 90, >= -180 and <= 180) => new Position(longitude.Value, latitude.Value, IsGeographic: true),
            _ => throw error(
                $"Latitude {latitude} and longitude {longitude} are not on the globe.", "Give degrees, and check their order."),
        };

    /// <summary>The least value that this share of the weight does not exceed; null where there are no values.</summary>
    public static double? Quantile(IEnumerable<(double Value, double Weight)> values, double share)
    {
        var sorted = values.OrderBy(entry => entry.Value).ToList();
        var left = share * sorted.Sum(entry => entry.Weight);
        return sorted.Count == 0 ? null : sorted.FirstOrDefault(entry => (left -= entry.Weight) <= 1e-9, sorted[^1]).Value;
    }

    public static double? Median(IEnumerable<double> values) => Quantile(values.Select(value => (value, 1.0)), 0.5);
}
