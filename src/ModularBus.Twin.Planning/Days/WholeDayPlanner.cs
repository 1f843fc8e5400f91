using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Plans single bookings for a whole day. Its steps of progress are hundredths of the search.</summary>
internal sealed class WholeDayPlanner : IPlanner
{
    private const int Hundredths = 100;

    public int Steps(Scenario scenario) => Hundredths;

    public DayPlan Plan(Scenario scenario, PlanOptions options, IProgress<int>? progress, CancellationToken cancellation) => Plan(
        scenario, options.Seed, advanced => new DayDrafts(scenario, cancellation).Next(options, null, advanced), progress, cancellation);

    /// <param name="opening">Plans the bookings that are made before the day, and tells each further share that it has done.</param>
    public static DayPlan Plan(
        Scenario scenario, long seed, Func<Action<double>, DayPlan> opening, IProgress<int>? progress, CancellationToken cancellation)
    {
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
        var plan = opening(share => Advanced(share * (1 - liveShare)));
        if (live > 0)
        {
            var day = DispatchedPlan.Undisturbed(scenario, plan with { Slack = null }, seed, share => Advanced(share * liveShare), cancellation);
            plan = Checked(scenario, day with { Slack = plan.Slack });
        }

        return cancellation.IsCancellationRequested ? throw new PlanningInterruptedException(plan, cancellation) : plan;
    }

    public static DayPlan Checked(Scenario scenario, DayPlan plan) => PlanCheck.Violations(scenario, plan) is [var violation, ..]
        ? throw new InvalidOperationException($"The planner made a plan that fails its check. {violation}")
        : plan;
}
