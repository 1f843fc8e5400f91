using System.CommandLine;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.App;

/// <summary>The options that imports share. Most stand for a scenario key, and are checked as that key is.</summary>
internal static class ImportOptions
{
    private const string AliasFile = "demand.aliasFile";

    private static readonly Dictionary<Option<string[]>, string> Keys = [];

    private static readonly Option<string?> Out = OptionKinds.Path(
        "--out", "DIR", "The folder for the scenario. Default: out/NAME.");

    private static readonly Option<bool> Force = new("--force")
    {
        Description = "Replaces files in that folder that you wrote "
        + "or edited."
    };

    public static Option<LengthUnit?> LengthUnit(string of) =>
        OptionKinds.Choice<LengthUnit>("--length-unit", $"The unit of {of}. Default: the likeliest.");

    public static Option<double?> Detour(double usual) =>
        OptionKinds.Number("--detour", "FACTOR", $"A link's length over the straight line. Default: {usual}.", 1.0, 10.0);

    public static IReadOnlyList<Option> Common { get; } =
    [
        Out,
        For("--date", "timetable.date", "YYYY-MM-DD", "The service day. Default: the busiest in the data."),
        For("--zone", "timetable.zone", "NAME", "The IANA time zone, such as Europe/Oslo."),
        For("--first", "timetable.first", "TIME", "The first slot, such as 07:00."),
        For("--last", "timetable.last", "TIME", "The last slot."),
        For("--every-minutes", "timetable.everyMinutes", "N", "The minutes between slots. Default: 30."),
        For("--horizon", "planning.horizon", "slot|day", "Departure slots, or each booking at its own time. Default: day for points."),
        For("--scale", "demand.scale", "FACTOR", "A factor on every count of riders."),
        For("--riders-per-slot", "demand.ridersPerSlot", "N", "Samples, or makes up, this many riders for each slot."),
        For("--per", "demand.per", "slot|hour|day", "What a count with no time stands for."),
        SharedOptions.Set,
        SharedOptions.Seed,
        Force,
    ];

    /// <summary>The unit of the table of <c>--times</c>.</summary>
    public static Option<string[]> TimeUnit { get; } =
        For("--time-unit", "network.timeUnit", "seconds|minutes|hours", "The unit of the table of --times. Default: the likeliest.");

    /// <summary>For the imports that read a user's table of riders.</summary>
    public static IReadOnlyList<Option> DemandTable { get; } =
    [
        For(
            "--aliases",
            "demand.aliases",
            "NAME=ID,...",
            "Names in the table, each with the station that it stands for.",
            "--alias"),
        For("--alias-file", AliasFile, "FILE", "A table of alias and station."),
        For(
            "--unknown-stations",
            "demand.unknownStations",
            "skip|error",
            "What happens at a station that the network lacks. Default: skip."),
        For(
            "--matrix-rows",
            "demand.matrixRows",
            "origins|destinations",
            "Says that the table is a matrix, and what its rows are."),
        For("--date-order", "demand.dateOrder", "dayFirst|monthFirst", "Settles a date such as 11/6/2016."),
        For("--time-numbers", "demand.timeNumbers", "clock|seconds|minutes|hours", "What a time such as 510 counts."),
        For("--day", "demand.day", "NAME", "The day to take, where the table numbers or names its days. Default: the busiest."),
        For("--skip-statuses", "demand.skipStatuses", "A,B", "The statuses to skip. Default: cancelled, refused and no-show."),
        For("--max-walk-metres", "demand.maxWalkMetres", "N",
            "How far a station may be from a rider's coordinates. Default: 500, or 50 where the points become the stations."),
        For("--service-seconds", "demand.serviceSeconds", "N", "For a whole day: how long boarding lasts, and alighting too."),
        For("--early-minutes", "demand.earlyMinutes", "N", "For a whole day: how long before its time a party may board."),
        .. TableOptions.All,
    ];

    /// <param name="input">The file or folder that is imported, which names the default folder.</param>
    public static ImportRequest Read(Invocation call, string input) => new(call.Get(Out) ?? Path.Combine("out", NameOf(input)))
    {
        Seed = call.Seed,
        Force = call.Get(Force),
        Depots = RoadOptions.ReadDepots(call),
        DemandFormat = TableOptions.Read(call),
        Settings =
        [
            .. from option in Keys.Keys
               let values = call.Get(option)
               where values is { Length: > 0 }
               let value = option.Name == "--aliases" ? string.Join(',', values) : values[^1]
               let key = option.Name == "--aliases" && !value.Contains('=', StringComparison.Ordinal) ? AliasFile : Keys[option]
               select new GivenSetting($"{key}={value}", $"{option.Name} {value}"),
            .. (call.Get(SharedOptions.Set) ?? []).Select(assignment => new GivenSetting(assignment, $"--set {assignment}")),
        ],
    };

    private static string NameOf(string input) => string.IsNullOrWhiteSpace(input) ? ""
        : Path.GetFileNameWithoutExtension(Path.TrimEndingDirectorySeparator(Path.GetFullPath(input)));

    private static Option<string[]> For(string name, string key, string valueName, string description, params string[] aliases)
    {
        var option = new Option<string[]>(name, aliases) { Description = description, HelpName = valueName };
        Keys[option] = key;
        return option;
    }
}
