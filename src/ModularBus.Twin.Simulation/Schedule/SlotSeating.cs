using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Gives the riders of slot plans their tickets, and links their transfers to the buses.</summary>
internal static class SlotSeating
{
    public static void Seat(GeneralPlan plan, Schedule schedule)
    {
        foreach (var trip in schedule.Trips)
        {
            foreach (var (call, load) in trip.Calls.Zip(plan.LoadsOf(trip.Run)))
            {
                call.Unheld += -new Room(load);
            }
        }

        var journeys = plan.Journeys.ToLookup(journey => plan.Bookings[journey.Booking].SlotSeconds);
        foreach (var (index, slot) in schedule.Slots.Index())
        {
            var onBoard = plan.OffersIn(index) == OfferKind.Onboard;
            var changes = (
                from journey in journeys[slot.Seconds]
                from connection in journey.Connections
                select (Group: schedule.Groups[journey.Booking], connection.Feeder))
                .ToLookup(
                    change => (change.Group.Booking.Origin, change.Group.Booking.Destination, plan.OfferAfter(change.Feeder)));
            foreach (var planned in plan.TransfersIn(index))
            {
                var (group, feeder) = changes[(planned.Origin, planned.Destination, planned.Offer)].First();
                var at = schedule.CallOf(feeder.Alight, null);
                slot.Transfers.Add(new Transfer(planned, group, at, schedule.Ledger.Open<TransferCount>()));
                at.OffersOnBoard = onBoard ? [.. at.OffersOnBoard, slot.Transfers[^1]] : [];
            }

            var transferOf = slot.Transfers.ToDictionary(transfer => (transfer.Group, transfer.At));
            foreach (var journey in journeys[slot.Seconds])
            {
                Seat(journey, schedule, transferOf, onBoard);
            }
        }
    }

    private static void Seat(Journey journey, Schedule schedule, Dictionary<(Group, Call), Transfer> transferOf, bool onBoard)
    {
        var (group, first) = (schedule.Groups[journey.Booking], journey.Rides[0]);
        var ticket = new Ticket(PassageOf(first), group.AskedSeconds, first.BoardSeconds, journey.Rides[^1].AlightSeconds);
        foreach (var connection in journey.Connections)
        {
            var transfer = transferOf[(group, schedule.CallOf(connection.Feeder.Alight, null))];
            var (feeder, onward) = (PassageOf(connection.Feeder), PassageOf(connection.Onward));
            if (!transfer.At.Feeds.Contains(onward.Board))
            {
                transfer.At.Feeds = [.. transfer.At.Feeds, onward.Board];
                onward.Board.Feeders++;
            }

            if (onBoard)
            {
                transfer.OnwardSeats.AddRange(Enumerable.Repeat(onward, journey.Riders));
            }
            else
            {
                ticket =
                    ticket with { Transfer = transfer, Onward = onward, Held = [(feeder, group.Room), (onward, group.Room)] };
            }
        }

        for (var rider = 0; rider < journey.Riders; rider++)
        {
            group.Seat(ticket);
        }

        // With offers on board, nobody is bound to change: each rides as far towards the destination as the bus goes.
        Passage PassageOf(Ride ride)
        {
            var board = schedule.CallOf(ride.Board, null);
            return new Passage(board, onBoard ? board.Towards(group.Booking.Destination) : schedule.CallOf(ride.Alight, null));
        }
    }
}
