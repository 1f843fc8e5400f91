namespace ModularBus.Twin.Planning;

/// <summary>Independent runs of the search, each with this much work and this heat at its start.</summary>
internal readonly record struct Chains(int Count, double Work, double Heat);

/// <summary>
/// The default budget of each step, in its own unit of work. It grows with buses times riders, and more slowly for large slots
/// and for long days of them, so that a city's day is planned in minutes.
/// </summary>
internal sealed class WorkShares
{
    // Sizes are in buses times riders.
    private const double ModestSlot = 4_000;
    private const double LargeSlot = 3_000;
    private const double LargestSlot = 250_000;
    private const double LongDay = 8_000;

    private readonly bool isModest;
    private readonly double size;
    private readonly double leastForBound;

    public WorkShares(SlotProblem problem, double effort)
    {
        var fleet = problem.Scenario.Fleet;
        double SizeOf(int riders) =>
            Tapered(Math.Min(LargestSlot, Math.Min(fleet.Buses, fleet.Modules) * (double)riders), LargeSlot);
        var day = Math.Max(1, problem.Scenario.Slots.Sum(slot => SizeOf(slot.Riders)));
        isModest = SizeOf(problem.Slot.Riders) <= ModestSlot;
        size = effort * (SizeOf(problem.Slot.Riders) + 50) * Tapered(day, LongDay) / day;

        // Column generation is of no use until it has nearly converged, so a long day does not take from a small slot's share.
        leastForBound = effort * Math.Clamp(SizeOf(problem.Slot.Riders), 500, 1_500);
    }

    /// <summary>
    /// A modest slot settles early into one of many local optima, so it gains more from fresh starts than from heat.
    /// </summary>
    public Chains[] Search => [isModest ? new Chains(8, 17_000 * size, 0.35) : new Chains(2, 64_000 * size, 0.55)];

    /// <summary>From an earlier plan: first too cool to lose its shape, and then warm enough to change it.</summary>
    public Chains[] SearchAgain => [new(2, 8_000 * size, 0.1), new(4, 12_000 * size, 0.3)];

    /// <summary>The exact method needs only a fair plan to start from.</summary>
    public Chains[] SearchBeforeProof => [new(2, 3_840 * size, 0.55)];

    public double PathwaysReseated => size;

    public double Bound => 12_000 * Math.Max(size, leastForBound);

    /// <summary>With more routes than this, column generation would not get far enough to help.</summary>
    public long RoutesForBound => (long)Math.Min(1e9, Bound / 1_000);

    private static double Tapered(double value, double from) => Math.Min(value, Math.Sqrt(value * from));
}
