namespace ModularBus.Twin.Core;

/// <summary>
/// Keeps the plan of a whole day while the day goes on. It answers each booking at once, gives each module its next order, and
/// mends the plan when told that something has gone wrong. The simulator and the service drive it alike. It reads no clock, so
/// equal calls give equal answers, and it belongs to one thread at a time.
/// </summary>
/// <remarks>
/// Bookings are known by numbers from 0, which the caller gives out with few gaps. Modules are numbered from 1, and standbys
/// after the fleet. An order that is not reported on is taken to go as expected.
/// </remarks>
internal interface IDispatcher
{
    int NowSeconds { get; }

    /// <summary>By number; null where none has been made.</summary>
    IReadOnlyList<Reservation?> Reservations { get; }

    /// <summary>The modules that have, or have had, any order.</summary>
    IEnumerable<int> Modules { get; }

    IReadOnlyList<int> ClosedLinks { get; }

    /// <summary>Moves the clock on. Orders that fall due sooner must have been sent, as <see cref="Dispatching.Follow"/> does.</summary>
    void AdvanceTo(int seconds);

    /// <summary>Promises a ride, offers one with a change, or refuses.</summary>
    Reservation Book(int number, Booking booking);

    /// <summary>The least seconds, earlier and later, by which a refused booking could be moved and then be served.</summary>
    IReadOnlyList<int> ShiftsThatWork(int number);

    /// <summary>Takes a party's answer to its offer. One that has given none by its boarding rides as the plan then stands.</summary>
    void Reply(int number, bool accepts);

    /// <summary>Frees the seats of a party that has not boarded, and has cancelled or not come.</summary>
    void Cancel(int number);

    /// <summary>What a party can now expect; null where it has no seat to its destination.</summary>
    Outlook? OutlookOf(int number);

    /// <summary>The module whose next order is due first; null where none has any.</summary>
    /// <param name="isFree">Tells the modules that are ready for one.</param>
    (int Module, int Seconds)? NextDue(Func<int, bool> isFree);

    /// <summary>Gives a module its next order, before which nothing comes from now on; or a wait, if it has none.</summary>
    Order Send(int module);

    /// <summary>The last order that a module was sent, with its times as now known. It has become a wait if its party is lost.</summary>
    Order? LastOrder(int module);

    /// <summary>All the orders that a module has been sent, and those that it can expect.</summary>
    (IReadOnlyList<Order> Sent, IReadOnlyList<Order> Ahead) OrdersOf(int module);

    /// <summary>Tells when a module reached the station of its last order, or will. The rest follows as soon as it can.</summary>
    void Arrive(int module, int seconds);

    /// <summary>Tells when a module began what its last order asks, and when it had done.</summary>
    void Complete(int module, int startSeconds, int endSeconds);

    /// <summary>Tells that a module has given up waiting for a party that is still on its way, or for its other modules.</summary>
    void PassOver(int module);

    /// <summary>Takes a module out of service, or moves the time at which it is back.</summary>
    /// <param name="brokeDown">Whether it goes no further than the station of its last order. If not, it delivers those aboard.</param>
    void TakeOut(int module, int untilSeconds, bool brokeDown);

    /// <summary>Tells which links are closed from now on, by their positions in <see cref="Network.Links"/>.</summary>
    void Close(IReadOnlyList<int> links);

    /// <summary>Rearranges the rides not yet begun, for about three milliseconds.</summary>
    /// <returns>Whether it changed anything.</returns>
    bool Improve();

    /// <summary>
    /// The day so far and as expected, for <see cref="Scenario.Bookings"/> that are the reservations in order of number. It passes
    /// the plan check for as long as nothing has gone wrong.
    /// </summary>
    DayPlan Plan();

    /// <summary>All that it knows beyond its scenario, in a format with a version.</summary>
    byte[] Save();
}

internal static class Dispatching
{
    /// <summary>Lets the day go as expected up to this time.</summary>
    public static void Follow(this IDispatcher dispatcher, int untilSeconds)
    {
        while (dispatcher.NextDue(_ => true) is var (module, seconds) && seconds < untilSeconds)
        {
            dispatcher.AdvanceTo(seconds);
            dispatcher.Send(module);
        }

        dispatcher.AdvanceTo(untilSeconds);
    }

    /// <summary>The positions of the bookings that come during the day, in the order in which they come.</summary>
    public static int[] LiveBookings(this Scenario scenario) =>
    [
        .. Enumerable.Range(0, scenario.Bookings.Count)
            .Where(booking => scenario.Bookings[booking].BookedSeconds is not null)
            .OrderBy(booking => scenario.Bookings[booking].BookedSeconds),
    ];
}
