using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>A whole day in the terms of the search, with every cost weighted. Safe to share between threads.</summary>
internal sealed record DayProblem
{
    // Seats take the low 16 bits of a load, and wheelchairs the next 12. The top bit of each tells of an excess.
    private const int WheelchairShift = 16;
    private const int MostSeats = 0x7FFF;
    private const int MostWheelchairs = 0x7FF;
    private const int Excess = (MostSeats + 1) | ((MostWheelchairs + 1) << WheelchairShift);

    private readonly int headroom;

    /// <param name="open">During the day, the roads that are open. Any station may then be called at.</param>
    public DayProblem(Scenario scenario, PlanOptions options, CancellationToken cancellation, Network? open = null)
    {
        var (fleet, transfers, weight) = (scenario.Fleet, scenario.Transfers, scenario.Costs.Weights.Operator);
        (Scenario, Limits, Traffic) = (scenario, new DutyLimits(scenario), new TrafficClock(scenario));
        BusCostPerKm = [.. fleet.CostPerKm.Select(cost => (float)(weight * cost))];
        (CostPerKm, EmptyCostPerKm) = (BusCostPerKm[0], (float)EmptyRun.CostOf(scenario, 1));
        ModuleCost = (float)(weight * fleet.CostPerModuleDay);
        CouplingPays = fleet.Modules > 1
            && BusCostPerKm.Index().Any(bus => bus.Index > 0 && bus.Item < (bus.Index + 1) * Math.Max(CostPerKm, EmptyCostPerKm));
        Belief = transfers.Offers == OfferKind.Advance && fleet.Modules > 1
            ? new Belief(scenario.BelievedRiders, transfers.Draws, options.DrawSeed ?? options.Seed)
            : null;
        (IsLive, SwapsTails) = (open is not null, true);
        Places = new Places(
            open is null ? scenario : scenario with { Network = open },
            Traffic,
            Limits.Depots,
            CouplingPays || Belief is not null || IsLive
                ? Enumerable.Range(0, scenario.Network.Stations.Count)
                : scenario.Bookings.SelectMany(booking => new[] { booking.Origin, booking.Destination }),
            new ParallelOptions { MaxDegreeOfParallelism = Math.Max(1, options.Threads), CancellationToken = cancellation });
        headroom = Pack(MostSeats - fleet.SeatsPerModule, MostWheelchairs - fleet.WheelchairPlaces);

        var known = Enumerable.Range(0, scenario.Bookings.Count).Where(booking => scenario.Bookings[booking].BookedSeconds is null);
        var owners = new List<int>();
        Requests =
        [
            .. known.Select(booking => Request.Of(this, booking)).OfType<Request>()
                .OrderBy(request => request.MidSeconds)
                .Select((request, index) =>
                {
                    var id = 2 * owners.Count;
                    owners.AddRange(Enumerable.Repeat(index, request.Legs));
                    return request with { Pickup = request.Pickup with { Id = id }, Dropoff = request.Dropoff with { Id = id + 1 } };
                }),
        ];
        (RequestOfLeg, FirstSpareId) = ([.. owners], 2 * owners.Count);
        Modules = Math.Min(fleet.Modules, owners.Count);
        MostLegs = Requests.Select(request => request.Legs).Append(2).Max();
        LimitsRides = Requests.Any(request => request.MaxRideSeconds < DutyLimits.Never);
        CountsTime = Requests.Any(request => request.Dropoff.CostPerSecond != 0);
        RideCost = Math.Max(1e-6, Requests.Select(DirectCost).DefaultIfEmpty().Average());
    }

    public Scenario Scenario { get; init; }

    public DutyLimits Limits { get; }

    public TrafficClock Traffic { get; }

    public Places Places { get; }

    /// <summary>Null where no transfer may be offered.</summary>
    public Belief? Belief { get; }

    /// <summary>The bookings that some plan might serve, in order of time.</summary>
    public Request[] Requests { get; init; }

