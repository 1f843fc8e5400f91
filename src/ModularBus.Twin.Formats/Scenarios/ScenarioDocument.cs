using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;

namespace ModularBus.Twin.Formats;

/// <summary>The keys of a scenario file that say where its data are. The settings sections are Core's.</summary>
internal sealed record ScenarioDocument
{
    public const int CurrentFormat = 1;

    [JsonPropertyName("$schema")]
    [Description("The JSON Schema by which an editor completes and checks this file.")]
    public string? Schema { get; init; }

    [Description("The version of the file format.")]
    [Range(1, CurrentFormat)]
    public int Format { get; init; } = CurrentFormat;

    [Description("The title of reports. By default, the name of the scenario's folder.")]
    public string? Name { get; init; }

    [Description("What readers of a report should know, such as where the data come from.")]
    public string? Description { get; init; }

    [Description("The stations and the links between them.")]
    [Required]
    public NetworkSection Network { get; init; } = new();

    [Description("Who wants to travel, and when.")]
    [Required]
    public DemandSection Demand { get; init; } = new();

    [Description("The service day and its departure slots.")]
    public TimetableSection Timetable { get; init; } = new();
}

internal sealed record NetworkSection
{
    [Description("The table of from, to, and km or minutes or both, with an optional oneway; or a router's times between all "
        + "stations, long, square or as JSON.")]
    [Required]
    public string Links { get; init; } = "";

    [Description("The table of id, name, and lat and lon or x and y. By default, the stations are those that the links name.")]
    public string? Stations { get; init; }

    [Description("The speed that gives a link's km or minutes where the table has only the other.")]
    [Range(0.1, 1000)]
    public double SpeedKmh { get; init; } = 30;

    [Description("The unit of the links' times, where no heading says it. By default, the likeliest.")]
    public TimeUnit? TimeUnit { get; init; }

    [Description("For a whole day: whether a link is the way between its stations even where a chain of others is faster. "
        + "By default, only in a table that is square, JSON, or headed as by r5r or Valhalla.")]
    public bool? Direct { get; init; }

    [Description("The streets that maps and exports follow, as import --roads writes them. By default, links are drawn straight.")]
    public string? Streets { get; init; }

    [Description("For bookings that give coordinates: how a day's stations and links are made, where the tables lack its points.")]
    public DoorToDoorSection? DoorToDoor { get; init; }

    [Description("How to read the links table, where it cannot be found from the file.")]
    public TableFormat LinksFormat { get; init; } = new();

    [Description("How to read the stations table, where it cannot be found from the file.")]
    public TableFormat StationsFormat { get; init; } = new();
}

internal sealed record TimetableSection
{
    [Description("The service day, as 2026-03-02. By default, the busiest day in the demand, or else 2026-01-05.")]
    public string? Date { get; init; }

    [Description("The IANA time zone, such as Europe/Oslo.")]
    public string Zone { get; init; } = "UTC";

    [Description("The departure times, as 08:15, or 24:30 past midnight. Give either these or first and last.")]
    [Length(1, Limits.Slots)]
    public IReadOnlyList<string>? Slots { get; init; }

    [Description("The first departure. By default, that of the earliest riders, or else 08:00.")]
    public string? First { get; init; }

    [Description("No departure is later than this. By default, that of the latest riders, or else the first.")]
    public string? Last { get; init; }

    [Description("The minutes between departures.")]
    [Range(1, 1440)]
    public int EveryMinutes { get; init; } = 30;
}
