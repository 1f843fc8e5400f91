namespace ModularBus.Twin.Planning;

/// <summary>
/// The default budget of each step, in its own unit of work. It grows with buses times riders, and more slowly for large slots
/// and for long days of them, so that a city's day is planned in minutes.
/// </summary>
internal sealed class WorkShares
{
    // Sizes are in buses times riders.
    private const double LargeSlot = 3_000;
    private const double LargestSlot = 250_000;
    private const double LongDay = 8_000;

    private readonly double size;
    private readonly double leastForBound;

    public WorkShares(SlotProblem problem, double effort)
    {
        var fleet = problem.Scenario.Fleet;
        double SizeOf(int riders) =>
            Tapered(Math.Min(LargestSlot, Math.Min(fleet.Buses, fleet.Modules) * (double)riders), LargeSlot);
        var day = Math.Max(1, problem.Scenario.Slots.Sum(slot => SizeOf(slot.Riders)));
        size = effort * (SizeOf(problem.Slot.Riders) + 50) * Tapered(day, LongDay) / day;

        // Column generation is of no use until it has nearly converged, so a long day does not take from a small slot's share.
        leastForBound = effort * Math.Clamp(SizeOf(problem.Slot.Riders), 500, 1_500);
    }

    /// <summary>For each chain of the search.</summary>
    public double Search => 64_000 * size;

    /// <summary>The exact method needs only a fair plan to start from.</summary>
    public double SearchBeforeProof => Search * 0.06;

    public double JourneysReseated => size;

    public double Bound => 12_000 * Math.Max(size, leastForBound);

    /// <summary>With more routes than this, column generation would not get far enough to help.</summary>
    public long RoutesForBound => (long)Math.Min(1e9, Bound / 1_000);

    private static double Tapered(double value, double from) => Math.Min(value, Math.Sqrt(value * from));
}
