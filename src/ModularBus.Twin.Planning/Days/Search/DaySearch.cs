using System.Diagnostics;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>The stages of the search for a whole day, and the work that each is given.</summary>
/// <param name="advanced">Told, from any thread, each further share of the whole search that is done.</param>
internal sealed class DaySearch(PlanOptions options, Action<double> advanced, CancellationToken cancellation)
{
    // A day with fewer requests gains more from several independent searches than from one long one.
    private const int FewestForZones = 150;
    private const double WarmUp = 0.03;

    private long steps;

    public bool CutShort { get; private set; }

    public long Steps => steps;

    /// <summary>Finds the tours of single modules: it builds some, shrinks the fleet, and then anneals the cost.</summary>
    /// <param name="share">Its share of the whole search.</param>
    public Roster Route(DayProblem problem, TimeSpan? time, double share) =>
        Search(problem, "day search", Work(problem), Zones(problem), time, share, (rounds, pace) =>
        {
            var roster = rounds.Anneal(rounds.First(), WarmUp, Tune.Hot, Tune.Squeeze);
            rounds.Anneal(new FleetShrinking(problem, rounds, pace).Shrink(roster, Tune.SqEnd), 1, Tune.Hot, Tune.Cold);
        });

    /// <summary>Couples fixed tours, and bends them towards each other. The result never costs more than they do.</summary>
    public Roster Couple(DayProblem problem, Node[][] tours, TimeSpan? time, double share)
    {
        // Whether a bus runs on unchanged can be told only by one who sees both sides of a cut.
        var zones = FormationChanges.TakeTime(problem) ? 1 : Zones(problem);
        var work = Work(problem) * Tune.CWork / (zones == Zones(problem) ? 1 : 2);
        return Search(problem, "coupling search", work, zones, time, share, (rounds, _) =>
            rounds.Anneal(rounds.Adopt(tours), 1, Tune.CHot, Tune.CCold));
    }

    private static int Zones(DayProblem problem) =>
        Tune.Zones > 0 ? Tune.Zones : problem.Requests.Length switch { < FewestForZones => 1, < 500 => 2, < 2000 => 4, _ => 8 };

    private double Work(DayProblem problem)
    {
        double requests = problem.Requests.Length;
        return Tune.Work * options.Effort * Math.Min(Math.Min(2e5 * requests * requests, 5e8 + (1e6 * requests)), 2.5e10);
    }

    private Roster Search(DayProblem problem, string purpose, double work, int zones, TimeSpan? time, double share, Action<Rounds, Pace> stages)
    {
        var (started, next) = (Stopwatch.GetTimestamp(), -1);
        var chains = new Roster[problem.Requests.Length < FewestForZones ? Tune.Chains : 1];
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
                if (Tune.Log) Console.Error.WriteLine($"{purpose} {chain} tours {rounds.Best.Tours.Length} cost {rounds.Best.Cost:0.00} steps {rounds.Steps}");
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
