using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>One slot's buses, riders and transfers, linked to each other.</summary>
internal sealed class ScheduledSlot
{
    private readonly Dictionary<int, Trip> tripByNumber;
    private readonly bool offersOnBoard;

    /// <param name="firstRider">The number of the slot's first rider.</param>
    public ScheduledSlot(
        Scenario scenario, SlotPlan plan, IReadOnlyList<PlannedTransfer> transfers, Ledger ledger, int firstRider)
    {
        Seconds = plan.SlotSeconds;
        Times = scenario.RunningTimesAt(Seconds);
        Tally = ledger.Open<Measure>();
        Trips = [.. plan.Buses.Select(bus => new Trip(scenario, plan, bus, this, ledger.Open<BusCount>()))];
        LastDepartSeconds = Trips.Select(trip => trip.Calls[^2].DepartSeconds).DefaultIfEmpty().Max();
        tripByNumber = Trips.ToDictionary(trip => trip.Bus.Number);
        offersOnBoard = plan.OfferKind == OfferKind.Onboard;

        var groups = new List<Group>();
        foreach (var booked in scenario.FindSlot(Seconds)!.Groups)
        {
            groups.Add(new Group(this, booked, firstRider + Booked));
            Booked += booked.Riders;
        }

        Groups = [.. groups];
        var groupOf = Groups.ToDictionary(group => (group.Origin, group.Destination));
        Transfers =
            [.. transfers.Select(planned => NewTransfer(planned, groupOf[(planned.Origin, planned.Destination)], ledger))];
        var transferOf = Transfers.ToDictionary(transfer => (transfer.Group, transfer.At));
        foreach (var itinerary in plan.Itineraries)
        {
            Seat(itinerary, groupOf[(itinerary.Origin, itinerary.Destination)], transferOf);
        }
    }

    public int Seconds { get; }

    /// <summary>The latest timetabled departure of any of its buses from any stop.</summary>
    public int LastDepartSeconds { get; }

    public RunningTimes Times { get; }

    public Tally<Measure> Tally { get; }

    public Trip[] Trips { get; }

    public Group[] Groups { get; }

    public Transfer[] Transfers { get; }

    public int Booked { get; }

    private Transfer NewTransfer(PlannedTransfer planned, Group group, Ledger ledger)
    {
        var transfer = new Transfer(
            planned, group, CallOf(planned.Offer.Bus, planned.Offer.Station), ledger.Open<TransferCount>());
        if (offersOnBoard)
        {
            transfer.At.OffersOnBoard = [.. transfer.At.OffersOnBoard, transfer];
        }

        return transfer;
    }

    private void Seat(Itinerary itinerary, Group group, Dictionary<(Group, Call), Transfer> transferOf)
    {
        Booking? booking = null;
        var due = CallOf(itinerary.Legs[^1].Bus, itinerary.Destination).ArriveSeconds;
        foreach (var (feeder, onward) in itinerary.Changes)
        {
            var transfer = transferOf[(group, CallOf(feeder.Bus, feeder.To))];
            var ride = RideOf(onward, group);
            if (!transfer.At.Feeds.Contains(ride.Board))
            {
                transfer.At.Feeds = [.. transfer.At.Feeds, ride.Board];
                ride.Board.Feeders++;
            }

            if (offersOnBoard)
            {
                transfer.OnwardSeats.AddRange(Enumerable.Repeat(ride, itinerary.Riders));
            }
            else
            {
                booking = new Booking(RideOf(feeder, group), due, transfer, ride);
            }
        }

        group.Seat(itinerary.Riders, booking ?? new Booking(RideOf(itinerary.Legs[0], group), due));
    }

    // With offers on board, nobody is bound to change: each rides as far towards the destination as the bus goes.
    private Ride RideOf(Leg leg, Group group)
    {
        var board = CallOf(leg.Bus, leg.From);
        return new Ride(board, offersOnBoard ? board.Towards(group.Destination) : CallOf(leg.Bus, leg.To));
    }

    private Call CallOf(int bus, int station) => tripByNumber[bus].Calls[tripByNumber[bus].Bus.IndexOf(station)];
}
