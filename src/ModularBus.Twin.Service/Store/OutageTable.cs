namespace ModularBus.Twin.Service;

/// <summary>A time for which a module is out of service.</summary>
/// <param name="Until">Null for the rest of the service day.</param>
internal sealed record Outage(int Module, Instant From, Instant? Until)
{
    /// <summary>Whether it has not yet ended.</summary>
    public bool Lasts(Instant now) => !(Until <= now);
}

/// <summary>The modules that were out, under either horizon.</summary>
internal static class OutageTable
{
    public static List<Outage> OutagesOn(this Session session, LocalDate date) => session.Rows(
        "SELECT module, since, until FROM outages WHERE day = $1 ORDER BY since, module",
        row => new Outage(row.GetInt32(0), row.Moment(1)!.Value, row.Moment(2)),
        date);

    /// <summary>
    /// The outage as a report would leave it, or null where the report adds nothing. One about a module that is still out can only
    /// move its end, and one about an outage that is over never opens it again.
    /// </summary>
    public static Outage? After(IEnumerable<Outage> known, Outage reported, Instant now) =>
        known.LastOrDefault(each => each.Module == reported.Module && each.Lasts(reported.From)) is not { } standing ? reported
        : standing.Lasts(now) && standing.Until != reported.Until ? standing with { Until = reported.Until }
        : null;

    public static void SaveOutage(this Session session, LocalDate date, Outage outage) =>
        session.Run("INSERT OR REPLACE INTO outages VALUES ($1, $2, $3, $4)", date, outage.Module, outage.From, outage.Until);
}
