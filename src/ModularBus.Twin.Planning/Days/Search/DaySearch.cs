using System.Diagnostics;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>The stages of the search for a whole day, and the work that each is given.</summary>
/// <param name="advanced">Told, from any thread, each further share of the whole search that is done.</param>
internal sealed class DaySearch(PlanOptions options, Action<double> advanced, CancellationToken cancellation)
{
    // A day with fewer requests gains more from several independent searches than from one long one.
    private const int FewestForZones = 150;
    private const int Chains = 4;

    // Shares of a search's work.
    private const double WarmUp = 0.03;
    private const double ShrinkUntil = 0.6;

    // Heats, in mean costs of a ride.
    private const double Hot = 0.6;
    private const double Warm = 0.1;
    private const double Cold = 0.01;

    private long steps;

    public bool CutShort { get; private set; }

    public long Steps => steps;

    /// <summary>Finds the tours of single modules: it builds some, shrinks the fleet, and then anneals the cost.</summary>
    /// <param name="share">Its share of the whole search.</param>
    public Roster Route(DayProblem problem, TimeSpan? time, double share) =>
        Search(problem, "day search", Work(problem), Zones(problem), time, share, (rounds, pace) =>
        {
            var roster = rounds.Anneal(rounds.First(), WarmUp, Hot, Warm);
            rounds.Anneal(new FleetShrinking(problem, rounds, pace, Warm).Shrink(roster, ShrinkUntil), 1, Hot, Cold);
        });

    /// <summary>Anneals tours that were found for the same day at other prices.</summary>
    public Roster Reroute(DayProblem problem, IEnumerable<Node[]> tours, TimeSpan? time, double share) =>
        Search(problem, "day search", Work(problem), Zones(problem), time, share, (rounds, _) =>
            rounds.Anneal(rounds.Adopt(tours), 1, Warm, Cold));

    /// <summary>Couples fixed tours, and bends them towards each other. The result never costs more than they do.</summary>
    public Roster Couple(DayProblem problem, Node[][] tours, TimeSpan? time, double share)
    {
        // Whether a bus runs on unchanged can be told only by one who sees both sides of a cut.
        var zones = FormationChanges.TakeTime(problem) ? 1 : Zones(problem);
        var work = Work(problem) / (zones == Zones(problem) ? 1 : 2);

        // A small day has the work to find other routes altogether.
        var heat = problem.Requests.Length < FewestForZones ? Hot : Warm;
        return Search(problem, "coupling search", work, zones, time, share, (rounds, _) =>
            rounds.Anneal(rounds.Adopt(tours), 1, heat, Cold));
    }

    private static int Zones(DayProblem problem) =>
        problem.Requests.Length switch { < FewestForZones => 1, < 500 => 2, < 2000 => 4, _ => 8 };

    private double Work(DayProblem problem)
    {
        double requests = problem.Requests.Length;
        return options.Effort * Math.Min(Math.Min(2e5 * requests * requests, 3e8 + (9e5 * requests)), 2e10);
    }

    private Roster Search(DayProblem problem, string purpose, double work, int zones, TimeSpan? time, double share, Action<Rounds, Pace> stages)
    {
        var (started, next) = (Stopwatch.GetTimestamp(), -1);
        var chains = new Roster[problem.Requests.Length < FewestForZones ? Chains : 1];
        var threads = Math.Clamp(options.Threads, 1, chains.Length);
        var inChain = new ParallelOptions { MaxDegreeOfParallelism = Math.Max(1, options.Threads / threads) };
        Parallel.For(0, threads, new ParallelOptions { MaxDegreeOfParallelism = threads }, _ =>
        {
            for (int chain; (chain = Interlocked.Increment(ref next)) < chains.Length;)
            {
                var own = (time - Stopwatch.GetElapsedTime(started)) / (((chains.Length - 1 - chain) / threads) + 1);
                var pace = new Pace(Math.Max(1, work / chains.Length), own, done => advanced(done * share / chains.Length), cancellation);
                var rounds = new Rounds(problem, zones, pace, RandomKey.For(options.Seed, purpose).With(chain), inChain);
                stages(rounds, pace);
                chains[chain] = rounds.Best;
                Interlocked.Add(ref steps, rounds.Steps);
                if (pace.CutShort)
                {
                    CutShort = true;
                }
            }
        });
        return chains.Aggregate((best, roster) => best.OrCheaper(roster));
    }
}
