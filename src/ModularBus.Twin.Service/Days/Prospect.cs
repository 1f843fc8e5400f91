namespace ModularBus.Twin.Service;

/// <summary>How a party with a promise or an offer stands, after all that has been reported.</summary>
/// <param name="Rides">In order of time. It has none while it has no seat to its destination.</param>
/// <param name="LateSeconds">By how much its promise is expected to be broken, or was; else 0.</param>
internal sealed record Prospect(int Number, Reservation Reservation, IReadOnlyList<ModuleRide> Rides, int LateSeconds, Stage Stage)
{
    public bool HasSeat => Rides.Count > 0;

    /// <summary>Whether the plan as it stands breaks a promise that is not yet over.</summary>
    public bool IsAtRisk => !HasSeat || (LateSeconds > 0 && Stage != Stage.Delivered);

    /// <summary>Null where the booking holds no promise.</summary>
    public static Prospect? Of(RunningDay day, int number)
    {
        if (day.Dispatcher.Reservations[number] is not { Standing: Standing.Promised or Standing.Offered } reservation)
        {
            return null;
        }

        var outlook = day.Dispatcher.OutlookOf(number);
        List<ModuleRide> rides =
        [
            .. (outlook?.Modules ?? []).Distinct().SelectMany(module => day.DutyOf(module).Rides[number])
                .OrderBy(ride => ride.Board.StartSeconds),
        ];
        if (rides.Count == 0)
        {
            return new(number, reservation, [], 0, reservation.Stranded is null ? Stage.Waiting : Stage.Stranded);
        }

        var (now, promise) = (day.Dispatcher.NowSeconds, reservation.Promise);
        var arrive = rides.Max(ride => ride.Alight.StartSeconds);

        // A party that was put off on the way boards again, and has kept its pick-up, or not, on an earlier ride.
        var board = reservation.Stranded is null ? rides[0].Board.StartSeconds : rides[^1].Board.StartSeconds;
        var lateToBoard = reservation.Stranded is null ? board - promise.BoardBy : 0;
        var late = Math.Max(Math.Max(lateToBoard, arrive - promise.ArriveBy), -outlook!.Value.SpareSeconds);
        var stage = arrive < now ? Stage.Delivered
            : board < now ? Stage.Aboard
            : reservation.Stranded is null ? Stage.Waiting
            : Stage.Stranded;
        return new(number, reservation, rides, Math.Max(0, late), stage);
    }

    public static List<Prospect> In(RunningDay day) =>
        [.. Enumerable.Range(0, day.Dispatcher.Reservations.Count).Select(number => Of(day, number)).OfType<Prospect>()];
}

/// <summary>How far a party has come, by its expected times.</summary>
internal enum Stage
{
    Waiting,
    Aboard,

    /// <summary>A fault has put it off short of its destination, where it waits for another module.</summary>
    Stranded,
    Delivered,
}
