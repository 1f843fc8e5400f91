using System.Diagnostics;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Plans single bookings for a whole day. Its steps of progress are hundredths of the search.</summary>
internal sealed class WholeDayPlanner : IPlanner
{
    private const int Hundredths = 100;
    private const double RoutingShare = 0.5;

    // Timetabling and checking come after the search.
    private static readonly TimeSpan FinishingOneBooking = TimeSpan.FromMilliseconds(0.06);

    public int Steps(Scenario scenario) => Hundredths;

    public DayPlan Plan(Scenario scenario, PlanOptions options, IProgress<int>? progress, CancellationToken cancellation)
    {
        if (options.Method != PlanMethod.Auto)
        {
            throw new InputException(
                "The published model plans one slot, not a whole day.", "Leave --method out, or add --set planning.horizon=slot.");
        }

        var (done, turn) = (0.0, new Lock());
        void Advanced(double share)
        {
            lock (turn)
            {
                progress?.Report((int)Math.Round((done += share) * Hundredths));
            }
        }

        var live = scenario.LiveBookings().Length;
        var liveShare = live == 0 ? 0 : (double)live / scenario.Bookings.Count;
        var plan = Search(scenario, options, share => Advanced(share * (1 - liveShare)), cancellation);
        if (live > 0)
        {
            plan = Checked(scenario, DispatchedPlan.Undisturbed(scenario, plan, options.Seed, share => Advanced(share * liveShare), cancellation));
        }

        return cancellation.IsCancellationRequested ? throw new PlanningInterruptedException(plan, cancellation) : plan;
    }

    /// <summary>Plans the bookings that are made before the day.</summary>
    private static DayPlan Search(Scenario scenario, PlanOptions options, Action<double> advanced, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        var problem = new DayProblem(scenario, options, cancellation);
        TimeSpan? Left() => options.TimeLimit - Stopwatch.GetElapsedTime(started) - (FinishingOneBooking * scenario.Bookings.Count);
        var (search, routing) = (new DaySearch(options, advanced, cancellation), problem.CouplingPays ? RoutingShare : 1);
        var (timed, tours) = TourTiming.Fix(problem, search.Route(problem, Left() * routing, routing).Tours);
        var plan = Timetable(timed, tours);
        if (problem.CouplingPays && tours.Length > 1)
        {
            var coupled = Timetable(timed, search.Couple(timed, tours, Left(), 1 - routing).Tours);
            plan = Prediction.Of(scenario, coupled).Cost.Total < Prediction.Of(scenario, plan).Cost.Total ? coupled : plan;
        }

        return plan with { CutShort = search.CutShort };
    }

    private static DayPlan Timetable(DayProblem problem, Node[][] tours) =>
        Checked(problem.Scenario, new DayPlanBuilder(problem).Build(Halt.Starts(problem, TourTiming.Settle(problem, tours))));

    private static DayPlan Checked(Scenario scenario, DayPlan plan) => PlanCheck.Violations(scenario, plan) is [var violation, ..]
        ? throw new InvalidOperationException($"The planner made a plan that fails its check. {violation}")
        : plan;
}
