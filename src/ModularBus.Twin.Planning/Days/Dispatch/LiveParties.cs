using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>
/// Keeps a problem's requests in step with the reservations. Booking n has request 2n, and request 2n + 1 for its second ride
/// once it is to change. Its ids are those that a plan made beforehand would give it.
/// </summary>
internal sealed class LiveParties
{
    // Delays grow with the driving since a module last waited, which is taken to be this long.
    private const int DrivingSeconds = 1200;

    private readonly DayState state;
    private readonly Booking[] bookings;
    private readonly Request[] promised;
    private readonly (ModuleLog? Module, int Index)[] sent;
    private readonly TransferOffers offers;
    private readonly int idsEach;
    private readonly int spreadSeconds;
    private double directCosts;
    private int directRides;

    /// <param name="shape">Gives the problem whatever else the day needs.</param>
    public LiveParties(DayState state, DayProblem roads, int capacity, Func<DayProblem, DayProblem> shape)
    {
        var (legs, traffic) = (Math.Max(2, roads.Scenario.Fleet.CostPerKm.Count), roads.Scenario.Operations.Traffic);
        (this.state, idsEach, bookings, promised) = (state, 2 * legs, new Booking[capacity], new Request[2 * capacity]);
        sent = new (ModuleLog?, int)[idsEach * capacity];
        spreadSeconds = (int)(DrivingSeconds * ((traffic.LinkSd / 2) + traffic.SharedSd));
        Problem = shape(roads with
        {
            Scenario = roads.Scenario with { Bookings = bookings },
            Requests = new Request[2 * capacity],
            RequestOfLeg = new int[legs * capacity],
            FirstSpareId = idsEach * capacity,
            MostLegs = legs,
            CountsTime = true,
        });
        offers = new TransferOffers(Problem);
    }

    public DayProblem Problem { get; }

    public int Capacity => bookings.Length;

    /// <summary>The mean cost of the direct rides booked so far.</summary>
    public double RideCost => directRides == 0 ? 0 : directCosts / directRides;

    public Reservation this[int number]
    {
        get => state.Reservations[number]!;
        set
        {
            state.Reservations.AddRange(Enumerable.Repeat<Reservation?>(null, Math.Max(0, number + 1 - state.Reservations.Count)));
            var isNew = bookings[number] is null;
            (state.Reservations[number], bookings[number]) = (value, value.Booking);
            MakeRequests(number, value);
            if (isNew)
            {
                (directCosts, directRides) = (directCosts + Problem.DirectCost(promised[2 * number]), directRides + 1);
            }
        }
    }

    public static bool HoldsChange(Reservation reservation) =>
        reservation.Change is { } change && !(change.HasFallback && reservation.Standing == Standing.Offered);

    public void Load()
    {
        for (var number = 0; number < state.Reservations.Count; number++)
        {
            if (state.Reservations[number] is { } reservation)
            {
                this[number] = reservation;
            }
        }

        foreach (var module in state.Modules)
        {
            foreach (var (index, order) in module.Sent.Index())
            {
                if (order.IsDoor && !(order.StartSeconds < this[order.Booking].Stranded?.Seconds))
                {
                    sent[IdOf(order)] = (module, index);
                }
            }
        }
    }

    /// <summary>A request with the windows of its promise, which those in the problem may have outgrown.</summary>
    public Request AsPromised(int request) => promised[request];

    /// <summary>The booking as one request, which may be served with a change.</summary>
    public Request Whole(int number) => Placed(Request.Of(Problem, number, bookings[number], this[number].Promise), idsEach * number);

    public IEnumerable<int> RequestsOf(int number) => HoldsChange(this[number]) ? [2 * number, (2 * number) + 1] : [2 * number];

    public (int Least, int Most) WaitAtChange(int number) => offers.Wait(promised[2 * number]);

    public TransferOffer OfferAt(Request request, int place, int waitSeconds) => offers.At(request, place, waitSeconds);

    public int IdOf(Order door) => (idsEach * door.Booking) + (2 * door.Leg) + (door.Kind == OrderKind.Alight ? 1 : 0);

    public (int Booking, int Leg) Owner(int id) => (id / idsEach, id % idsEach / 2);

    /// <summary>The order by which a door was sent, if it was.</summary>
    public (ModuleLog Module, int Index)? Sent(int id) => sent[id] is ({ } module, var index) ? (module, index) : null;

    public void NoteSent(int id, ModuleLog? module) => sent[id] = (module, module?.Sent.Count - 1 ?? 0);

    public void ForgetSent(int number) => Array.Clear(sent, idsEach * number, idsEach);

    /// <summary>Whether no module has set off for a request.</summary>
    public bool IsMovable(Request request)
    {
        for (var leg = 0; leg < request.Legs; leg++)
        {
            if (sent[request.Pickup.Id + (2 * leg)].Module is not null)
            {
                return false;
            }
        }

        return true;
    }

    private Request Placed(Request request, int id) =>
        (request with { Pickup = request.Pickup with { Id = id }, Dropoff = request.Dropoff with { Id = id + 1 } })
        .Cautious(request.Penalty, spreadSeconds, spreadSeconds);

    private void MakeRequests(int number, Reservation reservation)
    {
        var (booking, promise, _) = reservation;
        var (first, id) = (2 * number, idsEach * number);
        void Set(int index, Booking ride, Promise terms)
        {
            var request = Placed(Request.Of(Problem, number, ride, terms), id + (2 * (index - first)));

            // A party that is aboard may be past a closure, so the way from its origin says nothing of its earliest arrival.
            var dropoff = state.ClosedLinks.Length > 0 ? request.Dropoff with { Opens = terms.ArriveFrom } : request.Dropoff;
            promised[index] = Problem.Requests[index] = request with { Legs = request.Modules, Dropoff = dropoff };
            Array.Fill(Problem.RequestOfLeg, index, request.Pickup.Id / 2, (idsEach / 2) - (index - first));
        }

        // Once the party is aboard, its arrival alone keeps the limit on its ride.
        var rideEnds = (reservation.BoardSeconds ?? (HoldsChange(reservation) ? reservation.Change!.StartSeconds : null))
            + booking.BoardingSeconds + promise.MaxRideSeconds;
        var bounded = promise with { ArriveBy = Math.Min(promise.ArriveBy, rideEnds ?? int.MaxValue), MaxRideSeconds = null };
        var onward = bounded with { AskedSeconds = promise.AskedSeconds ?? promise.BoardFrom, BoardBy = DutyLimits.Never };
        if (reservation.Stranded is var (station, seconds))
        {
            Set(first, booking with { Origin = station }, onward with { BoardFrom = seconds });
        }
        else if (!HoldsChange(reservation))
        {
            Set(first, booking, rideEnds is null ? promise : bounded);
        }
        else
        {
            Set(first, booking, bounded);
            var (change, (least, most)) = (reservation.Change!, WaitAtChange(number));
            Set(first, booking with { Destination = change.Station }, bounded with
            {
                BoardFrom = promise.MaxRideSeconds is null ? promise.BoardFrom : change.StartSeconds,
                ArriveFrom = change.AlightSeconds,
                ArriveBy = Math.Max(change.AlightSeconds, change.OnwardSeconds - least),
            });
            Set(first + 1, booking with { Origin = change.Station }, onward with
            {
                BoardFrom = change.OnwardSeconds,
                BoardBy = Math.Max(change.OnwardSeconds, change.AlightSeconds + most),
            });
        }
    }
}
