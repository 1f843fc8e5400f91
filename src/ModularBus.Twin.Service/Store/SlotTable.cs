using System.Text.Json;
using Microsoft.Data.Sqlite;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Service;

/// <summary>The stored slots and their plans.</summary>
internal static class SlotTable
{
    public const string Plans = "plans";

    private const string Select =
        "SELECT day, seconds, state, bookings, riders, revision, overrides, problem, decided_by, decided_at, transfers, summary FROM slots";

    /// <summary>The slot as stored, or as an open one where nobody has booked it.</summary>
    public static SlotRow FindSlot(this Session session, SlotKey slot) =>
        session.Rows($"{Select} WHERE day = $1 AND seconds = $2", session.Read, slot.Date, slot.Seconds).SingleOrDefault()
        ?? new SlotRow(slot);

    /// <summary>The little that each booking needs to know of its slot.</summary>
    public static (bool IsOpen, int Riders) Occupancy(this Session session, SlotKey slot) => session.Rows(
        "SELECT state = 'Open', riders FROM slots WHERE day = $1 AND seconds = $2",
        row => (row.GetBoolean(0), row.GetInt32(1)),
        slot.Date, slot.Seconds) is [var found] ? found : (true, 0);

    public static List<SlotRow> SlotsOn(this Session session, LocalDate date) =>
        session.Rows($"{Select} WHERE day = $1 ORDER BY seconds", session.Read, date);

    /// <summary>The booked slots that are stored as open, up to a service day, in order of time.</summary>
    public static List<SlotKey> OpenSlots(this Session session, LocalDate until) =>
        session.Rows(
            "SELECT day, seconds FROM slots WHERE state = 'Open' AND day <= $1 ORDER BY day, seconds", row => row.Slot(0), until);

    /// <summary>The slots that have closed and not yet ended, in order of time.</summary>
    public static List<SlotRow> SlotsUnderWay(this Session session) =>
        session.Rows($"{Select} WHERE state IN ('Closed', 'Planned', 'Held', 'Released') ORDER BY day, seconds", session.Read);

    /// <summary>When a slot last changed its state, or a whole day its plan; null before any has.</summary>
    public static Instant? LatestChange(this Session session) => session.Rows(
        "SELECT max(changed_at) FROM (SELECT changed_at FROM slots UNION ALL SELECT changed_at FROM dispatchers)",
        row => row.Moment(0))[0];

    /// <summary>Stores what the slot loop decides. The totals of bookings and the counted transfers have other writers.</summary>
    public static void SaveSlot(this Session session, SlotRow slot, Instant now) => session.Run(
        """
        UPDATE slots SET state = $3, revision = $4, overrides = $5, problem = $6,
            decided_by = $7, decided_at = $8, changed_at = $9, summary = $10
        WHERE day = $1 AND seconds = $2
        """,
        slot.Key.Date, slot.Key.Seconds, slot.State, slot.Revision, JsonSerializer.Serialize(slot.Overrides), slot.Problem,
        slot.DecidedBy, slot.DecidedAt, now, slot.Summary is null ? null : Packed.ToBytes(slot.Summary));

    /// <param name="slot">One that has a summary.</param>
    public static StoredPlan PlanOf(this Session session, SlotKey slot) => session.Rows(
        "SELECT plan FROM plans WHERE day = $1 AND seconds = $2",
        row => Unpacked<StoredPlan>(session, row, 0, slot),
        slot.Date,
        slot.Seconds).SingleOrDefault() ?? throw Damage.Found($"The stored plan for {session.NameOf(slot)} is missing.");

    /// <param name="plan">A packed <see cref="StoredPlan"/>. Packing takes too long for the writer's thread.</param>
    public static void SavePlan(this Session session, SlotKey slot, byte[] plan) =>
        session.Run("INSERT OR REPLACE INTO plans (day, seconds, plan) VALUES ($1, $2, $3)", slot.Date, slot.Seconds, plan);

    /// <summary>A slot's name where no scenario is at hand, on the clock of the stored zone.</summary>
    public static string NameOf(this Session session, SlotKey slot)
    {
        var zone = session.Rows("SELECT value FROM facts WHERE name = 'zone'", row => row.GetString(0))
            .Select(DateTimeZoneProviders.Tzdb.GetZoneOrNull).FirstOrDefault() ?? DateTimeZone.Utc;
        return $"{Columns.Text(slot.Date)} {new ServiceDay(slot.Date, zone).Label(slot.Seconds)}";
    }

    private static T Unpacked<T>(Session session, SqliteDataReader row, int column, SlotKey slot)
    {
        try
        {
            return Packed.FromBytes<T>(row.GetFieldValue<byte[]>(column));
        }
        catch (InputException failure)
        {
            throw Damage.Found($"The stored plan for {session.NameOf(slot)} cannot be read. {failure.Cause}");
        }
    }

    private static SlotRow Read(this Session session, SqliteDataReader row) => new(row.Slot(0))
    {
        State = row.Choice<SlotState>(2)!.Value,
        Bookings = row.GetInt32(3),
        Riders = row.GetInt32(4),
        Revision = row.GetInt32(5),
        Overrides = JsonSerializer.Deserialize<string[]>(row.GetString(6))!,
        Problem = row.OptionalText(7),
        DecidedBy = row.Choice<Decider>(8),
        DecidedAt = row.Moment(9),
        CountedTransfers = row.IsDBNull(10) ? null : row.GetInt32(10),
        Summary = row.IsDBNull(11) ? null : Unpacked<PlanSummary>(session, row, 11, row.Slot(0)),
    };
}
