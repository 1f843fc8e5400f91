using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Gives the parties of a whole-day plan their tickets, and lines up their turns at the doors.</summary>
internal static class DaySeating
{
    public static void Seat(GeneralPlan plan, Schedule schedule)
    {
        var parts = plan.Journeys.ToLookup(journey => journey.Booking);
        var transferOf = new Dictionary<int, Transfer>();
        foreach (var (index, slot) in schedule.Slots.Index())
        {
            foreach (var planned in plan.TransfersIn(index))
            {
                var booking = planned.Booking!.Value;
                var feeder = parts[booking].First().Rides[0];
                var at = schedule.CallOf(feeder.Alight, feeder.Module);
                transferOf[booking] = new Transfer(planned, schedule.Groups[booking], at, schedule.Ledger.Open<TransferCount>());
                slot.Transfers.Add(transferOf[booking]);
            }
        }

        LineUp([.. parts.SelectMany(party => Seat([.. party], transferOf.GetValueOrDefault(party.Key), schedule).Turns)]);
    }

    /// <param name="parts">The party's journey in each module that it fills.</param>
    private static Ticket Seat(Journey[] parts, Transfer? transfer, Schedule schedule)
    {
        var held = HoldRoom(parts, schedule);
        var (group, rides) = (schedule.Groups[parts[0].Booking], parts[0].Rides);
        var ticket = new Ticket(held[0].Passage, group.AskedSeconds, rides[0].BoardSeconds, rides[^1].AlightSeconds)
        {
            Transfer = transfer,
            Held = transfer is null ? [] : [.. held],
        };
        var party = group.Seat(ticket);
        ticket.Turns =
        [
            .. rides.SelectMany((ride, index) => new Turn[]
            {
                new(party, 2 * index, ride.BoardSeconds, Doors(index, ride.Board)),
                new(party, (2 * index) + 1, ride.AlightSeconds, Doors(index, ride.Alight)),
            }),
        ];
        return ticket;

        (Call, int)[] Doors(int ride, Visit visit) =>
            [.. parts.Select(part => (schedule.CallOf(visit, part.Rides[ride].Module), part.Riders))];
    }

    private static List<(Passage Passage, Room Room)> HoldRoom(Journey[] parts, Schedule schedule)
    {
        var held = new List<(Passage, Room)>();
        foreach (var (index, ride) in parts[0].Rides.Index())
        {
            foreach (var visit in schedule.Plan.Along(ride))
            {
                var calls = Array.ConvertAll(parts, part => schedule.CallOf(visit, part.Rides[index].Module));
                foreach (var (part, call) in parts.Zip(calls))
                {
                    var room = new Room(schedule.Plan.Scenario.Fleet.SeatsFor(part.Riders, part.Wheelchairs), part.Wheelchairs);
                    call.Unheld += -room;
                    call.Trip.CarriesOn |= visit.Run != ride.Board.Run;
                    held.Add((new Passage(call, call.Trip.Calls[call.Index + 1]), room));
                }

                if (parts.Length > 1)
                {
                    Trip[] bound = [.. calls.SelectMany(call => call.Trip.Bound.Append(call.Trip)).Distinct()];
                    Array.ForEach(bound, trip => trip.Bound = bound);
                }
            }
        }

        return held;
    }

    // All modules take their turns in one order, so those that share a party never wait for each other in a ring.
    private static void LineUp(List<Turn> turns)
    {
        var before = new Dictionary<Shift, (Call Call, int EndSeconds)>();
        foreach (var turn in turns.OrderBy(turn => (turn.Seconds, turn.Boards, turn.Lasts)))
        {
            foreach (ref var door in turn.Doors.AsSpan())
            {
                var shift = door.Call.Trip.Shift!;
                var (last, ends) = before.GetValueOrDefault(shift, (door.Call, 0));

                // Those who alight after boarding for the next trip has begun do so at the start of that trip.
                if (last.Trip == door.Call.Trip.Next)
                {
                    (door.Call, last.Trip.CarriesOn) = (last, true);
                }

                turn.Queues &= ends <= turn.Seconds;
                door.Call.Turns = [.. door.Call.Turns, turn];
                before[shift] = (door.Call, Math.Max(ends, turn.Seconds + turn.Lasts));
            }
        }
    }
}
