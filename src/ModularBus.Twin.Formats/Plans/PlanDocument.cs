using System.Text.Json.Nodes;
using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;
using NodaTime.Text;

namespace ModularBus.Twin.Formats;

/// <summary>
/// A checked plan as <c>plan.json</c> shows it: the decisions, and beside them the figures that follow from them.
/// </summary>
public static class PlanDocument
{
    /// <summary>The whole document, for <see cref="JsonOutput"/>.</summary>
    public static JsonNode Of(Scenario scenario, DayPlan plan)
    {
        var general = new GeneralPlan(scenario, plan);
        var (day, emptyRuns, wholeDay) = (Prediction.Of(general), EmptyRun.In(scenario, plan), plan.Horizon == Horizon.Day);
        var head = new
        {
            Format = FormatOf(plan.Horizon),
            Scenario = scenario.Name,
            Date = LocalDatePattern.Iso.Format(scenario.Day.Date),
            Zone = scenario.Day.Zone.Id,
            Complete = general.Slots.Count == scenario.Slots.Count,
            Day = new
            {
                day.Riders,
                day.Served,
                day.Transfers,
                Cost = day.Cost.Total,
                day.Km,
                EmptyKm = emptyRuns.Sum(run => run.Km),
                EmptyCost = emptyRuns.Sum(run => run.Cost),
            },
        };
        return JsonOutput.Join(
            head,
            SlackFields(plan),
            wholeDay ? WholeDayDocument.Fields(general, plan, day) : new { Slots = Slots(scenario, plan, emptyRuns) });
    }

    internal static object SlackFields(DayPlan plan) => plan.Slack is null ? new { } : new { plan.Slack };

    /// <summary>A whole day has a later format, so that a release which knows only slots asks for an update.</summary>
    internal static int FormatOf(Horizon horizon) => horizon == Horizon.Day ? 2 : 1;

    internal static IEnumerable<object> StopFields(Scenario scenario, IEnumerable<Stop> stops) => stops.Select(stop => new
    {
        Station = scenario.StationId(stop.Station),
        Arrive = scenario.Day.Format(stop.ArriveSeconds),
        Depart = scenario.Day.Format(stop.DepartSeconds),
    });

    private static IEnumerable<object> Slots(Scenario scenario, DayPlan plan, IReadOnlyList<EmptyRun> emptyRuns)
    {
        var fleet = FleetState.StartOfDay;
        foreach (var slot in plan.Slots)
        {
            yield return SlotFields(scenario, slot, fleet, emptyRuns.Where(run => run.SlotSeconds == slot.SlotSeconds));
            fleet = fleet.After(slot);
        }
    }

    private static object SlotFields(Scenario scenario, SlotPlan plan, FleetState fleet, IEnumerable<EmptyRun> emptyRuns)
    {
        string Id(int station) => scenario.Network.Stations[station].Id;
        var predicted = Prediction.Of(scenario, plan);
        var cost = predicted.Cost;
        return new
        {
            Slot = scenario.Day.Label(plan.SlotSeconds),
            plan.Status,
            Cost = cost.Total,
            plan.Bound,
            Gap = plan.GapAt(cost.Total),
            plan.CutShort,
            predicted.Riders,
            predicted.Served,
            predicted.Transfers,
            predicted.Km,
            CostParts = new { cost.Running, cost.Incentives, cost.Riding, cost.Unserved },
            plan.OfferKind,
            Belief = BeliefFields(plan.Belief),
            Buses = plan.Buses.Select(bus => new
            {
                Bus = bus.Number,
                bus.Modules,
                bus.ModuleIds,
                Stops = StopFields(scenario, bus.Stops),
            }),
            Itineraries = plan.Itineraries.Select(itinerary => new
            {
                itinerary.Riders,
                Legs = itinerary.Legs.Select(leg => new { leg.Bus, From = Id(leg.From), To = Id(leg.To) }),
            }),
            Offers = plan.Offers.Select(offer => new
            {
                offer.Bus,
                Station = Id(offer.Station),
                Incentive = JsonValue.Create(offer.Incentive),
                Willingness = plan.Willingness(offer, scenario.Network),
            }),
            Unplanned = UnplannedRiders.In(scenario, plan)
                .Select(left => new { Origin = Id(left.Origin), Destination = Id(left.Destination), left.Riders, left.Reason }),
            EmptyRuns = emptyRuns.Select(run => new
            {
                run.Module,
                run.Bus,
                From = Id(run.From),
                To = Id(run.To),
                Depart = scenario.Day.Format(run.DepartSeconds),
                Arrive = scenario.Day.Format(run.ArriveSeconds),
                run.Km,
                run.Cost,
            }),
            Fingerprint = PlanFingerprint.Of(scenario, plan, fleet).ToString(),
        };
    }

    // Unrounded, because the draws are made again from these.
    internal static JsonObject BeliefFields(Belief belief) => new()
    {
        ["constant"] = belief.Model.Constant,
        ["perIncentive"] = belief.Model.PerIncentive,
        ["constantSd"] = belief.Model.ConstantSd,
        ["perIncentiveSd"] = belief.Model.PerIncentiveSd,
        ["draws"] = belief.Draws.Count is { } count ? count : belief.Draws.ToString(),
        ["seed"] = belief.Seed,
    };
}
