using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;
using static System.FormattableString;

namespace ModularBus.Twin.Studies;

/// <summary>Picks the changes that bear on the limits that a plan breaks, and sizes them by what the simulation showed.</summary>
internal sealed class RemedyIdeas(Scenario scenario, DayPlan plan, IReadOnlyList<(StressResult Stress, LimitCheck Check)> concerns)
{
    // The settings below allow no more.
    private const double MostMinutes = 240;
    private const int MostStandbys = 500;

    private const double LeastRidersLost = 0.05;

    private readonly GeneralPlan general = new(scenario, plan);

    private bool WholeDay => plan.Horizon == Horizon.Day;

    private OperationSettings Operations => scenario.Operations;

    private bool SharesModules => scenario.Fleet.CarryOver && plan.Slots.Count > 1;

    private bool CountsOnVolunteers => plan.Slots.Any(slot => slot is { OfferKind: OfferKind.Onboard, Offers.Count: > 0 });

    public IEnumerable<RemedyIdea> All()
    {
        var missing = Breaking(Limit.MissedConnections);
        var losing = Breaking(Limit.ServiceRate, Limit.CostOverrun, Limit.DeniedBoarding);
        var late = Breaking(Limit.PromisesKept);
        var shortOfModules = losing.Concat(late)
            .Any(stress => stress.Day[Measure.CancelledBuses].Mean + stress.Day[Measure.BoardingsDenied].Mean > 0);
        var fleetIsFull = WholeDay
            ? general.Duties.Count == scenario.Fleet.Modules
            : SharesModules || plan.Slots.Any(slot => slot.Buses.Sum(bus => bus.Modules) == scenario.Fleet.Modules);
        return new[]
        {
            missing.Count > 0 ? MoreSlack(LateBy(missing[..1])) : null,
            missing.Count > 0 ? LongerWait(LateBy(missing)) : null,
            SharesModules && Breaking(Limit.Lateness, Limit.DeniedBoarding).Count > 0 ? TurnaroundSlack() : null,
            losing.Count > 0 ? HigherIncentive() : null,
            Breaking(Limit.DeniedBoarding).Count > 0 && CountsOnVolunteers ? MoreConfidence() : null,
            !WholeDay && Breaking(Limit.Lateness).Count > 0 ? ShorterRoutes() : null,
            shortOfModules ? Standby() : null,
            Breaking(Limit.ServiceRate, Limit.CostOverrun).Count > 0 && fleetIsFull ? OneMoreModule() : null,
            Breaking(Limit.ServiceRate).Count > 0 && plan.Slots.Any(IsShortOfBuses) ? OneMoreBus() : null,
            Breaking(Limit.ServiceRate, Limit.CostOverrun).Any(LosesSeats) && (WholeDay || plan.Slots.Count > 1)
                ? Rebooking() : null,
            WholeDay && late.Count + Breaking(Limit.Lateness).Count > 0 ? Padding() : null,
            late.Count > 0 ? WiderPromise(late) : null,
        }.OfType<RemedyIdea>();
    }

    private static string Minutes(double minutes) => Invariant($"{minutes:0.##} {(minutes == 1 ? "minute" : "minutes")}");

    /// <summary>How late the feeders of missed connections end their routes, in whole minutes from 1 to 5.</summary>
    private static double LateBy(List<StressResult> stresses)
    {
        var feeders = (
            from stress in stresses
            from transfer in stress.Transfers
            from bus in stress.Buses
            where transfer.Missed > 0 && (transfer.SlotSeconds, transfer.Bus) == (bus.SlotSeconds, bus.Bus)
            select bus.EndDelayMinutes).DefaultIfEmpty(2);
        return Math.Clamp(Math.Ceiling(feeders.Max() - 1e-9), 1, 5);
    }

