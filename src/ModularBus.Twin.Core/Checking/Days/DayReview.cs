namespace ModularBus.Twin.Core;

/// <summary>A whole-day plan under review, and the violations found so far.</summary>
internal sealed class DayReview
{
    // Each stage is judged only where those before it are sound, so that one mistake is not reported many times.
    private static readonly Action<DayReview>[][] Stages =
    [
        [RunRules.CheckShape],
        [RunRules.CheckTimes, DutyRules.CheckChains],
        [JourneyRules.CheckRides],
        [JourneyRules.CheckParties],
        [
            DutyRules.CheckDepots, DutyRules.CheckCoupling, PauseRules.CheckBreaks, PauseRules.CheckRange,
            PartyRules.CheckPromises, PartyRules.CheckStations, PartyRules.CheckChanges,
            LoadRules.CheckBoardingTimes, LoadRules.CheckSeats,
        ],
    ];

    private readonly List<Violation> violations = [];

    private DayReview(Scenario scenario, DayPlan plan) => (Plan, Belief) = (new GeneralPlan(scenario, plan), plan.Belief);

    public GeneralPlan Plan { get; }

    public Belief? Belief { get; }

    public Scenario Scenario => Plan.Scenario;

    public static IReadOnlyList<Violation> Violations(Scenario scenario, DayPlan plan)
    {
        var review = new DayReview(scenario, plan);
        foreach (var rule in Stages.TakeWhile(_ => review.violations.Count == 0).SelectMany(stage => stage))
        {
            rule(review);
        }

        return review.violations;
    }

    /// <param name="seconds">When the fault occurs.</param>
    public void Report(int seconds, PlanRule rule, string message) =>
        violations.Add(new Violation(Scenario.Day.Label(Scenario.SlotDuring(seconds).Seconds), rule, message));

    public void Report(Booking booking, PlanRule rule, string predicate) =>
        Report(booking.SlotSeconds, rule, $"Booking \"{booking.Id}\" {predicate}");

    public void Report(int run, int seconds, PlanRule rule, string predicate) =>
        Report(seconds, rule, $"Run {run + 1} (module {string.Join(" + ", Plan.Runs[run].Modules)}) {predicate}");

    public string Name(int station) => $"\"{Scenario.Network.Stations[station].Id}\"";

    public string Clock(int seconds) => Scenario.Day.Format(seconds);
}
