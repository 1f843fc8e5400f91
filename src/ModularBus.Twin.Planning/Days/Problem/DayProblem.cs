using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>A whole day in the terms of the search, with every cost weighted. Safe to share between threads.</summary>
internal sealed class DayProblem
{
    // Seats take the low half of a load, and wheelchairs the high half. The top bit of each tells of an excess.
    private const int WheelchairShift = 16;
    private const int HalfFull = 0x7FFF;
    private const int Excess = unchecked((int)0x80008000);

    private readonly int headroom;

    public DayProblem(Scenario scenario, ParallelOptions parallel)
    {
        var (fleet, weights) = (scenario.Fleet, scenario.Costs.Weights);
        (Scenario, Limits, Traffic) = (scenario, new DutyLimits(scenario), new TrafficClock(scenario));
        Places = new Places(
            scenario,
            Traffic,
            Limits.Depots,
            scenario.Bookings.SelectMany(booking => new[] { booking.Origin, booking.Destination }),
            parallel);
        CostPerKm = (float)(weights.Operator * fleet.CostPerKm[0]);
        EmptyCostPerKm = (float)EmptyRun.CostOf(scenario, 1);
        ModuleCost = (float)(weights.Operator * fleet.CostPerModuleDay);
        headroom = Pack(HalfFull - fleet.SeatsPerModule, HalfFull - fleet.WheelchairPlaces);

        var owners = new List<int>();
        Requests =
        [
            .. Enumerable.Range(0, scenario.Bookings.Count).Select(RequestOf).OfType<Request>()
                .OrderBy(request => request.MidSeconds)
                .Select((request, index) =>
                {
                    var id = 2 * owners.Count;
                    owners.AddRange(Enumerable.Repeat(index, request.Legs));
                    return request with { Pickup = request.Pickup with { Id = id }, Dropoff = request.Dropoff with { Id = id + 1 } };
                }),
        ];
        RequestOfLeg = [.. owners];
        Modules = Math.Min(fleet.Modules, RequestOfLeg.Length);
        CountsTime = Requests.Any(request => request.Dropoff.CostPerSecond != 0);
        RideCost = Math.Max(1e-6, Requests.Select(DirectCost).DefaultIfEmpty().Average());
    }

    public Scenario Scenario { get; }

    public DutyLimits Limits { get; }

    public TrafficClock Traffic { get; }

    public Places Places { get; }

    /// <summary>The bookings that some plan might serve, in order of time.</summary>
    public Request[] Requests { get; }

    /// <summary>For each pair of node ids, the position of its request.</summary>
    public int[] RequestOfLeg { get; }

    /// <summary>The most tours that can be of use.</summary>
    public int Modules { get; }

    public float CostPerKm { get; }

    public float EmptyCostPerKm { get; }

    public float ModuleCost { get; }

    /// <summary>Whether riders' time costs anything.</summary>
    public bool CountsTime { get; }

    /// <summary>The mean cost of a direct ride: the scale against which the search judges a change small or large.</summary>
    public double RideCost { get; }

    /// <summary>Seats and wheelchairs as one number, so that loads are added and tested in one step.</summary>
    public static int Pack(int seats, int wheelchairs) => seats | (wheelchairs << WheelchairShift);

    public bool Holds(int load) => ((load + headroom) & Excess) == 0;

    public float CostPerKmWith(int load) => load == 0 ? EmptyCostPerKm : CostPerKm;

    /// <summary>A tour that serves nobody. No dwell comes before its first move.</summary>
    public Node[] UnusedTour()
    {
        var depot = new Node { Id = Node.None, Place = Places.AnyDepot, Opens = Limits.OpensSeconds, Closes = Limits.ClosesSeconds };
        return [depot with { ServiceSeconds = -Places.DwellSeconds }, depot];
    }

    private double DirectCost(Request request) => Places.From[request.Pickup.Place][request.Dropoff.Place] is var gap
        ? (gap.Km * CostPerKm) + (gap.Seconds * request.Dropoff.CostPerSecond)
        : 0;

    private Request? RequestOf(int index)
    {
        var (booking, costs) = (Scenario.Bookings[index], Scenario.Costs);
        var promise = Promise.Of(Scenario, Traffic, booking);
        if (BookingObstacles.Of(Scenario, Limits, Traffic, booking, promise) is not null || booking.ModulesIn(Scenario.Fleet) > 1)
        {
            return null;
        }

        var (load, perSecond) = (Pack(booking.SeatsIn(Scenario.Fleet), booking.Wheelchairs), (float)costs.Weigh(0, 0, booking.Riders / 60.0, 0).Riding);
        var longest = (promise.MaxRideSeconds + booking.BoardingSeconds) ?? DutyLimits.Never;
        var pickup = new Node
        {
            Place = Places.Of(booking.Origin),
            Opens = Math.Max(promise.BoardFrom, promise.ArriveFrom - longest),
            ServiceSeconds = booking.BoardingSeconds,
            Change = load,
            CostPerSecond = promise.AskedSeconds is null ? -perSecond : 0,
        };
        var dropoff = new Node
        {
            Place = Places.Of(booking.Destination),
            Closes = Math.Min(promise.ArriveBy, promise.BoardBy + longest),
            ServiceSeconds = booking.AlightingSeconds,
            Change = -load,
            CostPerSecond = perSecond,
            Fee = -perSecond * (promise.AskedSeconds ?? 0),
        };
        var direct = Places.From[pickup.Place][dropoff.Place].Seconds;
        pickup.Closes = Math.Min(promise.BoardBy, Places.Departure(dropoff.Closes, direct) - pickup.ServiceSeconds);
        dropoff.Opens = Math.Max(promise.ArriveFrom, Places.Arrival(pickup.Opens + pickup.ServiceSeconds, direct));
        return new Request(index, pickup, dropoff, 1, longest, costs.Weigh(0, 0, 0, booking.Riders).Unserved)
        {
            NamesOnlyArrival = promise.AskedSeconds is null,
        };
    }
}