    // An undecided limit whose best estimate is kept needs more replications, not a remedy.
    private List<StressResult> Breaking(params Limit[] limits) =>
        [.. concerns.Where(each => each.Check.IsBroken && limits.Contains(each.Check.Limit)).Select(each => each.Stress)];

    // A late rider counts as a no-show, and a late booking with no seat as not planned. A later bus may take either.
    private static bool LosesSeats(StressResult stress) =>
        stress.Day[Measure.Riders].Mean - stress.Day[Measure.Served].Mean - stress.Day[Measure.Declined].Mean > LeastRidersLost;

    private bool IsShortOfBuses(SlotPlan slot) =>
        slot.Buses.Count == scenario.Fleet.Buses
        && slot.Itineraries.Sum(itinerary => itinerary.Riders) < scenario.FindSlot(slot.SlotSeconds)!.Riders;

    private RemedyIdea MoreSlack(double minutes)
    {
        var transfers = scenario.Transfers;
        var slack = Math.Min(MostMinutes, transfers.SlackMinutes + minutes);
        var setting = Invariant($"transfers.slackMinutes={slack}");

        // A whole-day plan always times its changes.
        var synchronize = transfers.Synchronize || !WholeDay;
        var timed = synchronize == transfers.Synchronize;
        return new(
            "more-slack",
            $"{(timed ? "leave" : "synchronize buses with")} {Minutes(slack)} of slack at each transfer",
            timed ? [setting] : ["transfers.synchronize=true", setting],
            old => old with { Transfers = old.Transfers with { SlackMinutes = slack, Synchronize = synchronize } })
        { PlansAgain = true };
    }

    private RemedyIdea LongerWait(double minutes)
    {
        var wait = Math.Min(MostMinutes, Operations.MaxConnectionWaitMinutes + minutes);
        return new(
            "longer-wait",
            $"let buses wait up to {Minutes(wait)} for a late feeder",
            [Invariant($"operations.maxConnectionWaitMinutes={wait}")],
            old => old with { Operations = old.Operations with { MaxConnectionWaitMinutes = wait } });
    }

    private RemedyIdea TurnaroundSlack()
    {
        var slack = Math.Min(MostMinutes, scenario.Fleet.TurnaroundSlackMinutes + 5);
        return new(
            "turnaround-slack",
            $"leave {Minutes(slack)} of slack between a module's routes",
            [Invariant($"fleet.turnaroundSlackMinutes={slack}")],
            old => old with { Fleet = old.Fleet with { TurnaroundSlackMinutes = slack } })
        { PlansAgain = true };
    }

    // Enough for the slowest traffic that a stress brings.
    private RemedyIdea Padding()
    {
        const double Least = 0.1;
        const double MostShare = 5;
        var slower = Stresses.Of(scenario).Where(stress => concerns.Any(each => each.Stress.Name == stress.Name))
            .Select(stress => Stresses.Apply(stress, scenario, plan).Operations.Traffic.Factor - 1).DefaultIfEmpty().Max();
        var share = Math.Round(Math.Min(MostShare, Math.Max(slower, scenario.Planning.PaddingShare + Least)), 2);
        return new(
            "padding",
            $"allow {share:0%} more for every running time",
            [Invariant($"planning.paddingShare={share}")],
            old => old with { Planning = old.Planning with { PaddingShare = share } })
        { PlansAgain = true };
    }

    // Delay builds up along a route, so the longest are the latest.
    private RemedyIdea? ShorterRoutes()
    {
        var longest = plan.Slots.SelectMany(slot => slot.Buses)
            .Select(bus => bus.Stops[^1].ArriveSeconds - bus.Stops[0].DepartSeconds).DefaultIfEmpty().Max();
        var minutes = Math.Floor(0.85 * longest / 60);
        return minutes < 1 ? null : new(
            "shorter-routes",
            $"keep each route within {Minutes(minutes)}",
            [Invariant($"fleet.maxRouteMinutes={minutes}")],
            old => old with { Fleet = old.Fleet with { MaxRouteMinutes = minutes } })
        { PlansAgain = true };
    }

