using System.Text.Json;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Service;

/// <summary>A link that the operator has closed.</summary>
/// <param name="Number">From 1 in its day.</param>
/// <param name="Until">Null for the rest of the service day.</param>
internal sealed record Closure(int Number, string From, string To, bool Oneway, Instant Since, Instant? Until)
{
    public bool Lasts(Instant now) => !(Until <= now);
}

/// <summary>A module's arrival at one call of its duty, in seconds since the start of the service day.</summary>
/// <param name="Order">The position among its orders of the one that brought it there; -1 at the depot from which it starts.</param>
/// <param name="Planned">The call as it was expected until the report came.</param>
/// <param name="Trip">The count of the times that the module has run empty and been boarded, up to this call.</param>
/// <param name="Sequence">The call's position in the duty, from 1.</param>
/// <param name="CarriedSeconds">By how much the report moved the module's later times.</param>
internal sealed record CallReport(int Module, int Order, Stop Planned, int ArriveSeconds, int Trip, int Sequence, int CarriedSeconds);

/// <summary>The days that a dispatcher has planned.</summary>
internal static class DayTable
{
    /// <summary>The days from this one on that still have their bookings, in order.</summary>
    public static List<LocalDate> DaysFrom(this Session session, LocalDate first) =>
        session.Rows("SELECT day FROM dispatchers WHERE day >= $1 ORDER BY day", row => row.Date(0), first);

    public static Scenario? ScenarioOn(this Session session, LocalDate date) =>
        Blob<Scenario>(session, "SELECT scenario FROM days WHERE day = $1", date);

    /// <summary>Null where the day has not begun, or has been forgotten.</summary>
    public static byte[]? DispatcherOn(this Session session, LocalDate date) =>
        Blob<SavedDispatcher>(session, "SELECT state FROM dispatchers WHERE day = $1", date)?.State;

    /// <summary>All that is left of a day whose bookings have been deleted; null for any other.</summary>
    public static DayTotals? TotalsOn(this Session session, LocalDate date) => session.Rows(
        "SELECT totals FROM days WHERE day = $1 AND totals IS NOT NULL",
        row => JsonSerializer.Deserialize<DayTotals>(row.GetString(0), JsonSerializerOptions.Web),
        date).SingleOrDefault();

    /// <summary>Packs now, and gives what the writer's thread is to do.</summary>
    public static Action<Session> Begin(Scenario scenario)
    {
        var packed = Packed.ToBytes(scenario);
        return session => session.Run("INSERT INTO days (day, scenario) VALUES ($1, $2)", scenario.Day.Date, packed);
    }

    /// <inheritdoc cref="Begin"/>
    public static Action<Session> Save(LocalDate date, byte[] state, Instant now)
    {
        var packed = Packed.ToBytes(new SavedDispatcher(state));
        return session => session.Run(
            "INSERT INTO dispatchers VALUES ($1, $2, $3) ON CONFLICT DO UPDATE SET changed_at = $2, state = $3", date, now, packed);
    }

    public static void Forget(this Session session, LocalDate date, DayTotals totals)
    {
        session.Run("UPDATE days SET totals = $2 WHERE day = $1", date, JsonSerializer.Serialize(totals, JsonSerializerOptions.Web));
        session.Run("DELETE FROM dispatchers WHERE day = $1", date);
        session.Run("DELETE FROM bookings WHERE day = $1 AND place IS NOT NULL", date);
    }

    public static List<Closure> ClosuresOn(this Session session, LocalDate date) => session.Rows(
        "SELECT number, origin, destination, oneway, since, until FROM closures WHERE day = $1 ORDER BY number",
        row => new Closure(row.GetInt32(0), row.GetString(1), row.GetString(2), row.GetBoolean(3), row.Moment(4)!.Value, row.Moment(5)),
        date);

    public static void SaveClosure(this Session session, LocalDate date, Closure closure) => session.Run(
        "INSERT OR REPLACE INTO closures VALUES ($1, $2, $3, $4, $5, $6, $7)",
        date, closure.Number, closure.From, closure.To, closure.Oneway, closure.Since, closure.Until);

    /// <summary>Module by module, in the order of their duties.</summary>
    public static List<CallReport> CallsOn(this Session session, LocalDate date) => session.Rows(
        """
        SELECT module, place, station, due_seconds, leave_seconds, arrive_seconds, trip, sequence, carried_seconds
        FROM calls WHERE day = $1 ORDER BY module, place
        """,
        row => new CallReport(
            row.GetInt32(0),
            row.GetInt32(1),
            new Stop(row.GetInt32(2), row.GetInt32(3), row.GetInt32(4)),
            row.GetInt32(5),
            row.GetInt32(6),
            row.GetInt32(7),
            row.GetInt32(8)),
        date);

    public static void SaveCall(this Session session, LocalDate date, CallReport call) => session.Run(
        "INSERT INTO calls VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)",
        date, call.Module, call.Order, call.Planned.Station, call.Planned.ArriveSeconds, call.Planned.DepartSeconds,
        call.ArriveSeconds, call.Trip, call.Sequence, call.CarriedSeconds);

    private static T? Blob<T>(Session session, string sql, LocalDate date)
        where T : class
    {
        try
        {
            return session.Rows(sql, row => Packed.FromBytes<T>(row.GetFieldValue<byte[]>(0)), date).SingleOrDefault();
        }
        catch (InputException failure)
        {
            throw Damage.Found($"The stored plan of {Columns.Text(date)} cannot be read. {failure.Cause}");
        }
    }

    /// <summary>Gives the dispatcher's bytes the checksum of a packed record.</summary>
    private sealed record SavedDispatcher(byte[] State);
}
