namespace ModularBus.Twin.Service;

/// <summary>Answers, cancels and shows the bookings of whole days.</summary>
internal sealed class DayBookings(DayLoop loop, ServiceSetup setup, SlotCalendar calendar)
{
    private const int MostInDay = 50_000;
    private const int LongestServiceSeconds = 3600;

    /// <returns>The booking as a view or, where the key made it under the slot horizon, as stored.</returns>
    public Task<(StoredBooking Stored, BookingView? View)> BookAsync(BookingRequest request, string? key, string? text) =>
        loop.RunAsync(turn =>
        {
            var booking = turn.Repeated(key, text) ?? Book(turn, request, key, text);
            return (booking, booking.Place is null ? null : View(turn, booking));
        });

    public Task<BookingView> FindAsync(string id) => loop.RunAsync(turn => View(turn, turn.Booking(id)));

    public Task<BookingView> CancelAsync(string id) => loop.RunAsync(turn =>
    {
        if (turn.Booking(id) is { CancelledAt: null } booking)
        {
            var day = turn.Day(booking.Slot.Date);
            var prospect = Prospect.Of(day, booking.Place!.Value);
            if (prospect is { Stage: not Stage.Waiting } || prospect?.Reservation.BoardSeconds < day.Dispatcher.NowSeconds)
            {
                throw Refusal.Conflict("too-late", "The time of the pick-up has passed, so the booking cannot be cancelled.");
            }

            turn.Cancel(day, booking);
        }

        return View(turn, turn.Booking(id));
    });

    public Task<BookingView> AnswerAsync(string id, bool accepts) => loop.RunAsync(turn =>
    {
        var booking = turn.Booking(id);
        if (booking.Accepted != accepts)
        {
            var day = turn.Day(booking.Slot.Date);
            var reservation = day.Dispatcher.Reservations[booking.Place!.Value]!;
            FeedbackDesk.RefuseUnlessOpen(
                booking,
                reservation.Change is not null || booking.Accepted is not null,
                reservation.Standing != Standing.Offered || day.Dispatcher.NowSeconds > DayAnswers.AnswerBy(reservation));

            // A person's answer has no place among the demo's simulated ones.
            booking = turn.Reply(day, booking, accepts, isEvidence: !setup.Demo);
        }

        return View(turn, booking);
    });

    private BookingView View(Turn turn, StoredBooking booking) => new DayAnswers(turn.Day(booking.Slot.Date), booking, calendar).View();

    private StoredBooking Book(Turn turn, BookingRequest request, string? key, string? text)
    {
        var leave = request.Time is null ? (Instant?)null : calendar.Asked(request.Time, request.Date, turn.Now);
        var arrive = request.ArriveBy is null ? (Instant?)null : calendar.Asked(request.ArriveBy, request.Date, turn.Now);
        if (arrive <= leave)
        {
            throw new InputException("arriveBy is not after time.", "Give a later one, or only one of the two.");
        }

        if ((arrive ?? (leave + Duration.FromMinutes(setup.Scenario.Promise.WaitMinutes))) < turn.Now)
        {
            throw Refusal.Conflict(
                "too-late", $"That time has passed: it is now {calendar.Show(turn.Now):yyyy-MM-dd HH:mm}. Ask for a later one.");
        }

        if (request.Wheelchairs < 0 || request.Wheelchairs > Math.Max(0, request.Riders))
        {
            throw new InputException($"wheelchairs is {request.Wheelchairs}.", "Give a number from 0 to that of the riders.");
        }

        if (request.ServiceSeconds is < 0 or > LongestServiceSeconds)
        {
            throw new InputException($"serviceSeconds is {request.ServiceSeconds}.", $"Give 0 to {LongestServiceSeconds:N0}.");
        }

        var day = turn.Day(calendar.Today((leave ?? arrive)!.Value));
        var group = Trips.Read(day.Scenario.Network, request.Origin, request.Destination, request.Riders, setup.Settings);
        int? Seconds(Instant? instant) => instant is { } at ? day.Scenario.Day.ToSeconds(at) : null;
        var asked = new Booking("", group.Origin, group.Destination, group.Riders, 0)
        {
            TimeSeconds = Seconds(leave),
            ArriveBySeconds = Seconds(arrive),
            Wheelchairs = request.Wheelchairs,
            BoardingSeconds = request.ServiceSeconds,
            AlightingSeconds = request.ServiceSeconds,
        };
        return day.Dispatcher.Reservations.Count < MostInDay
            ? turn.Book(day, asked, key, text)
            : throw Refusal.Conflict("day-full", $"A day takes at most {MostInDay:N0} bookings. Book another.");
    }
}
