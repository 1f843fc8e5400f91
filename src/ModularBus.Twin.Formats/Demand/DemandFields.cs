namespace ModularBus.Twin.Formats;

/// <summary>The columns that say where a trip starts, or where it ends.</summary>
internal sealed record TripEnd(Field Id, Field Name, Field Latitude, Field Longitude);

/// <summary>
/// The columns of a demand list or a trip log, under the headings that booking systems and bike shares give them.
/// </summary>
internal static class DemandFields
{
    private const string Starts = "origin from start pickup departure boarding entry source orig o checkout";
    private const string Ends = "destination to end dropoff arrival alighting exit target dest d return";
    private const string Ids = "station_id stop_id id station_number station_code stop_code code location_id zone_id terminal "
        + "kiosk_id";
    private const string Places = "station stop zone node location place kiosk";
    private const string Names = "station_name stop_name name location_name kiosk_name";
    private const string Latitudes = "lat latitude station_latitude station_lat stop_lat centroid_latitude";
    private const string Longitudes = "lon lng long longitude station_longitude station_lon station_lng stop_lon "
        + "centroid_longitude";

    public static Field Origin { get; } = new(
        "origin",
        $"from {Join(Starts, Ids)} {Join(Starts, Places)} PULocationID {Join(Starts, Names)} pickup source orig o 出発地 乗車 乗車停留所",
        Required: true);

    public static Field Destination { get; } = new(
        "destination",
        $"to {Join(Ends, Ids)} {Join(Ends, Places)} DOLocationID {Join(Ends, Names)} dropoff target dest d 目的地 降車 降車停留所",
        Required: true);

    public static Field Riders { get; } = new(
        "riders",
        "demand passengers pax count trips passenger_count rider_count trip_count number_of_riders number_of_passengers "
            + "no_of_passengers "
        + "total_passengers total_riders num_passengers num_riders party_size group_size seats persons people travellers "
        + "travelers ridership flow volume 人数");

    public static Field Time { get; } = new(
        "time",
        "departure_time depart_time pickup_time requested_time start_time started_at start_datetime start_date_time "
            + "pickup_datetime "
        + "tpep_pickup_datetime lpep_pickup_datetime departure_datetime trip_start_timestamp trip_start_time start_timestamp "
        + "checkout_time requested_pickup requested_pickup_time scheduled_pickup scheduled_pickup_time "
        + "slot datetime timestamp departure depart start 時刻 日時");

    public static Field Date { get; } = new(
        "date", "service_date travel_date trip_date start_date departure_date pickup_date checkout_date 日付");

    public static Field Hour { get; } = new("hour", "hour_of_day start_hour hr");

    public static Field Minute { get; } = new("minute");

    /// <summary>A day's number or name; or, with a year and a month, the day of that month.</summary>
    public static Field Day { get; } = new("day", "service_day day_number weekday day_of_week");

    public static Field Month { get; } = new("month");

    public static Field Year { get; } = new("year");

    public static Field Earliest { get; } =
        new("earliest", "earliest_pickup earliest_pickup_time earliest_departure window_start");

    public static Field Latest { get; } = new("latest", "latest_pickup latest_pickup_time latest_departure window_end");

    public static Field ArriveBy { get; } = new(
        "arriveBy", "latest_arrival latest_dropoff requested_arrival requested_dropoff appointment appointment_time deadline");

    public static Field ArriveAfter { get; } = new("arriveAfter", "earliest_arrival earliest_dropoff");

    public static Field Id { get; } =
        new("id", "booking_id booking booking_ref booking_reference booking_no booking_nr booking_number "
            + "request_id reservation_id ride_id");

    public static Field BookedAt { get; } = new(
        "bookedAt", "booked booked_time booked_on time_booked booking_time booking_created created_at created reserved_at");

    public static Field Wheelchairs { get; } = new("wheelchairs", "wheelchair num_wheelchairs wheelchair_count wc");

    public static Field MaxRide { get; } = new("maxRideMinutes", "max_ride_min");

    public static Field Service { get; } = new("serviceSeconds");

    public static Field Boarding { get; } = new("boardingSeconds");

    public static Field Alighting { get; } = new("alightingSeconds");

    /// <summary>Says of each row whether its time is a departure or an arrival.</summary>
    public static Field TimeType { get; } = new("timeType");

    public static Field Status { get; } = new("status", "booking_status trip_status ride_status request_status");

    /// <summary>Yes or no; or when or why, where a blank means no.</summary>
    public static Field Cancelled { get; } = new("cancelled", "canceled is_cancelled is_canceled cancelled_at canceled_at");

    public static Field NoShow { get; } = new("noShow", "is_no_show");

    public static Field Adults { get; } = new("adults", "adult num_adults erwachsene adultes adultos voksne vuxna 大人");

    public static Field Children { get; } = new("children", "child kids num_children kinder enfants ninos barn 小人 子供");

    /// <summary>Those who come along with the one who booked.</summary>
    public static Field Companions { get; } = new(
        "companions", "guests escorts attendants additional_passengers extra_passengers additional_riders begleitpersonen");

    /// <summary>
    /// When the trip ended, and how long it took: together they tell the two passes of a repeated hour apart. In a row with
    /// no other time, the end is the time to arrive by.
    /// </summary>
    public static Field EndTime { get; } = new(
        "endTime", "ended_at stop_time end_datetime dropoff_datetime dropoff_time arrival_time end_date");

    public static Field Duration { get; } = new("durationSeconds", "trip_duration duration duration_sec trip_seconds");

    public static Field OriginName { get; } = new("originName", $"{Join(Starts, Names)} {Join(Starts, "station stop")}");

    public static Field DestinationName { get; } = new("destinationName", $"{Join(Ends, Names)} {Join(Ends, "station stop")}");

    public static Field OriginLatitude { get; } = new(
        "originLat", $"{Join(Starts, Latitudes)} {Join("lat latitude", Starts)} pu_lat");

    public static Field OriginLongitude { get; } = new(
        "originLon", $"{Join(Starts, Longitudes)} {Join("lon lng longitude", Starts)} pu_lon");

    public static Field DestinationLatitude { get; } = new(
        "destinationLat", $"{Join(Ends, Latitudes)} {Join("lat latitude", Ends)} do_lat");

    public static Field DestinationLongitude { get; } = new(
        "destinationLon", $"{Join(Ends, Longitudes)} {Join("lon lng longitude", Ends)} do_lon");

    public static IReadOnlyList<Field> All { get; } =
    [
        Origin, Destination, Riders, Time, Date, Hour, EndTime, Duration,
        OriginName, OriginLatitude, OriginLongitude, DestinationName, DestinationLatitude, DestinationLongitude,
        Minute, Day, Month, Year, Earliest, Latest, ArriveBy, TimeType, Status, Cancelled, NoShow, Adults, Children, Companions,
        ArriveAfter, Id, Wheelchairs, MaxRide, Service, Boarding, Alighting, BookedAt,
    ];

    public static IReadOnlyList<TripEnd> BothEnds { get; } =
    [
        new(Origin, OriginName, OriginLatitude, OriginLongitude),
        new(Destination, DestinationName, DestinationLatitude, DestinationLongitude),
    ];

    private static string Join(string firsts, string seconds) =>
        string.Join(' ', seconds.Split(' ').SelectMany(second => firsts.Split(' ').Select(first => $"{first}_{second}")));
}
