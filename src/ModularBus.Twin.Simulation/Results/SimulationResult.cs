using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>What many simulated days of one plan came to.</summary>
/// <param name="Slots">One for each slot of the plan, in its order.</param>
/// <param name="Days">Each replication in order, where <see cref="SimulationOptions.KeepReplications"/> asks; else empty.</param>
public sealed record SimulationResult(
    long Seed, int Replications, Figures<Estimate> Day, IReadOnlyList<SlotResult> Slots, IReadOnlyList<Replication> Days);

/// <summary>One value for each <see cref="Measure"/>, in its order.</summary>
public sealed record Figures<T>(IReadOnlyList<T> Values)
{
    public T this[Measure measure] => Values[(int)measure];
}

/// <summary>The totals of one simulated day.</summary>
/// <param name="Number">From 1. <see cref="Simulator.Trace"/> replays the day by it.</param>
/// <param name="Lateness95Minutes">95% of the delivered riders were at most this late, rounded up to a tenth of a minute.</param>
public sealed record Replication(int Number, Figures<double> Totals, double Lateness95Minutes);

/// <summary>What one slot came to.</summary>
/// <param name="Transfers">In the order of <see cref="PlannedTransfer.In"/>.</param>
/// <param name="Buses">In the order of the plan.</param>
public sealed record SlotResult(
    int SlotSeconds, Figures<Estimate> Figures, IReadOnlyList<TransferResult> Transfers, IReadOnlyList<BusResult> Buses);

/// <summary>What became of one planned transfer, in riders a day.</summary>
/// <param name="Accepted">Those who said yes, even where fewer onward seats were held.</param>
/// <param name="Completed">Those who boarded the onward bus.</param>
/// <param name="Missed">Those who left the feeder, and found the onward bus gone.</param>
/// <param name="Lost">
/// Those never delivered because this change failed, or because they refused it on a bus that went no further.
/// </param>
/// <param name="FellShort">The chance that fewer accept than the plan counts on.</param>
public sealed record TransferResult(
    PlannedTransfer Planned,
    Estimate Offered,
    Estimate Accepted,
    Estimate Completed,
    Estimate Missed,
    Estimate Lost,
    Estimate FellShort);

/// <summary>What became of one bus, for each day.</summary>
/// <param name="Bus">Its number in the slot.</param>
/// <param name="StartDelayMinutes">How late it left its first stop; 0 on a day when it never did.</param>
/// <param name="EndDelayMinutes">How late it reached its last stop; 0 on a day when it never did.</param>
/// <param name="Unfinished">The chance that it is cancelled or ends its route early.</param>
/// <param name="Denied">Riders with a seat who found it full.</param>
/// <param name="Failed">Riders whom it denied, stranded or brought too late for their connection.</param>
/// <param name="Lost">Those of them who got no seat on a later bus.</param>
public sealed record BusResult(
    int Bus,
    Estimate StartDelayMinutes,
    Estimate EndDelayMinutes,
    Estimate Unfinished,
    Estimate Denied,
    Estimate Failed,
    Estimate Lost);
