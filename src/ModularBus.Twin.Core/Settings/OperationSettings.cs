using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModularBus.Twin.Core;

/// <summary>The <c>operations</c> section of a scenario. By default nothing delays or disrupts a bus.</summary>
public sealed record OperationSettings
{
    [Description("The most minutes past its timetable that a bus waits for a late feeder.")]
    [Range(0.0, 240)]
    public double MaxConnectionWaitMinutes { get; init; } = 5;

    [Description("The most minutes past its timetable that a bus waits for a booked rider who is not at the stop.")]
    [Range(0.0, 240)]
    public double MaxRiderWaitMinutes { get; init; }

    [Description("The most minutes past its timetable that a bus waits for a late module. It then starts with those it has.")]
    [Range(0.0, 240)]
    public double MaxModuleWaitMinutes { get; init; } = 20;

    [Description("For a whole day: the most minutes past its timetable that a module waits to couple. The late one follows.")]
    [Range(0.0, 240)]
    public double MaxCouplingWaitMinutes { get; init; } = 5;

    [Description("The most minutes that a bus waits for a closed link to open. With no detour, it otherwise ends its route.")]
    [Range(0.0, 1440)]
    public double MaxClosureWaitMinutes { get; init; } = 30;

    [Description("The most minutes that a rider who has lost a seat waits for one on a later bus. With 0, nobody is rebooked.")]
    [Range(0.0, 240)]
    public double MaxRebookWaitMinutes { get; init; }

    [Description("Modules kept beside fleet.modules. One takes over the duty of a module that cannot reach its bus in time.")]
    [Range(0, 500)]
    public int StandbyModules { get; init; }

    [Description("The minutes in which a standby module is coupled wherever it is called to.")]
    [Range(0.0, 240)]
    public double StandbyMinutes { get; init; } = 10;

    [Description("Seconds that a bus stands at each station between its first and its last. The timetable includes them.")]
    [Range(0, 3600)]
    public int DwellSecondsPerStop { get; init; }

    [Description("Further seconds for each rider who boards or alights. The timetable does not include them.")]
    [Range(0.0, 600)]
    public double DwellSecondsPerRider { get; init; }

    [Description("The share of riders with a seat who never come.")]
    [Range(0.0, 1)]
    public double NoShowShare { get; init; }

    [Description("The share of the other riders who reach their stop after the timetabled departure.")]
    [Range(0.0, 1)]
    public double LateRiderShare { get; init; }

    [Description("The mean of a late rider's delay in minutes, which is exponentially distributed.")]
    [Range(0.0, 240)]
    public double LateRiderMinutes { get; init; } = 2;

    [Description("How running times vary.")]
    public TrafficSettings Traffic { get; init; } = new();

    [Description("How often buses break down, and for how long.")]
    public BreakdownSettings Breakdowns { get; init; } = new();

    [Description("Modules that are out of service for a time. The planner does not know of them.")]
    [Length(0, 200)]
    public IReadOnlyList<ModuleOutage> ModulesOut { get; init; } = [];

    [Description("Links that are slowed or closed for a time. The planner does not know of them.")]
    [Length(0, 200)]
    public IReadOnlyList<LinkIncident> Incidents { get; init; } = [];

    [Description("Bookings that come after the plan is fixed.")]
    [Length(0, 20)]
    public IReadOnlyList<Surge> Surges { get; init; } = [];

    [Description("For a whole day: whether the dispatcher rearranges rides, and plans again after trouble. By default it does.")]
    public bool? Replan { get; init; }

    [Description("The share of no-shows who cancel in the hour before, so that a dispatcher can use their seats.")]
    [Range(0.0, 1)]
    public double CancelShare { get; init; }
}
