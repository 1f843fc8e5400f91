namespace ModularBus.Twin.Core;

/// <summary>What keeps a booking from being served directly, even by modules that have nothing else to do.</summary>
internal static class BookingObstacles
{
    /// <summary>Null where there is none.</summary>
    public static UnplannedReason? Of(Scenario scenario, DutyLimits limits, TrafficClock traffic, Booking booking, Promise promise)
    {
        var (network, dwell) = (scenario.Network, scenario.Operations.DwellSecondsPerStop);
        if (Way.Between(network, booking.Origin, booking.Destination) is not { } ride)
        {
            return UnplannedReason.Unreachable;
        }

        int Alights(int boards) => traffic.Arrival(boards + booking.BoardingSeconds + dwell, ride.Seconds);
        int Boards(int from) => Math.Max(from, traffic.Departure(promise.ArriveFrom, ride.Seconds) - dwell - booking.BoardingSeconds);
        bool CanKeep(int from) => Math.Min(Boards(from), Math.Max(from, promise.BoardBy)) is var boards
            && promise.IsKept(booking, boards, Math.Max(promise.ArriveFrom, Alights(boards)));

        bool FitsDuty()
        {
            if (Nearest(depot => (depot, booking.Origin)) is not { } outward || Nearest(depot => (booking.Destination, depot)) is not { } home)
            {
                return false;
            }

            var from = Math.Max(promise.BoardFrom, traffic.Arrival(limits.OpensSeconds, outward.Seconds));
            var boards = Math.Min(Boards(from), promise.BoardBy);
            var back = traffic.Arrival(Math.Max(promise.ArriveFrom, Alights(boards)) + booking.AlightingSeconds + dwell, home.Seconds);
            return CanKeep(from) && back <= limits.ClosesSeconds && !(outward.Km + ride.Km + home.Km > limits.RangeKm)
                && back - traffic.Departure(boards, outward.Seconds) is var duty
                && !(duty > limits.MaxDutySeconds) && !(duty > limits.BreakAfterSeconds);
        }

        (int Seconds, double Km)? Nearest(Func<int, (int From, int To)> ends) => limits.Depots.Select(ends)
            .Select(way => way.From == way.To ? (0, 0) : Way.Between(network, way.From, way.To) is { } found ? (found.Seconds, found.Km) : ((int, double)?)null)
            .Min();

        return !network.Stations[booking.Origin].AllowsBoarding ? UnplannedReason.NoBoarding
            : !network.Stations[booking.Destination].AllowsAlighting ? UnplannedReason.NoAlighting
            : !CanKeep(promise.BoardFrom) ? UnplannedReason.PromiseTooTight
            : !FitsDuty() ? UnplannedReason.OutsideDuty
            : null;
    }
}
