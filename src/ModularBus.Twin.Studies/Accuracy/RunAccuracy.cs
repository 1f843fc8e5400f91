using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>How far a run's predicted transfers are from its realized ones, where, and why.</summary>
/// <param name="Slots">In the order of the plan.</param>
/// <param name="Promise">Null where the scenario asks for no confidence.</param>
public sealed record RunAccuracy(
    ErrorSplit Day,
    IReadOnlyList<SlotAccuracy> Slots,
    IReadOnlyList<Acceptance> Acceptance,
    IReadOnlyList<ShortfallRisk> Risks,
    ConfidencePromise? Promise)
{
    /// <summary>The slots whose gap exceeds sampling error, allowing for the number of slots.</summary>
    public IEnumerable<SlotAccuracy> Flagged => Slots.Where(slot => slot.IsFlagged);

    public static RunAccuracy Of(DayRun run)
    {
        var agreements = Discrepancies.BySlot(run);
        var expected = ExpectedTransfers.BySlot(new GeneralPlan(run.Scenario, run.Plan)).ToList();
        return new RunAccuracy(
            ErrorSplit.Of(run.Scenario, run.Plan, run.Result),
            [
                .. run.Result.Slots.Select((slot, index) => new SlotAccuracy(
                    slot.SlotSeconds, new ErrorSplit(expected[index], slot.Figures[Measure.Transfers]), agreements[index])),
            ],
            Studies.Acceptance.ByIncentive(run),
            ShortfallRisk.In(run.Result),
            ConfidencePromise.Of(run));
    }
}

/// <summary>One slot's error, and whether it exceeds sampling error once the number of slots is allowed for.</summary>
/// <param name="SlotSeconds">The time since the start of the <see cref="ServiceDay"/>.</param>
public sealed record SlotAccuracy(int SlotSeconds, ErrorSplit Split, Agreement Agreement)
{
    public bool IsFlagged => Agreement is Agreement.Fewer or Agreement.More;
}
