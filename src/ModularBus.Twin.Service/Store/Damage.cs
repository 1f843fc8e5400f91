using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace ModularBus.Twin.Service;

/// <summary>Finds damage in the database, and says what it is and how to get back from it.</summary>
internal static class Damage
{
    public const string ByRepair =
        "Start the service once with --repair, which copies every booking into a sound database and keeps the damaged one.";

    public const string ByBackup =
        $"To restore a backup, put it in an empty folder as {Database.FileName}, and name that folder with --data.";

    // The smallest page of SQLite.
    private const int LeastBytes = 512;

    public static bool Is(Exception failure) =>
        failure is SqliteException { SqliteErrorCode: raw.SQLITE_CORRUPT or raw.SQLITE_NOTADB };

    /// <summary>Damage that SQLite cannot see, in the form of that which it can, so that both are handled alike.</summary>
    public static SqliteException Found(string what) => new(what, raw.SQLITE_CORRUPT);

    /// <summary>SQLite would take an empty or missing file for a new database, and delete the log beside it.</summary>
    /// <exception cref="InputException">The file has lost its contents.</exception>
    public static void RefuseEmptied(string file)
    {
        var (database, log) = (new FileInfo(file), new FileInfo($"{file}-wal"));
        if (database.Exists ? database.Length < LeastBytes : log is { Exists: true, Length: > 0 })
        {
            throw new InputException(
                database.Exists
                    ? $"The database is damaged: it has {database.Length} bytes, so it is empty or cut short."
                    : $"The database is missing, although its log {log.Name} is there.",
                $"{ByBackup} To start afresh with no bookings, name a new folder.",
                file);
        }
    }

    /// <summary>Reads every page, and holds each index to its table.</summary>
    /// <returns>What is damaged, where a repair can mend it. Null where nothing is.</returns>
    /// <exception cref="InputException">Rows are lost that no repair brings back.</exception>
    public static string? Mendable(Session session, string file)
    {
        if (IsSound(session, "PRAGMA integrity_check(1)"))
        {
            return null;
        }

        var found = new List<string>();
        foreach (var table in Schema.Tables(session).Where(table => !IsSound(session, $"PRAGMA integrity_check({table})")))
        {
            found.Add(
                CanRead(() => session.Rows($"SELECT * FROM {table} NOT INDEXED", _ => 0)) ? $"an index of its {table} is broken"
                : table == SlotTable.Plans ? "a stored plan cannot be read"
                : throw new InputException(
                    $"The database is damaged: rows of its {table} cannot be read, and --repair cannot bring them back.",
                    ByBackup,
                    file));
        }

        return string.Join(", and ", found.DefaultIfEmpty("its list of free pages is broken"));
    }

    /// <summary>Unpacks the plans that the service works with: those of its latest day and of any unfinished one.</summary>
    /// <exception cref="InputException">One cannot be read.</exception>
    public static void RefuseUnreadablePlans(Session session, string file)
    {
        var planned = session.Rows(
            """
            SELECT day, seconds FROM slots WHERE summary IS NOT NULL AND day IN (
                SELECT max(day) FROM plans
                UNION SELECT day FROM slots WHERE state IN ('Open', 'Closed', 'Planned', 'Held', 'Released'))
            """,
            row => row.Slot(0));
        RefuseUnreadableDays(session, file);
        try
        {
            planned.ForEach(slot => Unpack(session, slot));
        }
        catch (SqliteException failure) when (Is(failure))
        {
            throw new InputException(
                $"The database is damaged. {failure.Message}", $"{ByRepair} A slot that has yet to run is planned again.", file);
        }
    }

    /// <summary>Reads a planned slot's summary and its plan, and fails where either is damaged.</summary>
    public static void Unpack(Session session, SlotKey slot)
    {
        session.FindSlot(slot);
        session.PlanOf(slot);
    }

    public static bool CanRead(Action read)
    {
        try
        {
            read();
            return true;
        }
        catch (SqliteException failure) when (Is(failure))
        {
            return false;
        }
    }

    // Promises were made from a day's plan, so unlike a slot's it cannot be made again.
    private static void RefuseUnreadableDays(Session session, string file)
    {
        foreach (var date in session.Rows("SELECT day FROM dispatchers ORDER BY changed_at DESC LIMIT 16", row => row.Date(0)))
        {
            if (!CanRead(() => _ = (session.DispatcherOn(date), session.ScenarioOn(date))))
            {
                throw new InputException(
                    $"The database is damaged: the plan of {Columns.Text(date)} cannot be read, and --repair cannot bring it back.",
                    ByBackup,
                    file);
            }
        }
    }

    private static bool IsSound(Session session, string check)
    {
        List<string> findings = [];
        return CanRead(() => findings = session.Rows(check, row => row.GetString(0))) && findings is ["ok"];
    }
}
