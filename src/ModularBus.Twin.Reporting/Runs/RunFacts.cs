using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>A run, with what several sections of its report work out from it.</summary>
internal sealed class RunFacts
{
    public RunFacts(DayRun run)
    {
        Run = run;
        Day = run.CompareDay();
        Slots =
        [
            .. run.CompareSlots().Select((figures, index) => new SlotFacts(
                index, Scenario.Day.Label(run.Plan.Slots[index].SlotSeconds), run.Plan.Slots[index], run.Result.Slots[index], figures)),
        ];
        Layout = MapLayout.Of(Scenario.Network);
    }

    public DayRun Run { get; }

    public Scenario Scenario => Run.Scenario;

    public Comparison Day { get; }

    public IReadOnlyList<SlotFacts> Slots { get; }

    public MapLayout Layout { get; }

    /// <summary>The slots from left to right, each at its <see cref="SlotFacts.Index"/>.</summary>
    public Axis SlotAxis => Axis.Categories("Slot", [.. Slots.Select(slot => slot.Label)]);

    /// <summary>The slot with a bus that has the most riders; null where no bus runs.</summary>
    public SlotFacts? Busiest => Slots.Where(slot => slot.Plan.Buses.Count > 0).MaxBy(slot => slot.Figures.Predicted.Riders);

    /// <summary>The day's mean over the simulated days.</summary>
    public double Mean(Measure measure) => Day.Realized[measure].Mean;

    public string NameOf(int station) => Scenario.Network.Stations[station].Name;

    /// <summary>The 95% interval of a mean that cannot be negative. A single simulated day gives none.</summary>
    public string Interval(Estimate estimate, int decimals) =>
        Run.Result.Replications > 1 ? Show.Range(Math.Max(0, estimate.Low), estimate.High, decimals) : Show.Nothing;
}

/// <summary>One slot of a run.</summary>
/// <param name="Index">Its place in the plan, from 0.</param>
internal sealed record SlotFacts(int Index, string Label, SlotPlan Plan, SlotResult Result, Comparison Figures)
{
    public double Gap => Plan.GapAt(Figures.Cost.Predicted);

    public Html Status => Html.Of(
        $"{(Plan.Status == PlanStatus.Optimal ? Blocks.Badge("optimal", Tone.Good) : Blocks.Badge("feasible", Tone.Plain))}{CutShort}");

    private Html CutShort => Plan.CutShort ? Html.Of($" {Blocks.Badge("cut short", Tone.Warning)}") : Html.Empty;

    public double Mean(Measure measure) => Figures.Realized[measure].Mean;
}
