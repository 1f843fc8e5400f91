namespace ModularBus.Twin.Core;

/// <summary>
/// Running times in one hour's traffic. Costs and the limit on a route's length use exact minutes; timetables use whole seconds.
/// </summary>
public readonly record struct RunningTimes(double Factor)
{
    /// <summary>Minutes rounded to the whole seconds of a timetable.</summary>
    public static int WholeSeconds(double minutes) => (int)Math.Round(minutes * 60, MidpointRounding.AwayFromZero);

    public double Minutes(Link link) => link.Minutes * Factor;

    public int Seconds(Link link) => WholeSeconds(Minutes(link));
}
