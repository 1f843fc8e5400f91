using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>The change from one bus at one station, for all groups together. Figures are riders a day, on average.</summary>
/// <param name="Bus">The feeder's number.</param>
/// <param name="Planned">The transfers that the plan counts on.</param>
/// <param name="Missed">Those who find the onward bus gone, whether or not they are rebooked.</param>
/// <param name="Lost">Those never delivered: the change failed, or more declined it in advance than the plan allows for.</param>
public sealed record FragileTransfer(
    int SlotSeconds,
    int Bus,
    int Station,
    IReadOnlyList<int> OnwardBuses,
    double Incentive,
    double Planned,
    double Missed,
    double Lost);

/// <summary>A bus that lets riders down. Figures are means for a day.</summary>
/// <param name="From">Its first station.</param>
/// <param name="To">Its last station.</param>
/// <param name="Failed">Riders whom it denies, strands or brings too late for their connection.</param>
/// <param name="Lost">Those of them who get no seat on a later bus.</param>
/// <param name="Unfinished">The chance that it is cancelled or ends its route early.</param>
public sealed record FragileBus(
    int SlotSeconds, int Bus, int From, int To, double Failed, double Lost, double EndDelayMinutes, double Unfinished);

/// <summary>Ranks a plan's transfers and buses by the riders that they lose.</summary>
internal static class Fragility
{
    public const int Listed = 10;

    public static IReadOnlyList<FragileTransfer> Transfers(DayPlan plan, SimulationResult result) =>
    [
        .. (from slot in plan.Slots.Zip(result.Slots)
            from place in slot.Second.Transfers.GroupBy(transfer => transfer.Planned.Offer)
            let transfer = At(slot.First, place, result.Replications)
            where transfer.Lost > 0 || transfer.Missed > 0
            orderby transfer.Lost descending, transfer.Missed descending
            select transfer).Take(Listed),
    ];

    public static IReadOnlyList<FragileBus> Buses(DayPlan plan, SimulationResult result) =>
    [
        .. (from slot in plan.Slots.Zip(result.Slots)
            from bus in slot.First.Buses.Zip(slot.Second.Buses)
            let ran = bus.Second
            where ran.Failed.Mean > 0
            orderby ran.Lost.Mean descending, ran.Failed.Mean descending
            select new FragileBus(
                slot.First.SlotSeconds,
                ran.Bus,
                bus.First.Stops[0].Station,
                bus.First.Stops[^1].Station,
                ran.Failed.Mean,
                ran.Lost.Mean,
                ran.EndDelayMinutes.Mean,
                ran.Unfinished.Mean)).Take(Listed),
    ];

    private static FragileTransfer At(SlotPlan plan, IGrouping<Offer, TransferResult> groups, int replications)
    {
        var planned = groups.Sum(each => each.Planned.Predicted);

        // Riders answer independently. A gap within four standard errors is noise, which must not name a sound transfer.
        var declined = plan.OfferKind == OfferKind.Advance ? planned - groups.Sum(each => each.Accepted.Mean) : 0;
        var noise = 4 * Math.Sqrt(groups.Sum(each => each.Accepted.Sd * each.Accepted.Sd) / replications);
        var onward = plan.Itineraries.SelectMany(itinerary => itinerary.Changes)
            .Where(change => change.Feeder.Bus == groups.Key.Bus && change.Feeder.To == groups.Key.Station);
        return new FragileTransfer(
            plan.SlotSeconds,
            groups.Key.Bus,
            groups.Key.Station,
            [.. onward.Select(change => change.Onward.Bus).Distinct().Order()],
            groups.Key.Incentive,
            planned,
            groups.Sum(each => each.Missed.Mean),
            groups.Sum(each => each.Lost.Mean) + (declined > noise + 1e-9 ? declined : 0));
    }
}
