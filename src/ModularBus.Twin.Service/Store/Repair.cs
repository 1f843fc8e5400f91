namespace ModularBus.Twin.Service;

/// <summary>
/// Copies the rows of a damaged database into a new one, which builds every index afresh. SQLite's own REINDEX and VACUUM
/// fail on a broken index. The new file takes the place of the old in one step, and the old one is kept.
/// </summary>
internal static class Repair
{
    /// <summary>Leaves a sound database as it is.</summary>
    /// <returns>What was done, in sentences.</returns>
    /// <exception cref="InputException">Rows are lost that only a backup has.</exception>
    public static List<string> Run(string file, IReadOnlyList<string> migrations)
    {
        var copy = $"{file}.repaired";
        try
        {
            Remove(copy);
            var (damage, planless) = Copy(file, copy, migrations);
            if (damage is null && planless.Count == 0)
            {
                return ["The database has no damage, so --repair has changed nothing."];
            }

            var kept = Enumerable.Range(1, int.MaxValue).Select(number => $"{file}.damaged{number}")
                .First(name => !File.Exists(name));
            if (File.Exists($"{file}-wal"))
            {
                File.Move($"{file}-wal", $"{kept}-wal");
            }

            File.Replace(copy, file, kept);
            return [$"The database is repaired, with every booking. The damaged one is kept as {kept}.", .. planless];
        }
        finally
        {
            Remove(copy);
        }
    }

    private static void Remove(string file) => Array.ForEach([file, $"{file}-wal", $"{file}-shm"], File.Delete);

    private static (string? Damage, List<string> Planless) Copy(string file, string copy, IReadOnlyList<string> migrations)
    {
        using var old = new Session(file);
        var version = Schema.VersionOf(old, file, migrations);
        var damage = Damage.Mendable(old, file);
        if (version == 0)
        {
            return (null, []);
        }

        using var fresh = new Session(copy);
        Schema.Upgrade(fresh, copy, [.. migrations.Take(version)]);
        fresh.Run("ATTACH $1 AS old", file);
        foreach (var table in Schema.Tables(fresh).Where(table => table != SlotTable.Plans))
        {
            // Without the condition, SQLite would copy the indexes too.
            fresh.Run($"INSERT INTO main.{table} SELECT * FROM old.{table} NOT INDEXED WHERE true");
        }

        fresh.Run("DETACH old");
        return (damage, fresh.InTransaction(_ => CopyPlans(old, fresh)));
    }

    private static List<string> CopyPlans(Session old, Session fresh)
    {
        var planless = new List<string>();
        var planned = fresh.Rows(
            "SELECT day, seconds, state FROM slots WHERE summary IS NOT NULL ORDER BY day, seconds",
            row => (row.Slot(0), row.Choice<SlotState>(2)!.Value));
        foreach (var (slot, state) in planned)
        {
            if ((StoredBytes(old, slot, "") ?? StoredBytes(old, slot, "NOT INDEXED")) is { } plan)
            {
                fresh.SavePlan(slot, plan);
            }

            if (!Damage.CanRead(() => Damage.Unpack(fresh, slot)))
            {
                planless.Add($"The plan for {fresh.NameOf(slot)} could not be read. {Forget(fresh, slot, state)}");
            }
        }

        return planless;
    }

    private static byte[]? StoredBytes(Session old, SlotKey slot, string access)
    {
        List<byte[]> found = [];
        Damage.CanRead(() => found = old.Rows(
            $"SELECT plan FROM plans {access} WHERE day = $1 AND seconds = $2 LIMIT 1",
            row => row.GetFieldValue<byte[]>(0),
            slot.Date,
            slot.Seconds));
        return found.FirstOrDefault();
    }

    /// <returns>What becomes of the slot.</returns>
    private static string Forget(Session session, SlotKey slot, SlotState state)
    {
        void Change(string sql) => session.Run($"{sql} WHERE day = $1 AND seconds = $2", slot.Date, slot.Seconds);
        Change("DELETE FROM plans");
        if (state is SlotState.Completed or SlotState.Cancelled)
        {
            Change("UPDATE slots SET summary = NULL, problem = 'Its stored plan was damaged.'");
            return "The slot is over, and stays without one.";
        }

        // What was said of the old plan's buses and offers does not hold for those of a new one.
        Change("UPDATE slots SET summary = NULL, state = 'Closed', decided_by = NULL, decided_at = NULL, transfers = NULL");
        Change("UPDATE bookings SET accepted = NULL");
        Change("DELETE FROM answers");
        Change("DELETE FROM arrivals");
        return state == SlotState.Released
            ? "The slot is planned again. Tell its riders, whose rides may change, and who must answer any offer anew."
            : "The slot is planned again.";
    }
}
