using System.Security.Cryptography;

namespace ModularBus.Twin.Service;

/// <summary>The work of one commit on the dispatcher's thread. What it changes is seen by later work in it, and by nobody else yet.</summary>
/// <param name="open">Gives a day, which is empty where nothing has been booked.</param>
internal sealed class Turn(Database database, Instant now, Func<LocalDate, RunningDay> open)
{
    private readonly Dictionary<string, StoredBooking> changed = [];
    private readonly Dictionary<string, (string Id, string? Request)> keys = [];

    public Instant Now { get; set; } = now;

    /// <summary>The first answer of each booking made.</summary>
    public List<BookingStatus> Answers { get; } = [];

    /// <summary>Followed up to now.</summary>
    public RunningDay Day(LocalDate date)
    {
        var day = open(date);
        day.Follow(Now);
        return day;
    }

    public StoredBooking Booking(string id) => changed.GetValueOrDefault(id) ?? database.Read(session => BookingDesk.Find(session, id));

    /// <summary>The booking that this key has made before.</summary>
    /// <exception cref="Refusal">It was made with another request.</exception>
    public StoredBooking? Repeated(string? key, string? request) =>
        key is null ? null
        : keys.TryGetValue(key, out var pending) ? BookingDesk.Same((changed[pending.Id], pending.Request), request)
        : database.Read(session => BookingDesk.Repeated(session, key, request)) is { } stored ? Booking(stored.Id)
        : null;

    public StoredBooking Book(RunningDay day, Booking asked, string? key, string? request)
    {
        var (number, stations) = (day.Dispatcher.Reservations.Count, day.Scenario.Network.Stations);
        var seconds = asked.TimeSeconds ?? asked.EarliestSeconds ?? asked.LatestSeconds ?? asked.ArriveBySeconds
            ?? asked.ArriveAfterSeconds!.Value;
        day.Change(dispatcher => dispatcher.Book(number, asked with
        {
            Id = $"{number + 1}",
            SlotSeconds = day.Scenario.SlotDuring(seconds).Seconds,
            BookedSeconds = dispatcher.NowSeconds,
        }));
        var standing = day.Dispatcher.Reservations[number]!.Standing;
        var booking = new StoredBooking(
            RandomNumberGenerator.GetHexString(32, lowercase: true),
            new SlotKey(day.Date, seconds),
            stations[asked.Origin].Id,
            stations[asked.Destination].Id,
            asked.Riders,
            Now)
        {
            Place = number,
            Shifts = standing == Standing.Refused ? day.Dispatcher.ShiftsThatWork(number) : [],
        };
        day.Unsaved.Add(session => session.AddBooking(booking, key, request));
        Answers.Add(DayAnswers.StatusOf(standing));
        if (key is not null)
        {
            keys[key] = (booking.Id, request);
        }

        return changed[booking.Id] = booking;
    }

    /// <param name="isEvidence">Whether the answer counts toward the estimate of riders' willingness.</param>
    public StoredBooking Reply(RunningDay day, StoredBooking booking, bool accepts, bool isEvidence)
    {
        var (number, yes) = (booking.Place!.Value, accepts ? 1 : 0);
        var change = day.Dispatcher.Reservations[number]!.Change!;
        var tally = new OfferTally(
            number, day.Scenario.Network.Stations[change.Station].Id, change.Incentive, 1, yes, booking.Riders, booking.Riders * yes)
        {
            ExtraMinutes = change.ExtraMinutes,
        };
        day.Change(dispatcher => dispatcher.Reply(number, accepts), session => session.AnswerBooking(booking, accepts));
        if (isEvidence)
        {
            // No slot has this time, and the booking's number stands in for a bus.
            day.Unsaved.Add(session => session.AddAnswers(new SlotKey(day.Date, -1), tally));
        }

        return changed[booking.Id] = booking with { Accepted = accepts };
    }

    public void Cancel(RunningDay day, StoredBooking booking)
    {
        var (number, at) = (booking.Place!.Value, Now);
        day.Change(
            dispatcher =>
            {
                if (dispatcher.Reservations[number]!.Standing is Standing.Offered or Standing.Promised)
                {
                    dispatcher.Cancel(number);
                }
            },
            session => session.CancelBooking(booking, at));
        changed[booking.Id] = booking with { CancelledAt = at };
    }
}
