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
    double Lost)
{
    /// <summary>When the feeder is timetabled to arrive.</summary>
    public int ArriveSeconds { get; init; }

    /// <summary>The modules of the feeder.</summary>
    public IReadOnlyList<int> Modules { get; init; } = [];

    public IReadOnlyList<int> OnwardModules { get; init; } = [];
}

/// <summary>A bus that lets riders down. Figures are means for a day.</summary>
/// <param name="From">Its first station.</param>
/// <param name="To">Its last station.</param>
/// <param name="Failed">Riders whom it denies, strands or brings too late for their connection.</param>
/// <param name="Lost">Those of them who get no seat on a later bus.</param>
/// <param name="Unfinished">The chance that it is cancelled or ends its route early.</param>
public sealed record FragileBus(
    int SlotSeconds, int Bus, int From, int To, double Failed, double Lost, double EndDelayMinutes, double Unfinished)
{
    /// <summary>When it is timetabled to leave its first station.</summary>
    public int DepartSeconds { get; init; }

    public IReadOnlyList<int> Modules { get; init; } = [];

    /// <summary>What it is ranked by. A whole-day plan promises times, so there a late bus lets riders down too.</summary>
    internal (double Lost, double Failed, double Late) Harm(Horizon horizon) =>
        (Lost, Failed, horizon == Horizon.Day ? EndDelayMinutes : 0);
}

/// <summary>Ranks a plan's transfers and buses by the riders that they lose.</summary>
internal static class Fragility
{
    public const int Listed = 10;

    public static IReadOnlyList<FragileTransfer> Transfers(GeneralPlan plan, SimulationResult result)
    {
        // An offer in a slot goes to all groups on the bus, and one in a whole day to a single booking.
        var connections = plan.Journeys
            .SelectMany(journey => journey.Connections, (journey, change) => (journey.Booking, Change: change))
            .ToLookup(
                each => (
                    plan.Bookings[each.Booking].SlotSeconds,
                    plan.OfferAfter(each.Change.Feeder),
                    plan.Horizon == Horizon.Day ? each.Booking : (int?)null),
                each => each.Change);
        return
        [
            .. (from slot in result.Slots.Index()
                from made in slot.Item.Transfers
                let changes = connections[(slot.Item.SlotSeconds, made.Planned.Offer, made.Planned.Booking)]
                group (made, changes) by (changes.First().Feeder.Alight, made.Planned.Offer, Kind: plan.OffersIn(slot.Index))
                into place
                let transfer = At(
                    plan,
                    [.. place.Select(each => each.made)],
                    [.. place.SelectMany(each => each.changes)],
                    place.Key.Kind,
                    result.Replications)
                where transfer.Lost > 0 || transfer.Missed > 0
                orderby transfer.Lost descending, transfer.Missed descending
                select transfer).Take(Listed),
        ];
    }

    public static IReadOnlyList<FragileBus> Buses(GeneralPlan plan, SimulationResult result)
    {
        var runs = plan.Runs.Where(run => run.Bus is not null).ToDictionary(run => (run.SlotSeconds, run.Bus!.Value));
        return
        [
            .. (from slot in result.Slots
                from ran in slot.Buses
                let run = runs[(slot.SlotSeconds, ran.Bus)]
                let bus = new FragileBus(
                    slot.SlotSeconds,
                    ran.Bus,
                    run.Stops[0].Station,
                    run.Stops[^1].Station,
                    ran.Failed.Mean,
                    ran.Lost.Mean,
                    ran.EndDelayMinutes.Mean,
                    ran.Unfinished.Mean)
                {
                    DepartSeconds = run.Stops[0].DepartSeconds,
                    Modules = run.Modules,
                }
                where bus.Harm(plan.Horizon) != default
                orderby bus.Harm(plan.Horizon) descending
                select bus).Take(Listed),
        ];
    }

    private static FragileTransfer At(
        GeneralPlan plan, List<TransferResult> groups, List<Connection> changes, OfferKind kind, int replications)
    {
        var (offer, planned) = (groups[0].Planned.Offer, groups.Sum(each => each.Planned.Predicted));

        // Parties answer independently. A gap within four standard errors is noise, which must not name a sound transfer.
        var declined = kind == OfferKind.Advance ? planned - groups.Sum(each => each.Accepted.Mean) : 0;
        var noise = 4 * Math.Sqrt(groups.Sum(each => each.Accepted.Sd * each.Accepted.Sd) / replications);
        var (visit, onward) = (changes[0].Feeder.Alight, changes.ConvertAll(change => plan.Runs[change.Onward.Board.Run]));
        return new FragileTransfer(
            plan.Runs[visit.Run].SlotSeconds,
            offer.Bus,
            offer.Station,
            [.. onward.Select(run => run.Bus!.Value).Distinct().Order()],
            offer.Incentive,
            planned,
            groups.Sum(each => each.Missed.Mean),
            groups.Sum(each => each.Lost.Mean) + (declined > noise + 1e-9 ? declined : 0))
        {
            ArriveSeconds = plan[visit].ArriveSeconds,
            Modules = plan.Runs[visit.Run].Modules,
            OnwardModules = [.. onward.SelectMany(run => run.Modules).Distinct().Order()],
        };
    }
}
