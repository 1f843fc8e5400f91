using ModularBus.Twin.Planning;
using NodaTime.TimeZones;

namespace ModularBus.Twin.Studies;

/// <summary>The releases on which a result depends.</summary>
/// <param name="TimeZones">The release of the IANA time zone database.</param>
public sealed record Versions(string Product, string Solver, string TimeZones)
{
    public static Versions Current { get; } = new(
        typeof(Versions).Assembly.GetName().Version!.ToString(3),
        Planner.SolverVersion,
        TzdbDateTimeZoneSource.Default.TzdbVersion);

    public override string ToString() => $"bustwin {Product}, {Solver}, time zones {TimeZones}";
}
