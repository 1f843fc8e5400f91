using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>A booking as the search sees it.</summary>
/// <param name="Booking">Its position in the scenario.</param>
/// <param name="Pickup">With the first of its ids, and a window narrowed to what the drop-off allows.</param>
/// <param name="Legs">The pairs of ids kept for it: one for each module that it may need.</param>
/// <param name="MaxRideSeconds">From the start of boarding to the start of alighting.</param>
/// <param name="Penalty">The cost of leaving it unserved.</param>
internal sealed record Request(int Booking, Node Pickup, Node Dropoff, int Legs, int MaxRideSeconds, double Penalty)
{
    public required bool NamesOnlyArrival { get; init; }

    /// <summary>The coupled modules that the party fills; 1 for one that shares a module with others.</summary>
    public required int Modules { get; init; }

    /// <summary>The middle of the time in which it may ride.</summary>
    public int MidSeconds { get; } = (Pickup.Opens + Dropoff.Closes) / 2;

    /// <summary>With a price on the risk of boarding, and on that of arriving, later than promised.</summary>
    /// <remarks>A promise that is broken at both ends counts as at most half as bad as no ride.</remarks>
    public Request Cautious(double price, double boardSpreadSeconds, double arriveSpreadSeconds) => this with
    {
        Pickup = Pickup with { Risk = (float)Math.Min(price, Penalty / 4), SpreadSeconds = (float)boardSpreadSeconds },
        Dropoff = Dropoff with { Risk = (float)Math.Min(price, Penalty / 4), SpreadSeconds = (float)arriveSpreadSeconds },
    };

    /// <summary>Null for a booking that no plan can serve. Its nodes have no ids yet.</summary>
    public static Request? Of(DayProblem problem, int index)
    {
        var (scenario, booking, fleet) = (problem.Scenario, problem.Scenario.Bookings[index], problem.Scenario.Fleet);
        var (promise, modules) = (Promise.Of(scenario, problem.Traffic, booking), booking.ModulesIn(fleet));
        var obstacle = BookingObstacles.Of(scenario, problem.Limits, problem.Traffic, booking, promise);
        return modules <= fleet.CostPerKm.Count
            && (obstacle is null || (obstacle == UnplannedReason.OutsideDuty && problem.Belief is not null && modules == 1))
            ? Of(problem, index, booking, promise)
            : null;
    }

    public static Request Of(DayProblem problem, int index, Booking booking, Promise promise)
    {
        var (scenario, places, fleet) = (problem.Scenario, problem.Places, problem.Scenario.Fleet);
        var modules = booking.ModulesIn(fleet);
        var legs = problem.Belief is not null && modules == 1 ? 2 : modules;
        var load = modules == 1
            ? DayProblem.Pack(booking.SeatsIn(fleet), booking.Wheelchairs)
            : DayProblem.Pack(fleet.SeatsPerModule, fleet.WheelchairPlaces) | Node.Coupled;
        var perSecond = (float)scenario.Costs.Weigh(0, 0, booking.Riders / 60.0, 0).Riding;
        var longest = (promise.MaxRideSeconds + booking.BoardingSeconds) ?? DutyLimits.Never;
        int Lasting(int seconds, double coupledMinutes) => Math.Max(seconds, modules > 1 ? RunningTimes.WholeSeconds(coupledMinutes) : 0);
        var pickup = new Node
        {
            Place = places.Of(booking.Origin),
            Opens = Math.Max(promise.BoardFrom, promise.ArriveFrom - longest),
            ServiceSeconds = Lasting(booking.BoardingSeconds, fleet.CoupleMinutes),
            Change = load,
            Due = promise.BoardBy,
            CostPerSecond = promise.AskedSeconds is null ? -perSecond : 0,
        };
        var dropoff = new Node
        {
            Place = places.Of(booking.Destination),
            Closes = Math.Min(promise.ArriveBy, promise.BoardBy + longest),
            ServiceSeconds = Lasting(booking.AlightingSeconds, fleet.UncoupleMinutes),
            Change = -load,
            Due = promise.ArriveBy,
            CostPerSecond = perSecond,
            Fee = -perSecond * (promise.AskedSeconds ?? 0),
        };
        var direct = places.From[pickup.Place][dropoff.Place].Seconds;
        pickup.Closes = Math.Min(promise.BoardBy, places.Departure(dropoff.Closes, direct) - pickup.ServiceSeconds);
        dropoff.Opens = Math.Max(promise.ArriveFrom, places.Arrival(pickup.Opens + pickup.ServiceSeconds, direct));
        return new Request(index, pickup, dropoff, legs, longest, scenario.Costs.Weigh(0, 0, 0, booking.Riders).Unserved)
        {
            NamesOnlyArrival = promise.AskedSeconds is null,
            Modules = modules,
        };
    }
}
