namespace ModularBus.Twin.Service;

/// <summary>A time for which a module is out of service.</summary>
/// <param name="Until">Null for the rest of the service day.</param>
/// <param name="BrokeDown">Whether it stopped where it was, as opposed to first delivering those aboard.</param>
internal sealed record Outage(int Module, Instant From, Instant? Until, bool BrokeDown)
{
    /// <summary>Whether it has not yet ended.</summary>
    public bool Lasts(Instant now) => !(Until <= now);
}

/// <summary>The modules that were out, under either horizon.</summary>
internal static class OutageTable
{
    public static List<Outage> OutagesOn(this Session session, LocalDate date) => session.Rows(
        "SELECT module, since, until, broke_down FROM outages WHERE day = $1 ORDER BY since, module",
        row => new Outage(row.GetInt32(0), row.Moment(1)!.Value, row.Moment(2), row.GetBoolean(3)),
        date);

    /// <summary>
    /// The outage as a report would leave it, or null where the report adds nothing. One about a module that is still out can only
    /// move its end or say that it broke down, and one about an outage that is over never opens it again.
    /// </summary>
    public static Outage? After(IEnumerable<Outage> known, Outage reported, Instant now) =>
        known.LastOrDefault(each => each.Module == reported.Module && each.Lasts(reported.From)) is not { } standing ? reported
        : standing.Lasts(now) && (standing.Until != reported.Until || (reported.BrokeDown && !standing.BrokeDown))
            ? standing with { Until = reported.Until, BrokeDown = standing.BrokeDown || reported.BrokeDown }
        : null;

    public static void SaveOutage(this Session session, LocalDate date, Outage outage) => session.Run(
        "INSERT OR REPLACE INTO outages VALUES ($1, $2, $3, $4, $5)",
        date, outage.Module, outage.From, outage.Until, outage.BrokeDown);
}
