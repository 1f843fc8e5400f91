using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Reads what a party can expect off the orders that were sent and the tours that are left.</summary>
internal static class Outlooks
{
    public static Outlook? Of(LiveDay day, int number)
    {
        if (day.State.Reservations.ElementAtOrDefault(number) is not { Standing: Standing.Offered or Standing.Promised } reservation)
        {
            return null;
        }

        (int Module, int Seconds)? Door(int id) =>
            day.Parties.Sent(id) is var (module, position) ? (module.Number, module.Sent[position].StartSeconds)
            : day.Nodes[id].Tour is not Node.None and var tour ? (day.State.Modules[tour].Number, day.SecondsAt(id))
            : null;

        var (booking, promise, _) = reservation;
        var first = day.Problem.Requests[2 * number];
        var rides = LiveParties.HoldsChange(reservation) ? 2 : first.Legs;
        var doors = Enumerable.Range(first.Pickup.Id, 2 * rides).Select(Door).OfType<(int Module, int Seconds)>().ToList();
        if (doors.Count < 2 * rides || doors[^1].Seconds >= DutyLimits.Never)
        {
            return null;
        }

        var (boards, arrives) = (reservation.BoardSeconds ?? doors[0].Seconds, doors[^1].Seconds);
        var toBoard = promise.BoardBy - boards;
        var toArrive = Math.Min(promise.ArriveBy, (boards + booking.BoardingSeconds + promise.MaxRideSeconds) ?? int.MaxValue) - arrives;
        return new Outlook(
            [.. doors.Where((_, door) => door % 2 == 0).Select(door => door.Module)],
            reservation.Stranded is null ? boards : doors[0].Seconds,
            arrives,
            boards <= day.Now && toBoard >= 0 ? toArrive : Math.Min(toBoard, toArrive));
    }
}
