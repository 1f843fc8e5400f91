namespace ModularBus.Twin.Planning;

/// <summary>The chains of a search.</summary>
/// <param name="Chains">How many there are in each round.</param>
/// <param name="Work">For all of them together.</param>
/// <param name="Heat">The first temperature, in unserved riders.</param>
internal readonly record struct Population(int[] Chains, double Work, double Heat);

/// <summary>
/// The default budget of each step. All follow from one size, buses times riders, by formulas without thresholds.
/// </summary>
internal sealed class WorkShares
{
    // Work is in proportion to a day's size until that nears this, and then grows ever less, so that a city's day takes minutes.
    private const double PatientUntil = 6_000;
    private const double Impatience = 0.6;
    private const double WorkForSize = 136_000;
    private const double WorkForBound = 660_000;
    private const int Rounds = 8;
    private const double BusesInAllChains = 112;

    private readonly int buses;
    private readonly double size;


    public WorkShares(SlotProblem problem, double effort)
    {
        // The day is taken to be of slots like this one, so that no slot's plan depends on the riders of later ones.
        buses = problem.MostBuses;
        var own = (double)buses * problem.Slot.Riders;
        size = effort * (own + 50) / Math.Pow(1 + (own * problem.Scenario.Slots.Count / PatientUntil), Impatience);
        Bound = WorkForBound * effort * Math.Sqrt(own + 50) / Math.Pow(problem.Scenario.Slots.Count, 0.25);
    }

    /// <summary>The exact method needs only a fair plan to start from.</summary>
    public Population SearchBeforeProof => new([2, 2], WorkForSize * size / 20, 0.5);

    public double PathwaysReseated => size;

    /// <summary>Column generation is of no use until it has nearly converged, so a long day takes little from its share.</summary>
    public double Bound { get; }

    /// <summary>With more routes than this, column generation would not get far enough to help.</summary>
    public double RoutesForBound => Bound / 1_000;

    /// <summary>
    /// Choosing among chains judges whole plans, and so says the less about each route the more buses there are. Many buses are
    /// better served by few chains that cool for longer.
    /// </summary>
    /// <param name="redraws">Whether it can draw from all routes, and so needs far less work.</param>
    public Population Search(bool redraws)
    {
        var first = Math.Clamp(BusesInAllChains / buses, 2, 16);
        var last = Math.Min(first, 4);
        var chains = Enumerable.Range(0, Rounds)
            .Select(round => 2 * (int)Math.Round(first * Math.Pow(last / first, round / (Rounds - 1.0)) / 2));
        return new Population([.. chains], WorkForSize * size / (redraws ? 6 : 1), 0.4);
    }

}
