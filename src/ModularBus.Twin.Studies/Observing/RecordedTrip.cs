using NodaTime;

namespace ModularBus.Twin.Studies;

/// <summary>One trip of a record of real operation.</summary>
/// <param name="Date">Its service day; null where the record has no dates, and so counts as one day.</param>
/// <param name="Visits">In the order of the timetable.</param>
internal sealed record RecordedTrip(LocalDate? Date, string Id, IReadOnlyList<StopVisit> Visits);

/// <summary>A call at a stop. Times are seconds on the local clock since 00:00 of the service day.</summary>
/// <param name="Arrived">Null where it was not recorded, like <paramref name="Departed"/>.</param>
/// <param name="Riders">Those who boarded or alighted, where they were counted.</param>
internal readonly record struct StopVisit(string Stop, int DueIn, int DueOut, int? Arrived, int? Departed, int? Riders = null)
{
    /// <summary>
    /// Actual minus scheduled: of the departure from a trip's first stop, and else of the arrival, if recorded.
    /// </summary>
    public int? Delay(bool isFirst) =>
        isFirst ? (Departed - DueOut) ?? (Arrived - DueIn) : (Arrived - DueIn) ?? (Departed - DueOut);
}
