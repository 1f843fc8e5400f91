namespace ModularBus.Twin.Formats;

/// <summary>The columns of a record, under the names of TIDES, of GTFS Realtime and of agencies' own exports.</summary>
internal static class RecordColumns
{
    public static Field Trip { get; } =
        new("trip", "tripIdPerformed halfTripId tripId journeyId serviceJourneyId tripIdScheduled", Required: true);

    /// <summary>The feed's id of the trip, where that is another.</summary>
    public static Field FeedTrip { get; } = new("feedTrip", "tripIdScheduled gtfsTripId");

    public static Field Date { get; } = new("date", "serviceDate operatingDate operatingDay startDate");

    public static Field Vehicle { get; } = new("vehicle", "vehicleId");

    public static Field Stop { get; } = new("stop", "stopId station stationId timePointId");

    public static Field Order { get; } = new("order", "tripStopSequence stopSequence timePointOrder sequence");

    public static Field DueIn { get; } = new(
        "scheduled",
        "scheduleArrivalTime scheduledArrivalTime scheduledArrival scheduledTime planned plannedArrival aimedArrivalTime");

    public static Field DueOut { get; } = new(
        "scheduledDeparture", "scheduleDepartureTime scheduledDepartureTime plannedDeparture aimedDepartureTime");

    public static Field Arrived { get; } = new("actual", "actualArrivalTime actualArrival actualTime arrived observed");

    public static Field Departed { get; } = new("actualDeparture", "actualDepartureTime departed");

    public static Field Dwell { get; } = new("dwell", "dwellSeconds");

    public static IReadOnlyList<Field> Riders { get; } =
    [
        new("boardings", "boarding1 ons"), new("alightings", "alighting1 offs"), new("boarding2"), new("alighting2"),
    ];

    public static Field Time { get; } = new("time", "eventTimestamp timestamp vehicleTimestamp recordedAt");

    public static Field Latitude { get; } = new("lat", "latitude");

    public static Field Longitude { get; } = new("lon", "longitude lng");

    public static IReadOnlyList<Field> Scheduled { get; } = [DueIn, DueOut];

    public static IReadOnlyList<Field> Actual { get; } = [Arrived, Departed];

    public static IReadOnlyList<Field> Ping { get; } = [Time, Latitude, Longitude];

    public static IReadOnlyList<Field> All { get; } =
        [Trip, FeedTrip, Date, Vehicle, Stop, Order, .. Scheduled, .. Actual, Dwell, .. Riders, .. Ping];
}