    // The routes stay as they are: planning again would spend the higher incentive on more transfers, not on safer ones.
    private RemedyIdea? HigherIncentive() => ReferenceEquals(RemedyIdea.WithHigherOffers(scenario, plan), plan)
        ? null
        : new("higher-incentive", "raise each offer to the next of transfers.incentives", [], old => old) { RaisesOffers = true };

    private RemedyIdea? MoreConfidence()
    {
        var confidence = scenario.Transfers.Confidence >= 0.95 ? 0.999 : 0.99;
        return scenario.Transfers.Confidence >= confidence ? null : new(
            "more-confidence",
            $"count only on the volunteers who are found with a chance of {confidence:0.#%}",
            [Invariant($"transfers.confidence={confidence}")],
            old => old with { Transfers = old.Transfers with { Confidence = confidence } })
        { PlansAgain = true };
    }

    private RemedyIdea Standby()
    {
        var standby = Math.Min(MostStandbys, Operations.StandbyModules + general.Runs.Max(run => run.Modules.Count));
        return new(
            "standby-modules",
            $"hold {standby} {(standby == 1 ? "module" : "modules")} on standby",
            [$"operations.standbyModules={standby}"],
            old => old with { Operations = old.Operations with { StandbyModules = standby } })
        { AddsModules = true };
    }

    private RemedyIdea OneMoreModule() => new(
        "one-more-module",
        "use one more module",
        [$"fleet.modules={scenario.Fleet.Modules + 1}"],
        old => old with { Fleet = old.Fleet with { Modules = scenario.Fleet.Modules + 1 } })
    { PlansAgain = true, AddsModules = !WholeDay || scenario.Fleet.CostPerModuleDay == 0 };

    private RemedyIdea OneMoreBus() => new(
        "one-more-bus",
        "run one more bus in a slot, with one more module",
        [$"fleet.buses={scenario.Fleet.Buses + 1}", $"fleet.modules={scenario.Fleet.Modules + 1}"],
        old => old with { Fleet = old.Fleet with { Buses = scenario.Fleet.Buses + 1, Modules = scenario.Fleet.Modules + 1 } })
    { PlansAgain = true, AddsModules = true };

    private RemedyIdea Rebooking()
    {
        var further = WholeDay
            ? 30
            : plan.Slots.Zip(plan.Slots.Skip(1), (slot, next) => next.SlotSeconds - slot.SlotSeconds).Min() / 60.0;
        var wait = Math.Min(MostMinutes, Math.Ceiling(Math.Max(Operations.MaxRebookWaitMinutes, 10) + further));
        return new(
            "rebooking",
            $"offer riders who lose their seat one up to {Minutes(wait)} later",
            [Invariant($"operations.maxRebookWaitMinutes={wait}")],
            old => old with { Operations = old.Operations with { MaxRebookWaitMinutes = wait } });
    }

    // The routes stay as they are, so the added minutes are all spare. They cover the lateness seen, up to a quarter of an hour.
    private RemedyIdea WiderPromise(List<StressResult> stresses)
    {
        const double MostPromised = 1440;
        var minutes = Math.Clamp(Math.Ceiling(stresses.Max(stress => stress.Limits[(int)Limit.Lateness].Value) - 1e-9), 1, 15);
        var wait = Math.Min(MostPromised, scenario.Promise.WaitMinutes + minutes);
        var extra = Math.Min(MostPromised, scenario.Promise.ExtraMinutes + minutes);
        return new(
            "wider-promise",
            $"promise riders a pick-up and an arrival up to {Minutes(minutes)} later than the plan was made for",
            [Invariant($"promise.waitMinutes={wait}"), Invariant($"promise.extraMinutes={extra}")],
            old => old with { Promise = old.Promise with { WaitMinutes = wait, ExtraMinutes = extra } })
        { WidensPromise = true };
    }
}
