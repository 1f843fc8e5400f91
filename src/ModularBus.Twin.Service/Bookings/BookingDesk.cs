using System.Collections.Concurrent;
using System.ComponentModel;
using System.Security.Cryptography;

namespace ModularBus.Twin.Service;

/// <summary>What a rider asks for.</summary>
internal sealed record BookingRequest(
    [property: Station] string Origin,
    [property: Station] string Destination,
    [property: Description("08:15, 2026-03-02T08:15 or 2026-03-02T08:15:00+09:00. It goes to the nearest slot, if any.")]
    string? Time = null,
    int Riders = 1,
    [property: Description("The service day of a time that has no date. By default, today.")] string? Date = null,
    [property: Description("For a whole day: the latest arrival, beside time or in its place.")] string? ArriveBy = null,
    [property: Description("For a whole day: how many of the riders travel in a wheelchair.")] int Wheelchairs = 0,
    [property: Description("For a whole day: how long boarding lasts, and alighting too.")] int ServiceSeconds = 0);

/// <summary>Takes and cancels the bookings of slots.</summary>
internal sealed class BookingDesk(
    Database database, ServiceSetup setup, SlotCalendar calendar, IClock clock, EventFeed events, ServiceMetrics metrics)
{
    private static readonly Duration FurthestFromSlot = Duration.FromHours(1);

    private readonly ConcurrentDictionary<SlotKey, bool> changed = [];

    /// <param name="text">The request as it is stored with its key.</param>
    public async Task<StoredBooking> BookAsync(BookingRequest request, string? key, string? text)
    {
        // A retry gets its booking whatever has happened since, even to the timetable.
        if (key is not null && database.Read(session => Repeated(session, key, text)) is { } earlier)
        {
            return earlier;
        }

        var now = clock.GetCurrentInstant();
        var group = Trips.Read(setup.Scenario.Network, request.Origin, request.Destination, request.Riders, setup.Settings);
        return await AddAsync(SlotFor(request.Time!, request.Date, now), group, now, key, text);
    }

    /// <param name="now">When the booking was asked for.</param>
    public async Task<StoredBooking> AddAsync(SlotKey slot, RiderGroup group, Instant now, string? key, string? request)
    {
        var stations = setup.Scenario.Network.Stations;
        var booking = new StoredBooking(
            RandomNumberGenerator.GetHexString(32, lowercase: true),
            slot,
            stations[group.Origin].Id,
            stations[group.Destination].Id,
            group.Riders,
            now);
        var stored = await database.WriteAsync(session =>
        {
            if (Repeated(session, key, request) is { } earlier)
            {
                return earlier;
            }

            // Judged by the writer, so that no booking slips in behind the closing of its slot.
            var (isOpen, riders) = session.Occupancy(slot);
            if (!isOpen || now >= calendar.Closes(slot))
            {
                return null;
            }

            if (riders + booking.Riders > setup.Settings.MaxRidersPerSlot)
            {
                throw Refusal.Conflict(
                    "slot-full",
                    $"The slot {calendar.Name(slot)} takes at most {setup.Settings.MaxRidersPerSlot:N0} riders. Book another.");
            }

            session.AddBooking(booking, key, request);
            return booking;
        }) ?? throw Closed(slot, now);
        if (stored.Id == booking.Id)
        {
            changed[slot] = true;
            metrics.Booked();
        }

        return stored;
    }

    /// <summary>A plan that is already made keeps the seat, which stays empty. To cancel again changes nothing.</summary>
    public async Task CancelAsync(string id)
    {
        var slot = await database.WriteAsync(session =>
        {
            var (booking, now) = (Find(session, id), clock.GetCurrentInstant());
            if (booking.CancelledAt is null)
            {
                session.CancelBooking(
                    now < calendar.Departs(booking.Slot)
                        ? booking
                        : throw Refusal.Conflict(
                            "too-late", $"The slot {calendar.Name(booking.Slot)} has left, so the booking cannot be cancelled."),
                    now);
            }

            return booking.Slot;
        });
        changed[slot] = true;
    }

    public static StoredBooking Find(Session session, string id) =>
        session.FindBooking(id) ?? throw Refusal.NotFound("There is no booking with this id.");

    /// <summary>One event for each slot whose bookings have changed, however many did. It never carries a booking's id.</summary>
    public void AnnounceChanges()
    {
        foreach (var slot in changed.Keys.Where(slot => changed.TryRemove(slot, out _)))
        {
            var riders = database.Read(session => session.Occupancy(slot)).Riders;
            events.Publish("bookings", new { Date = Columns.Text(slot.Date), Slot = calendar.Label(slot), Riders = riders });
        }
    }

    /// <summary>The first slot that still takes bookings.</summary>
    public SlotName? NextOpen(Instant now) => database.Read(session => calendar.Upcoming(now)
        .Where(slot => session.Occupancy(slot).IsOpen)
        .Select(slot => SlotName.Of(slot, calendar))
        .FirstOrDefault());

    /// <summary>The booking that this key has made before.</summary>
    /// <exception cref="Refusal">It was made with another request.</exception>
    public static StoredBooking? Repeated(Session session, string? key, string? request) =>
        key is not null && session.FindBookingByKey(key) is { } first ? Same(first, request) : null;

    public static StoredBooking Same((StoredBooking Booking, string? Request) first, string? request) => first.Request == request
        ? first.Booking
        : throw new Refusal(422, "key-reused", "This Idempotency-Key was used for a different booking. Give each its own key.");

    private SlotKey SlotFor(string time, string? date, Instant now)
    {
        var wanted = calendar.Asked(time, date, now);
        var near = calendar.Between(wanted - FurthestFromSlot, wanted + FurthestFromSlot).ToList();
        return near.Count > 0
            ? near.MinBy(slot => Math.Abs((calendar.Departs(slot) - wanted).TotalSeconds))
            : throw WithNextOpen(400, "no-slot", $"No slot leaves within an hour of {Refusal.Quote(time)}.", now);
    }

    private Refusal Closed(SlotKey slot, Instant now) =>
        WithNextOpen(409, "slot-closed", $"Bookings for {calendar.Name(slot)} have closed.", now);

    private Refusal WithNextOpen(int status, string code, string cause, Instant now)
    {
        var next = NextOpen(now);
        var remedy = next is null ? "" : $" The next open slot is {next.Slot} on {next.Date}.";
        return new Refusal(status, code, cause + remedy) { NextOpenSlot = next };
    }
}
