using System.Text.Json;
using Microsoft.Data.Sqlite;

namespace ModularBus.Twin.Service;

/// <summary>Riders who travel together between two stations, given by their ids, in one slot or at one time.</summary>
/// <param name="Id">128 random bits. Whoever knows it may read, answer and cancel the booking.</param>
/// <param name="Accepted">The answer to the offer of a transfer, once given.</param>
internal sealed record StoredBooking(
    string Id,
    SlotKey Slot,
    string Origin,
    string Destination,
    int Riders,
    Instant BookedAt,
    Instant? CancelledAt = null,
    bool? Accepted = null)
{
    /// <summary>Its number with the dispatcher of a whole day; null for a slot's booking.</summary>
    public int? Place { get; init; }

    /// <summary>For one that a dispatcher refused, the seconds by which it could have been moved to be served.</summary>
    public IReadOnlyList<int> Shifts { get; init; } = [];
}

/// <summary>The stored bookings. Each slot's totals are kept in step with them.</summary>
internal static class BookingTable
{
    private const string Fields = "id, day, seconds, origin, destination, riders, booked_at, cancelled_at, accepted, place, shifts";

    public static StoredBooking? FindBooking(this Session session, string id) =>
        session.Rows($"SELECT {Fields} FROM bookings WHERE id = $1", Read, id).SingleOrDefault();

    /// <summary>The booking made under an idempotency key, and the request that made it.</summary>
    public static (StoredBooking Booking, string Request)? FindBookingByKey(this Session session, string key) =>
        session.Rows($"SELECT {Fields}, request FROM bookings WHERE request_key = $1", row => (Read(row), row.GetString(11)), key)
            is [var found] ? found : null;

    /// <summary>A slot's bookings, the cancelled among them, in the order in which they were made.</summary>
    public static List<StoredBooking> BookingsOf(this Session session, SlotKey slot) =>
        session.Rows(
            $"SELECT {Fields} FROM bookings WHERE day = $1 AND seconds = $2 AND place IS NULL ORDER BY number",
            Read,
            slot.Date, slot.Seconds);

    public static List<string> StationsBooked(this Session session, SlotKey slot) => session.Rows(
        """
        SELECT origin FROM bookings WHERE day = $1 AND seconds = $2 AND cancelled_at IS NULL
        UNION SELECT destination FROM bookings WHERE day = $1 AND seconds = $2 AND cancelled_at IS NULL
        """,
        row => row.GetString(0),
        slot.Date, slot.Seconds);

    public static void AddBooking(this Session session, StoredBooking booking, string? key, string? request)
    {
        session.Run(
            """
            INSERT INTO bookings (id, day, seconds, origin, destination, riders, booked_at, request_key, request, place, shifts)
            VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)
            """,
            booking.Id, booking.Slot.Date, booking.Slot.Seconds, booking.Origin, booking.Destination,
            booking.Riders, booking.BookedAt, key, request,
            booking.Place, booking.Shifts.Count == 0 ? null : JsonSerializer.Serialize(booking.Shifts));
        Count(session, booking, 1);
    }

    public static void CancelBooking(this Session session, StoredBooking booking, Instant now)
    {
        session.Run("UPDATE bookings SET cancelled_at = $2 WHERE id = $1", booking.Id, now);
        Count(session, booking, -1);
    }

    public static void AnswerBooking(this Session session, StoredBooking booking, bool accepted) =>
        session.Run("UPDATE bookings SET accepted = $2 WHERE id = $1", booking.Id, accepted);

    private static void Count(Session session, StoredBooking booking, int sign)
    {
        if (booking.Place is null)
        {
            session.Run(
                """
                INSERT INTO slots (day, seconds, state, bookings, riders) VALUES ($1, $2, 'Open', $3, $4)
                ON CONFLICT DO UPDATE SET bookings = bookings + $3, riders = riders + $4
                """,
                booking.Slot.Date, booking.Slot.Seconds, sign, sign * booking.Riders);
        }
    }

    private static StoredBooking Read(SqliteDataReader row) => new(
        row.GetString(0),
        row.Slot(1),
        row.GetString(3),
        row.GetString(4),
        row.GetInt32(5),
        row.Moment(6)!.Value,
        row.Moment(7),
        row.IsDBNull(8) ? null : row.GetBoolean(8))
    {
        Place = row.IsDBNull(9) ? null : row.GetInt32(9),
        Shifts = row.IsDBNull(10) ? [] : JsonSerializer.Deserialize<int[]>(row.GetString(10))!,
    };
}
