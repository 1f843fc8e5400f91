namespace ModularBus.Twin.Planning;

/// <summary>The rules that one scenario puts on the tours of one workbench.</summary>
internal sealed class DutyRuleSet
{
    // Quick rules come first. Each gives null for a scenario that does not need it.
    private static readonly Func<DayProblem, Workbench, IDutyRule?>[] Known =
    [
        LongestDuty.For,
        LongestRide.For,
        WholeTiming.For,
    ];

    private readonly Workbench bench;
    private readonly IDutyRule[] rules;

    public DutyRuleSet(DayProblem problem, Workbench bench)
    {
        this.bench = bench;

        // While modules are coupled, the windows of their nodes keep every rule.
        rules = problem.Couples ? [] : [.. Known.Select(rule => rule(problem, bench)).OfType<IDutyRule>()];
        (AreNone, AreLocal) = (rules.Length == 0, rules.All(rule => rule.IsLocal));
    }

    public bool AreNone { get; }

    public bool AreLocal { get; }

    public bool MayTake(int tour, in Node pickup, in Node dropoff)
    {
        foreach (var rule in rules)
        {
            if (!rule.MayTake(tour, pickup, dropoff))
            {
                return false;
            }
        }

        return true;
    }

    public bool Allow(int tour, int first, int last)
    {
        foreach (var rule in rules)
        {
            if (!rule.Allows(tour, first, last))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether the tours that have lost rides or swapped tails since the last commit are still allowed.</summary>
    public bool AllowRuin() => AreLocal || bench.ChangedTours().Distinct().All(tour =>
        rules.All(rule => rule.IsLocal || rule.Allows(tour, bench.Tours[tour].Start, bench.Tours[tour].End)));
}
