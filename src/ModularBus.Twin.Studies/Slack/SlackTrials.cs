using System.Diagnostics;
using ModularBus.Twin.Core;
using ModularBus.Twin.Planning;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>
/// Tries plans with more and more slack on the same simulated days, and picks the cheapest that keeps enough promises. The days
/// follow the timetable, so that a plan holds by itself, and a dispatcher is left for real trouble.
/// </summary>
internal sealed class SlackTrials(Scenario scenario, PlanOptions options, CancellationToken cancellation)
{
    private const int RiderDays = 8_000_000;
    private const int FewestDays = 100;
    private const int MostDays = 2000;

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly int days = Math.Clamp(RiderDays / Math.Max(1, scenario.Slots.Sum(slot => slot.Riders)), FewestDays, MostDays);
    private readonly List<(DayPlan Plan, SlackTrial Trial)> tried = [];
    private TimeSpan simulating;
    private bool cutShort;

    /// <summary>That of the days by which plans are chosen. Neither they nor the fresh ones are the days of the run.</summary>
    public long Seed => SeedOf("slack days");

    public bool IsReached => tried.Exists(each => Holds(each.Trial));

    /// <summary>Whether no promise was ever broken, so that slack can add nothing.</summary>
    public bool IsFlawless => tried.Exists(each => KeepsRiders(each.Trial) && each.Trial.Kept.Mean == 1);

    /// <summary>What the time limit of a whole day leaves for searching, once two more sets of days are simulated.</summary>
    public TimeSpan? TimeLeft => options.TimeLimit - Stopwatch.GetElapsedTime(started) - (2 * simulating);

    public void NoteCutShort() => cutShort = true;

    public void Add(string slack, DayPlan plan)
    {
        var (general, before) = (new GeneralPlan(scenario, plan), Stopwatch.GetTimestamp());
        var trial = new SlackTrial(
            slack, new Limits(scenario, plan).PlannedCost, general.Duties.Count, Prediction.Of(general).Served, Kept(plan, Seed));
        (simulating, cutShort) = (Stopwatch.GetElapsedTime(before), cutShort || plan.CutShort);
        tried.Add((plan, trial));
    }

    public DayPlan Choose()
    {
        var (chosen, (plan, _)) = IsReached
            ? tried.Index().Where(each => Holds(each.Item.Trial)).MinBy(each => each.Item.Trial.Cost)
            : tried.Index().Where(each => KeepsRiders(each.Item.Trial)).MaxBy(each => each.Item.Trial.Kept.Mean);
        var choice = new SlackChoice(
            scenario.Promise.Reliability!.Value, days, [.. tried.Select(each => each.Trial)], chosen, Kept(plan, SeedOf("fresh slack days")));
        return plan with { Slack = choice, CutShort = cutShort };
    }

    // The low end of the interval must do, since the cheapest plan that passes is likely to have been lucky.
    private bool Holds(SlackTrial trial) => KeepsRiders(trial) && (trial.Kept.Low >= scenario.Promise.Reliability || trial.Kept.Mean == 1);

    // A plan that promises nothing breaks nothing.
    private bool KeepsRiders(SlackTrial trial) => trial.Served >= (1 - Remedy.MostRidersGivenUp) * tried[0].Trial.Served;

    private long SeedOf(string purpose) => RandomKey.For(options.Seed, purpose).Seed;

    private ShareKept Kept(DayPlan plan, long seed)
    {
        var simulation = new SimulationOptions { Seed = seed, Replications = days, Threads = options.Threads, KeepReplications = true };
        var check = Limits.CheckPromisesKept(0, Simulator.Run(scenario, plan, simulation, null, cancellation).Days);
        return new ShareKept(check.Value, check.Low, check.High);
    }
}
