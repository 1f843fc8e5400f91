namespace ModularBus.Twin.Planning;

/// <summary>
/// Times the whole duty, as its timetable will be. That is needed for breaks and recharges, and for limits on rides and duties
/// where running times change by the hour or the duty may have begun. The detours to recharge are charged to the tour's end.
/// </summary>
internal sealed class WholeTiming(DayProblem problem, Workbench bench) : IDutyRule
{
    private readonly DutyTiming timing = new(problem);
    private readonly List<Node> nodes = [];

    public bool IsLocal => false;

    public static IDutyRule? For(DayProblem problem, Workbench bench) =>
        PausePlacing.IsNeeded(problem)
        || ((problem.IsLive || !problem.Places.IsSteady) && (problem.Limits.MaxDutySeconds is not null || problem.LimitsRides))
            ? new WholeTiming(problem, bench)
            : null;

    public bool Allows(int tour, int first, int last)
    {
        bench.CopyTo(nodes, bench.Tours[tour].Start, bench.Tours[tour].End);
        bench.Work += 4 * nodes.Count;
        if (timing.Complete(nodes, bench.Tours[tour].SoFar) is not { } detourKm)
        {
            return false;
        }

        bench.SetFee(bench.Tours[tour].End, detourKm * problem.EmptyCostPerKm);
        return true;
    }
}
