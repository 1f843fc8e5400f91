using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>What is kept of one plan, made with one set of draws and simulated.</summary>
/// <param name="Set">From 1.</param>
/// <param name="Seed">Fixes the set's draws, search and riders, as the seed of a run does.</param>
/// <param name="Regret">The realized cost less that of the set's exact-willingness plan, on the same riders.</param>
/// <param name="PlansChanged">
/// The share of slots whose routes, bus sizes or transfers differ from that plan's. A whole-day plan counts as one.
/// </param>
/// <param name="RoutesChanged">The share of slots whose routes or bus sizes do.</param>
/// <param name="Slack">
/// How much a better plan could save at most: cost less bound, over the slots that are not proven optimal.
/// </param>
public sealed record Trial(
    int Set,
    long Seed,
    ErrorSplit Split,
    ComparedFigure Cost,
    double Regret,
    double PlansChanged,
    double RoutesChanged,
    bool Proven,
    double Slack,
    bool CutShort)
{
    internal static Trial Of(Scenario scenario, int set, JobResult made, JobResult exact)
    {
        var (own, yardstick) = (ShapesOf(scenario, made.Plan), ShapesOf(scenario, exact.Plan));
        var result = made.Simulation!;
        return new Trial(
            set,
            result.Seed,
            ErrorSplit.Of(scenario, made.Plan, result),
            new ComparedFigure(Prediction.Of(scenario, made.Plan).Cost.Total, result.Day[Measure.Cost]),
            result.Day[Measure.Cost].Mean - exact.Simulation!.Day[Measure.Cost].Mean,
            own.Zip(yardstick).Count(pair => pair.First != pair.Second) / (double)own.Count,
            own.Zip(yardstick).Count(pair => pair.First.Routes != pair.Second.Routes) / (double)own.Count,
            made.Plan.IsProven(),
            made.Plan.SlackIn(scenario),
            made.Plan.IsCutShort());
    }

    private static List<(string Routes, string Transfers)> ShapesOf(Scenario scenario, DayPlan dayPlan)
    {
        var plan = new GeneralPlan(scenario, dayPlan);
        var buses = plan.Runs.Where(run => run.Bus is not null).ToList();
        return plan.Horizon == Horizon.Day
            ? [(RoutesOf(buses), TransfersOf(plan.Transfers().Select(each => each.Transfer)))]
            :
            [
                .. plan.Slots.Select((slot, index) =>
                    (RoutesOf(buses.Where(run => run.SlotSeconds == slot.Seconds)), TransfersOf(plan.TransfersIn(index)))),
            ];
    }

    // Bus numbers are left out: handing a route to the bus with the luckier draws changes nothing for riders.
    private static string RoutesOf(IEnumerable<Run> buses) =>
        InAnyOrder(buses.Select(bus => $"{bus.Modules.Count}:{string.Join('-', bus.Stops.Select(stop => stop.Station))}"));

    private static string TransfersOf(IEnumerable<PlannedTransfer> transfers) => InAnyOrder(
        transfers
            .GroupBy(transfer => (transfer.Origin, transfer.Destination, transfer.Offer.Station, transfer.Offer.Incentive))
            .Select(alike => $"{alike.Key}:{alike.Sum(transfer => transfer.Seats)}"));

    private static string InAnyOrder(IEnumerable<string> parts) => string.Join(' ', parts.Order(StringComparer.Ordinal));
}
