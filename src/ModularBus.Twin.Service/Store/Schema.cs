namespace ModularBus.Twin.Service;

/// <summary>The database's tables. Its version, in <c>PRAGMA user_version</c>, is the number of migrations applied.</summary>
internal static class Schema
{
    // "BusT", by which the file is told from other SQLite files.
    private const int ApplicationId = 0x42757354;

    /// <summary>
    /// Never edit one that was released: add another. Instants are Unix milliseconds, and blobs are MessagePack.
    /// </summary>
    public static IReadOnlyList<string> Migrations { get; } =
    [
        """
        CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;

        -- A slot has a row from its first booking on.
        CREATE TABLE slots (
            day TEXT NOT NULL, seconds INTEGER NOT NULL, state TEXT NOT NULL,
            bookings INTEGER NOT NULL, riders INTEGER NOT NULL,
            revision INTEGER NOT NULL DEFAULT 0, overrides TEXT NOT NULL DEFAULT '[]', problem TEXT,
            decided_by TEXT, decided_at INTEGER, changed_at INTEGER, transfers INTEGER, summary BLOB,
            PRIMARY KEY (day, seconds)) STRICT;
        CREATE INDEX slots_by_state ON slots (state);

        CREATE TABLE plans (
            day TEXT NOT NULL, seconds INTEGER NOT NULL, plan BLOB NOT NULL, PRIMARY KEY (day, seconds)) STRICT;

        CREATE TABLE bookings (
            number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, day TEXT NOT NULL, seconds INTEGER NOT NULL,
            origin TEXT NOT NULL, destination TEXT NOT NULL, riders INTEGER NOT NULL,
            booked_at INTEGER NOT NULL, cancelled_at INTEGER, accepted INTEGER, request_key TEXT, request TEXT) STRICT;
        CREATE INDEX bookings_by_slot ON bookings (day, seconds);
        CREATE UNIQUE INDEX bookings_by_key ON bookings (request_key) WHERE request_key IS NOT NULL;

        -- For each offer of a plan: the answers that bookings gave (counted = 0), or a count that replaces them (counted = 1).
        CREATE TABLE answers (
            day TEXT NOT NULL, seconds INTEGER NOT NULL, bus INTEGER NOT NULL, station TEXT NOT NULL, counted INTEGER NOT NULL,
            incentive REAL NOT NULL, offered INTEGER NOT NULL, accepted INTEGER NOT NULL,
            riders_offered INTEGER NOT NULL, riders_accepted INTEGER NOT NULL,
            PRIMARY KEY (day, seconds, bus, station)) STRICT;

        CREATE TABLE arrivals (
            day TEXT NOT NULL, seconds INTEGER NOT NULL, bus INTEGER NOT NULL, station TEXT NOT NULL,
            arrive_seconds INTEGER NOT NULL, late_seconds INTEGER NOT NULL,
            PRIMARY KEY (day, seconds, bus, station)) STRICT;
        """,
        """
        -- With no end, a module is out for the rest of its service day.
        CREATE TABLE outages (
            day TEXT NOT NULL, module INTEGER NOT NULL, since INTEGER NOT NULL, until INTEGER, broke_down INTEGER NOT NULL,
            PRIMARY KEY (day, module, since)) STRICT;

        -- A whole day has a row from its first change on. It gets its totals when its bookings and its dispatcher are deleted.
        CREATE TABLE days (day TEXT PRIMARY KEY, totals TEXT, scenario BLOB NOT NULL) STRICT;
        CREATE TABLE dispatchers (day TEXT PRIMARY KEY, changed_at INTEGER NOT NULL, state BLOB NOT NULL) STRICT;

        -- A whole day's booking has its dispatcher's number as its place, and the time that it asked for as its seconds.
        ALTER TABLE bookings ADD COLUMN place INTEGER;
        ALTER TABLE bookings ADD COLUMN shifts TEXT;
        CREATE UNIQUE INDEX bookings_by_place ON bookings (day, place) WHERE place IS NOT NULL;
        ALTER TABLE answers ADD COLUMN extra_minutes INTEGER NOT NULL DEFAULT 0;

        CREATE TABLE closures (
            day TEXT NOT NULL, number INTEGER NOT NULL, origin TEXT NOT NULL, destination TEXT NOT NULL, oneway INTEGER NOT NULL,
            since INTEGER NOT NULL, until INTEGER, PRIMARY KEY (day, number)) STRICT;

        -- The arrivals of a whole day. Stations are numbered as in the day's scenario.
        CREATE TABLE calls (
            day TEXT NOT NULL, module INTEGER NOT NULL, place INTEGER NOT NULL, station INTEGER NOT NULL,
            due_seconds INTEGER NOT NULL, leave_seconds INTEGER NOT NULL, arrive_seconds INTEGER NOT NULL,
            trip INTEGER NOT NULL, sequence INTEGER NOT NULL, carried_seconds INTEGER NOT NULL,
            PRIMARY KEY (day, module, place)) STRICT;
        """,
    ];

    public static List<string> Tables(Session session) => session.Rows(
        "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'", row => row.GetString(0));

    /// <exception cref="InputException">The file is another program's, or a newer release's. It is left as it is.</exception>
    public static int VersionOf(Session session, string file, IReadOnlyList<string> migrations)
    {
        var version = (int)session.Number("PRAGMA user_version");
        if (session.Number("PRAGMA application_id") != ApplicationId
            && session.Number("SELECT count(*) FROM sqlite_schema") + version > 0)
        {
            throw new InputException("This database was not written by bustwin.", "Name another folder with --data.", file);
        }

        if (version > migrations.Count)
        {
            throw new InputException(
                $"The database has version {version}, and this release reads up to {migrations.Count}.",
                "Use the newer bustwin, or restore the copy from before the upgrade.",
                file);
        }

        return version;
    }

    /// <summary>Applies the migrations that the file lacks, all or none, after copying it to <c>bustwin.db.vN</c>.</summary>
    public static void Upgrade(Session session, string file, IReadOnlyList<string> migrations)
    {
        var version = VersionOf(session, file, migrations);

        // FULL syncs the log at each commit, so that a commit also outlives a power cut. What is deleted is overwritten.
        session.Run("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA secure_delete = ON");
        if (version == migrations.Count)
        {
            return;
        }

        if (version > 0)
        {
            File.Delete($"{file}.v{version}");
            session.Run("VACUUM INTO $1", $"{file}.v{version}");
        }

        session.InTransaction(_ => session.Run(
            $"{string.Join(";\n", migrations.Skip(version))}; PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {migrations.Count}"));
    }
}