    /// <summary>For each pair of ids below <see cref="FirstSpareId"/>, the position of its request.</summary>
    public int[] RequestOfLeg { get; init; }

    /// <summary>The ids from here on are for pauses and coupled links.</summary>
    public int FirstSpareId { get; init; }

    /// <summary>The pairs of such ids. There are none until the search comes to coupling.</summary>
    public int SparePairs { get; init; }

    /// <summary>Whether the search couples and parts modules.</summary>
    public bool Couples { get; init; }

    /// <summary>Whether two tours may swap the rest of their day, which would unsettle couplings.</summary>
    public bool SwapsTails { get; init; }

    /// <summary>Whether the day has begun, so that tours start wherever their modules are, and requests come and go.</summary>
    public bool IsLive { get; }

    /// <summary>Whether any request has a longest ride.</summary>
    public bool LimitsRides { get; init; }

    /// <summary>Whether some bus costs less than its modules would alone.</summary>
    public bool CouplingPays { get; }

    /// <summary>The most tours that can be of use.</summary>
    public int Modules { get; init; }

    /// <summary>The unused tours that the search keeps at hand, so that any one request can be served by them alone.</summary>
    public int MostLegs { get; init; }

    /// <summary>For a bus of one module, of two, and so on.</summary>
    public float[] BusCostPerKm { get; }

    public float CostPerKm { get; }

    public float EmptyCostPerKm { get; }

    public float ModuleCost { get; }

    /// <summary>Whether it matters for the cost when a node is served.</summary>
    public bool CountsTime { get; init; }

    /// <summary>The mean cost of a direct ride: the scale against which the search judges a change small or large.</summary>
    public double RideCost { get; init; }

    /// <summary>Seats and wheelchairs as one number, so that loads are added and tested in one step.</summary>
    public static int Pack(int seats, int wheelchairs) => seats | (wheelchairs << WheelchairShift);

    public bool Holds(int load) => ((load + headroom) & Excess) == 0;

    /// <summary>Whether an id is that of a pick-up or a drop-off.</summary>
    public bool IsDoor(int id) => (uint)id < (uint)FirstSpareId;

    public Request RequestAt(int id) => Requests[RequestOfLeg[id / 2]];

    public float CostPerKmWith(int load) => load == 0 ? EmptyCostPerKm : CostPerKm;

    /// <summary>What each module of a bus pays for these km beyond the cost of a module alone: as a rule, less than nothing.</summary>
    public float CoupledFee(int modules, float km) => km * ((BusCostPerKm[modules - 1] / modules) - CostPerKm);

    /// <summary>A tour that serves nobody. No dwell comes before its first move.</summary>
    public Node[] UnusedTour()
    {
        var depot = new Node { Id = Node.None, Place = Places.AnyDepot, Opens = Limits.OpensSeconds, Closes = Limits.ClosesSeconds };
        return [depot with { ServiceSeconds = -Places.DwellSeconds }, depot];
    }

    /// <summary>The same day, with a price on each rider's risk of being served too late.</summary>
    public DayProblem Cautious(Caution caution) => this with
    {
        Requests = Array.ConvertAll(Requests, request => request.Cautious(
            caution.Price * RideCost * Scenario.Bookings[request.Booking].Riders,
            caution.BoardSeconds,
            caution.ArriveSeconds[request.Booking])),
        CountsTime = true,
    };

    /// <summary>A node of another problem of the same day, with the price that this one puts on its being late.</summary>
    public Node WithRisk(Node node)
    {
        var own = !IsDoor(node.Id) ? node : node.IsDropoff ? RequestAt(node.Id).Dropoff : RequestAt(node.Id).Pickup;
        return own.Place == node.Place ? node with { Risk = own.Risk, SpreadSeconds = own.SpreadSeconds } : node;
    }

    public double DirectCost(Request request)
    {
        var gap = Places.From[request.Pickup.Place][request.Dropoff.Place];
        return (gap.Km * CostPerKm) + (gap.Seconds * request.Dropoff.CostPerSecond);
    }
}
