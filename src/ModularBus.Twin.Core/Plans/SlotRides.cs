namespace ModularBus.Twin.Core;

/// <summary>The legs of a slot's plan as rides, so that they are timed in one way wherever they are read.</summary>
internal static class SlotRides
{
    /// <summary>A leg of this bus, with no incentive.</summary>
    /// <param name="run">The bus's position among the runs.</param>
    public static Ride RideAlong(this Bus bus, Leg leg, int run)
    {
        var (board, alight) = (bus.IndexOf(leg.From), bus.IndexOf(leg.To));
        return new Ride(
            null, new Visit(run, board), new Visit(run, alight), bus.Stops[board].DepartSeconds, bus.Stops[alight].ArriveSeconds);
    }
}
