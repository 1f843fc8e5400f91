using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModularBus.Twin.Formats;

/// <summary>What the rows of a demand matrix are.</summary>
internal enum MatrixRows
{
    Origins,
    Destinations,
}

/// <summary>The time that a count with no time of its own stands for.</summary>
internal enum CountPeriod
{
    Slot,
    Hour,
    Day,
}

/// <summary>What happens to riders at a station that the network lacks.</summary>
internal enum UnknownStations
{
    Error,
    Skip,
}

/// <summary>What a time that is a plain number counts.</summary>
internal enum TimeNumbers
{
    /// <summary>As a clock or a spreadsheet writes it: 815 is 08:15.</summary>
    Clock,
    Seconds,
    Minutes,
    Hours,
}

/// <summary>The <c>demand</c> section of a scenario.</summary>
internal sealed record DemandSection : TableFormat
{
    [Description("The table of origin, destination, and optional riders, time, date and status; or a matrix of stations.")]
    [Required]
    public string File { get; init; } = "";

    [Description("Treat the table as weights, and sample this many riders for each slot.")]
    [Range(0, Limits.RidersPerSlot)]
    public int? RidersPerSlot { get; init; }

    [Description("A factor on every count.")]
    [Range(0.0, 1e6)]
    public double Scale { get; init; } = 1;

    [Description("What a count with no time stands for: each slot, each hour, or the day, "
        + "which is spread evenly over the slots.")]
    public CountPeriod Per { get; init; }

    [Description("Says that the table is a matrix, and what its rows are. A matrix is otherwise taken to have origins in rows.")]
    public MatrixRows? MatrixRows { get; init; }

    [Description("Riders more than this many minutes before the first slot or after the last are skipped. "
        + "Between slots, the limit is this or 60, whichever is more.")]
    [Range(0, 1440)]
    public int MarginMinutes { get; init; } = 30;

    [Description("Whether a timetable that reaches 24:00 also takes riders who are dated the next day.")]
    public bool NextMorning { get; init; } = true;

    [Description(
        "What a time that is a plain number counts from midnight, or clock for 815 as 08:15. By default, the likeliest.")]
    public TimeNumbers? TimeNumbers { get; init; }

    [Description("The day to take, where a column numbers or names the days. "
        + "By default, the weekday of timetable.date, or else the busiest.")]
    public string? Day { get; init; }

    [Description("The statuses whose riders are skipped. By default, those that mean cancelled, refused or no-show.")]
    public IReadOnlyList<string>? SkipStatuses { get; init; }

    [Description("How far the nearest station may be from a booking that gives coordinates in place of one.")]
    [Range(0.0, 100_000)]
    public double MaxWalkMetres { get; init; } = 500;

    [Description("For a whole day: the seconds that boarding lasts, and alighting too, where a row does not say.")]
    [Range(0, 86_400)]
    public int ServiceSeconds { get; init; }

    [Description("For a whole day: how many minutes before its time a party may board, where a row gives no earliest.")]
    [Range(0.0, 1440)]
    public double EarlyMinutes { get; init; }

    [Description("For a whole day: how many minutes before it can first board a row without bookedAt is booked. "
        + "By default, before the day.")]
    [Range(0.0, 10_080)]
    public double? BookedMinutesAhead { get; init; }

    [Description("Whether a station that the network lacks is an error, or its riders are counted as skipped.")]
    public UnknownStations UnknownStations { get; init; }

    [Description("Other names for stations: each name in the demand with the id that it stands for.")]
    public IReadOnlyDictionary<string, string>? Aliases { get; init; }

    [Description("A table of alias and station. Names that share a station are all taken for the one that the network has.")]
    public string? AliasFile { get; init; }

    [Description("Whether the demand is invented rather than observed. Reports say so.")]
    public bool MadeUp { get; init; }
}
