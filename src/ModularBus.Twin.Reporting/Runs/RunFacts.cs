using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>A run, with what several sections of its report work out from it.</summary>
internal sealed class RunFacts
{
    /// <summary>The events of a day with more riders would be too many to hold.</summary>
    public const int MostRidersTraced = 500_000;

    private DayTrace? trace;

    public RunFacts(DayRun run)
    {
        (Run, Plan, Day) = (run, new GeneralPlan(run.Scenario, run.Plan), run.CompareDay());
        var buses = Plan.Runs.Index().Where(bus => bus.Item.Bus is not null).ToLookup(
            bus => bus.Item.SlotSeconds,
            bus => new PlannedBus(bus.Index, bus.Item.Bus!.Value, bus.Item.Modules.Count, bus.Item.Stops));
        var journeys = Plan.Journeys.ToLookup(journey => Plan.Bookings[journey.Booking].SlotSeconds);
        Slots =
        [
            .. from slot in run.CompareSlots().Index()
               let seconds = Plan.Slots[slot.Index].Seconds
               select new SlotFacts(
                   slot.Index,
                   seconds,
                   Scenario.Day.Label(seconds),
                   [.. buses[seconds]],
                   [.. journeys[seconds]],
                   run.Result.Slots[slot.Index],
                   slot.Item),
        ];
        Layout = MapLayout.Of(Scenario.Network);
    }

    public DayRun Run { get; }

    public GeneralPlan Plan { get; }

    public Scenario Scenario => Run.Scenario;

    public bool IsWholeDay => Plan.Horizon == Horizon.Day;

    public Comparison Day { get; }

    public IReadOnlyList<SlotFacts> Slots { get; }

    public MapLayout Layout { get; }

    public RunBrief Brief => field ??= new(Run, Plan, Day);

    public IReadOnlyList<ModuleDay> ModuleDays => field ??= ModuleDay.In(Plan);

    /// <summary>The bookings that a whole-day plan leaves out.</summary>
    public IReadOnlyList<RefusedBooking> Refused => field ??= RefusedBooking.In(Plan);

    public bool HasTransfers => Plan.Journeys.Any(journey => journey.Rides.Count > 1);

    /// <summary>What a slot is called. In a whole-day plan, slots only divide the figures.</summary>
    public string SlotWord => IsWholeDay ? "period" : "slot";

    public string SlotHeading => IsWholeDay ? "Period from" : "Slot";

    /// <summary>The slots from left to right, each at its <see cref="SlotFacts.Index"/>.</summary>
    public Axis SlotAxis => Axis.Categories(SlotHeading, [.. Slots.Select(slot => slot.Label)]);

    /// <summary>The slot with a bus that has the most riders; null where no bus runs.</summary>
    public SlotFacts? Busiest => Slots.Where(slot => slot.Buses.Count > 0).MaxBy(slot => slot.Figures.Predicted.Riders);

    /// <summary>The day's mean over the simulated days.</summary>
    public double Mean(Measure measure) => Day.Realized[measure].Mean;

    public bool CanTrace => Mean(Measure.Riders) <= MostRidersTraced;

    /// <summary>One simulated day, numbered from 1. Sections that ask for the same one share it.</summary>
    public DayTrace Trace(int replication) => trace = trace?.Totals.Number == replication ? trace : Run.Trace(replication);

    public string NameOf(int station) => Scenario.Network.Stations[station].Name;

    /// <summary>The 95% interval of a mean that cannot be negative. A single simulated day gives none.</summary>
    public string Interval(Estimate estimate, int decimals) =>
        Run.Result.Replications > 1 ? Show.Range(Math.Max(0, estimate.Low), estimate.High, decimals) : Show.Nothing;
}

/// <summary>One slot of a run.</summary>
/// <param name="Index">Its place in the plan, from 0.</param>
/// <param name="Journeys">Those of the riders who count in it.</param>
internal sealed record SlotFacts(
    int Index,
    int Seconds,
    string Label,
    IReadOnlyList<PlannedBus> Buses,
    IReadOnlyList<Journey> Journeys,
    SlotResult Result,
    Comparison Figures)
{
    /// <summary>One for each pair of stops between which riders change.</summary>
    public IEnumerable<Connection> Connections =>
        Journeys.SelectMany(journey => journey.Connections).DistinctBy(change => (change.Feeder.Alight, change.Onward.Board));

    public double Mean(Measure measure) => Figures.Realized[measure].Mean;
}

/// <summary>A run in service.</summary>
/// <param name="Run">Its position in <see cref="GeneralPlan.Runs"/>.</param>
internal sealed record PlannedBus(int Run, int Number, int Modules, IReadOnlyList<Stop> Stops);
