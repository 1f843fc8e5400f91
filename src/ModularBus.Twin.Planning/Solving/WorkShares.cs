namespace ModularBus.Twin.Planning;

/// <summary>The chains of a search.</summary>
/// <param name="Chains">How many there are in each round.</param>
/// <param name="Work">For all of them together.</param>
/// <param name="Heat">The first temperature, in unserved riders.</param>
internal readonly record struct Population(int[] Chains, double Work, double Heat);

/// <summary>The rounds of column generation.</summary>
/// <param name="FullRounds">The last ones, which go through all routes. The others hunt.</param>
/// <param name="ForRounds">The work of all but the last. Dear rounds make for fewer.</param>
/// <param name="ForSurvey">The most work for going through all routes once.</param>
internal readonly record struct BoundWork(int Rounds, int FullRounds, int HuntsInRound, double ForRounds, double ForSurvey);

/// <summary>
/// The default budget of each step. All follow from one size, buses times riders, by formulas without thresholds.
/// </summary>
internal sealed class WorkShares
{
    // Work is in proportion to a day's size until that nears this, and then grows ever less, so that a city's day takes minutes.
    private const double PatientUntil = 6_000;
    private const double Impatience = 0.6;
    private const double WorkForSize = 136_000;
    private const double BoundWorkForSize = 400_000;
    private const double LeastWorkForRoute = 12;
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
    }

    /// <summary>The exact method needs only a fair plan to start from.</summary>
    public Population SearchBeforeProof => new([2, 2], WorkForSize * size / 20, 0.5);

    public double PathwaysReseated => size;

    /// <summary>The bound runs beside the search, and may take about as long.</summary>
    /// <param name="routes">About how many there are.</param>
    /// <returns>Null where they cannot be gone through even once.</returns>
    public BoundWork? Bound(double routes)
    {
        var (all, survey, rounds) = (BoundWorkForSize * size, LeastWorkForRoute * routes, (int)Math.Min(30 + (size / 30), 400));
        var (fullRounds, hunts) = (Math.Clamp(all / survey / 10, 1, rounds), Math.Min(1 + (1.5 * size / rounds), 200));
        return survey > all ? null : new BoundWork(rounds, (int)fullRounds, (int)hunts, ForRounds: all / 4, ForSurvey: all);
    }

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
