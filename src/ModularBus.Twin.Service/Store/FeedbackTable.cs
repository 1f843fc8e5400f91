namespace ModularBus.Twin.Service;

/// <summary>The answers to one offer of a plan.</summary>
/// <param name="Offered">Decisions made. A booking is one, however many riders it has.</param>
internal sealed record OfferTally(
    int Bus, string Station, double Incentive, int Offered, int Accepted, int RidersOffered, int RidersAccepted)
{
    /// <summary>
    /// Whether this is a count of all answers to the offer, rather than the sum of those that bookings have sent.
    /// </summary>
    public bool Counted { get; init; }

    /// <summary>What the change adds to a journey of a whole day.</summary>
    public int ExtraMinutes { get; init; }
}

/// <summary>When a bus really reached a station.</summary>
internal sealed record Arrival(int Bus, string Station, int ArriveSeconds, int LateSeconds);

/// <summary>What really happened. A data folder holds either observed or simulated figures, never both.</summary>
internal static class FeedbackTable
{
    /// <summary>A count replaces all that was known of its offer. A booking's answer is added, unless there is a count.</summary>
    public static void AddAnswers(this Session session, SlotKey slot, OfferTally tally) => session.Run(
        tally.Counted
            ? "INSERT OR REPLACE INTO answers VALUES ($1, $2, $3, $4, 1, $5, $6, $7, $8, $9, $10)"
            : """
              INSERT INTO answers VALUES ($1, $2, $3, $4, 0, $5, $6, $7, $8, $9, $10)
              ON CONFLICT DO UPDATE SET offered = offered + $6, accepted = accepted + $7,
                  riders_offered = riders_offered + $8, riders_accepted = riders_accepted + $9 WHERE NOT counted
              """,
        slot.Date, slot.Seconds, tally.Bus, tally.Station, tally.Incentive,
        tally.Offered, tally.Accepted, tally.RidersOffered, tally.RidersAccepted, tally.ExtraMinutes);

    public static List<OfferTally> AnswersOf(this Session session, SlotKey slot) => session.Rows(
        """
        SELECT bus, station, incentive, offered, accepted, riders_offered, riders_accepted, counted
        FROM answers WHERE day = $1 AND seconds = $2 ORDER BY bus, station
        """,
        row => new OfferTally(
            row.GetInt32(0),
            row.GetString(1),
            row.GetDouble(2),
            row.GetInt32(3),
            row.GetInt32(4),
            row.GetInt32(5),
            row.GetInt32(6))
        {
            Counted = row.GetBoolean(7),
        },
        slot.Date, slot.Seconds);

    /// <summary>The answers at each incentive, from this service day on.</summary>
    public static List<Studies.AnswerCount> AnswersSince(this Session session, LocalDate date) => session.Rows(
        """
        SELECT incentive, sum(offered), sum(accepted), extra_minutes FROM answers WHERE day >= $1
        GROUP BY incentive, extra_minutes HAVING sum(offered) > 0 ORDER BY incentive, extra_minutes
        """,
        row => new Studies.AnswerCount(row.GetDouble(0), row.GetInt64(1), row.GetInt64(2)) { ExtraMinutes = row.GetInt32(3) },
        date);

    public static void SaveArrival(this Session session, SlotKey slot, Arrival arrival) => session.Run(
        "INSERT OR REPLACE INTO arrivals VALUES ($1, $2, $3, $4, $5, $6)",
        slot.Date, slot.Seconds, arrival.Bus, arrival.Station, arrival.ArriveSeconds, arrival.LateSeconds);

    public static List<Arrival> ArrivalsOf(this Session session, SlotKey slot) => session.Rows(
        "SELECT bus, station, arrive_seconds, late_seconds FROM arrivals WHERE day = $1 AND seconds = $2 ORDER BY bus, arrive_seconds",
        row => new Arrival(row.GetInt32(0), row.GetString(1), row.GetInt32(2), row.GetInt32(3)),
        slot.Date, slot.Seconds);

    public static bool HasArrivals(this Session session, LocalDate date) =>
        session.Number("SELECT EXISTS (SELECT 1 FROM arrivals WHERE day = $1)", date) == 1;

    public static void SaveTransfers(this Session session, SlotKey slot, int transfers) =>
        session.Run("UPDATE slots SET transfers = $3 WHERE day = $1 AND seconds = $2", slot.Date, slot.Seconds, transfers);
}
