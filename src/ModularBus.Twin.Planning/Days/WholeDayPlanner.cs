using System.Diagnostics;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Plans single bookings for a whole day. Its steps of progress are hundredths of the search.</summary>
internal sealed class WholeDayPlanner : IPlanner
{
    private const int Hundredths = 100;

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

        var started = Stopwatch.GetTimestamp();
        var problem = new DayProblem(
            scenario, new ParallelOptions { MaxDegreeOfParallelism = Math.Max(1, options.Threads), CancellationToken = cancellation });
        var (done, turn) = (0.0, new Lock());
        void Advanced(double share)
        {
            lock (turn)
            {
                progress?.Report((int)Math.Round((done += share) * Hundredths));
            }
        }

        var search = new DaySearch(problem, options, Advanced, cancellation);
        var roster = search.Run(options.TimeLimit - Stopwatch.GetElapsedTime(started) - (FinishingOneBooking * scenario.Bookings.Count));
        var duties = roster.Tours.Select(tour => Halts.Timed(problem, tour)).OrderBy(tour => tour[0].Early).ToList();
        var plan = new DayPlanBuilder(problem).Build(duties.Select((tour, index) => Halts.Of(problem, tour, index + 1)))
            with
        { CutShort = search.CutShort };
        if (PlanCheck.Violations(scenario, plan) is [var violation, ..])
        {
            throw new InvalidOperationException($"The planner made a plan that fails its check. {violation}");
        }

        return cancellation.IsCancellationRequested ? throw new PlanningInterruptedException(plan, cancellation) : plan;
    }
}
