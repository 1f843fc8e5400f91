namespace ModularBus.Twin.Planning;

/// <summary>
/// Searches one zone. Steps sweep through the day in order, so that each works on the nodes that the last one left in the cache.
/// </summary>
internal sealed class ZoneSearch(DayProblem problem)
{
    private const int StepsBetweenClockReadings = 32;
    private const int StepsForOneAbsentee = 6;
    private const int LeastReach = 25;
    private const int ReachForEachTour = 3;

    private readonly Stepper stepper = new(problem);

    public Workbench Bench => stepper.Bench;

    public DutyRuleSet Rules => stepper.Rules;

    public long Steps { get; private set; }

    /// <summary>The cheapest state that the last search of a whole roster passed through, if it beat the cost given.</summary>
    public Roster? Best { get; private set; }

    /// <summary>Serves the requests in order of time, and takes a further module only where none has room.</summary>
    public Roster Construct(Dice dice, Func<bool> mustStop)
    {
        Bench.Load([]);
        for (var request = 0; request < problem.Requests.Length && !Stops(request, mustStop); request++)
        {
            while (Bench.TourCount < problem.Modules
                && (Bench.TourCount < problem.MostLegs || !Bench.IsUnused(Bench.TourCount - problem.MostLegs)))
            {
                Bench.Add(problem.UnusedTour());
            }

            stepper.Serving.Try(problem.Requests[request], double.PositiveInfinity, dice);
            Bench.Commit();
        }

        return Roster.Of(problem, Bench);
    }

    /// <param name="costToBeat">For a whole roster, the cost below which a state is kept as <see cref="Best"/>.</param>
    /// <returns>The zone's pieces as the last step left them.</returns>
    public List<Node[]> Run(Zone zone, Aim aim, long work, Dice dice, Func<bool> mustStop, double? costToBeat)
    {
        Best = null;
        stepper.Ruin.Admit(zone.Requests);
        stepper.Convoys.Admit(zone.SpareIds, dice);
        if (!Bench.Load(zone.Tours) || zone.Requests.Count == 0)
        {
            return zone.Tours;
        }

        var unserved = stepper.Unserved;
        unserved.Clear();
        unserved.AddRange(zone.Requests.Where(request => Bench.Nodes[problem.Requests[request].Pickup.Id].Tour == Node.None));
        var (until, cursor, absentee) = (Bench.Work + work, dice.Below(zone.Requests.Count), 0);
        for (var step = 0; Bench.Work < until && !Stops(step, mustStop); step++, Steps++)
        {
            int seed;
            if (aim.Absences is null || unserved.Count == 0)
            {
                seed = zone.Requests[cursor++ % zone.Requests.Count];
            }
            else
            {
                absentee = step % StepsForOneAbsentee == 0 ? dice.Pick(unserved) : absentee;
                seed = dice.OneIn(2) ? absentee : Near(zone.Requests, absentee, dice);
            }

            if (stepper.Step(seed, aim, dice) && costToBeat is { } best && Bench.Cost < best
                && Bench.Cost + stepper.Penalties(unserved) < (Best?.Cost ?? best) - 1e-7)
            {
                Best = Roster.Of(problem, Bench);
            }
        }

        return [.. Enumerable.Range(0, Bench.TourCount).Select(Bench.Copy)];
    }

    private static bool Stops(int step, Func<bool> mustStop) => step % StepsBetweenClockReadings == 0 && mustStop();

    /// <summary>One of the requests that ride at about the time of this one, or of the few next to it.</summary>
    private int Near(List<int> requests, int request, Dice dice)
    {
        var (place, reach) = (requests.BinarySearch(request), Math.Max(LeastReach, ReachForEachTour * Bench.TourCount));
        var (from, to) = (Math.Max(0, place - reach), Math.Min(requests.Count, place + reach + 1));
        return requests[from + dice.Below(to - from)];
    }
}
