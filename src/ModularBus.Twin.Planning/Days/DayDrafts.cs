using System.Diagnostics;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Plans the bookings that are made before the day. Each draft after the first goes on from the routes of the last.</summary>
internal sealed class DayDrafts(Scenario scenario, CancellationToken cancellation)
{
    private const double RoutingShare = 0.5;

    // Timetabling and checking come after the search.
    private static readonly TimeSpan FinishingOneBooking = TimeSpan.FromMilliseconds(0.06);

    private DayProblem? plain;
    private IReadOnlyList<Node[]>? routes;

    /// <summary>A plan that has passed the check. When cancelled, it is the best found until then.</summary>
    /// <param name="caution">Null to pay nothing for spare minutes.</param>
    /// <param name="advanced">Told, from any thread, each further share of the search that is done.</param>
    public DayPlan Next(PlanOptions options, Caution? caution, Action<double> advanced)
    {
        if (options.Method != PlanMethod.Auto)
        {
            throw new InputException(
                "The published model plans one slot, not a whole day.", "Leave --method out, or add --set planning.horizon=slot.");
        }

        var started = Stopwatch.GetTimestamp();
        TimeSpan? Left() => options.TimeLimit - Stopwatch.GetElapsedTime(started) - (FinishingOneBooking * scenario.Bookings.Count);
        plain ??= new DayProblem(scenario, options, cancellation);
        var problem = caution is null ? plain : plain.Cautious(caution);
        var (search, routing) = (new DaySearch(options, advanced, cancellation), problem.CouplingPays ? RoutingShare : 1);
        routes = (routes is null
            ? search.Route(problem, Left() * routing, routing)
            : search.Reroute(problem, routes.Select(tour => Array.ConvertAll(tour, problem.WithRisk)), Left() * routing, routing)).Tours;

        var (timed, tours) = TourTiming.Fix(problem, routes);
        var plan = Timetable(timed, tours);
        if (problem.CouplingPays && tours.Length > 1)
        {
            var coupled = Timetable(timed, search.Couple(timed, tours, Left(), 1 - routing).Tours);
            plan = Prediction.Of(scenario, coupled).Cost.Total < Prediction.Of(scenario, plan).Cost.Total ? coupled : plan;
        }

        return plan with { CutShort = search.CutShort };
    }

    private static DayPlan Timetable(DayProblem problem, Node[][] tours) => WholeDayPlanner.Checked(
        problem.Scenario, new DayPlanBuilder(problem).Build(Halt.Starts(problem, TourTiming.Settle(problem, tours))));
}
