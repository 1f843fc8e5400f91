namespace ModularBus.Twin.Core;

/// <summary>
/// What a transfer adds to a journey, in the whole minutes that an offer would state: the detour by way of its station, on the
/// fastest paths with no hourly factor, and the timetabled wait there. Calls for other riders delay a direct ride too, so they
/// do not count.
/// </summary>
internal static class ExtraMinutes
{
    /// <param name="waitSeconds">From the start of alighting to the start of boarding.</param>
    public static int Of(Network network, Booking booking, int station, int waitSeconds)
    {
        double Minutes(int from, int to) => network.FastestFrom(from).MinutesTo(to)!.Value;
        var detour = Minutes(booking.Origin, station) + Minutes(station, booking.Destination)
            - Minutes(booking.Origin, booking.Destination);
        return (RunningTimes.WholeSeconds(detour) + Math.Max(0, waitSeconds) + 30) / 60;
    }

    /// <summary>Those of a journey's first change. A slot's offer goes to all who leave a bus, so it states none.</summary>
    public static int Of(GeneralPlan plan, Journey journey)
    {
        if (plan.Horizon != Horizon.Day || journey.Rides.Count == 1)
        {
            return 0;
        }

        var change = journey.Connections.First();
        return Of(plan.Scenario.Network, plan.Bookings[journey.Booking], plan[change.Feeder.Alight].Station, change.WaitSeconds);
    }
}
