using System.Diagnostics;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Finds the tours of a whole day: it builds some, shrinks the fleet, and then anneals the cost.</summary>
/// <param name="advanced">Told, from any thread, each further share of the search that is done.</param>
internal sealed class DaySearch(DayProblem problem, PlanOptions options, Action<double> advanced, CancellationToken cancellation)
{
    // A day with fewer requests gains more from several independent searches than from one long one.
    private const int FewestForZones = 150;
    private const double WarmUp = 0.03;

    private long steps;

    public bool CutShort { get; private set; }

    public long Steps => steps;

    private double Work
    {
        get
        {
            double requests = problem.Requests.Length;
            return Tune.Work * options.Effort * Math.Min(Math.Min(2e5 * requests * requests, 5e8 + (1e6 * requests)), 2.5e10);
        }
    }

    public Roster Run(TimeSpan? time)
    {
        var requests = problem.Requests.Length;
        if (requests >= FewestForZones)
        {
            return Chain(0, 1, zones: Tune.Zones > 0 ? Tune.Zones : requests < 500 ? 2 : requests < 2000 ? 4 : 8, options.Threads, time);
        }

        var (started, next, rosters) = (Stopwatch.GetTimestamp(), -1, new Roster[Tune.Chains]);
        var threads = Math.Clamp(options.Threads, 1, rosters.Length);
        Parallel.For(0, threads, new ParallelOptions { MaxDegreeOfParallelism = threads }, _ =>
        {
            for (int chain; (chain = Interlocked.Increment(ref next)) < rosters.Length;)
            {
                var turnsLeft = ((rosters.Length - 1 - chain) / threads) + 1;
                rosters[chain] = Chain(chain, rosters.Length, zones: 1, threads: 1, (time - Stopwatch.GetElapsedTime(started)) / turnsLeft);
            }
        });
        return rosters.Aggregate((best, roster) => best.OrCheaper(roster));
    }

    private Roster Chain(int chain, int chains, int zones, int threads, TimeSpan? time)
    {
        var pace = new Pace(Math.Max(1, Work / chains), time, share => advanced(share / chains), cancellation);
        var key = RandomKey.For(options.Seed, "day search").With(chain);
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = Math.Max(1, threads) };
        var rounds = new Rounds(problem, zones, pace, new Dice(key.With(-1)), key, parallel);
        var roster = Anneal(rounds, pace, rounds.First(), WarmUp, Tune.Hot, Tune.Squeeze);
        roster = new FleetShrinking(problem, rounds, pace).Shrink(roster, Tune.SqEnd);
        Anneal(rounds, pace, roster, 1, Tune.Hot, Tune.Cold);
        if (Tune.Log) Console.Error.WriteLine($"chain {chain} tours {rounds.Best.Tours.Length} cost {rounds.Best.Cost:0.00} steps {rounds.Steps}");
        Interlocked.Add(ref steps, rounds.Steps);
        if (pace.CutShort)
        {
            CutShort = true;
        }

        return rounds.Best;
    }

    /// <param name="hot">The first heat, in mean costs of a ride. It falls by equal factors to <paramref name="cold"/>.</param>
    private Roster Anneal(Rounds rounds, Pace pace, Roster roster, double untilProgress, double hot, double cold)
    {
        for (var from = pace.Progress; pace.Progress < untilProgress;)
        {
            var heat = problem.RideCost * hot * Math.Pow(cold / hot, (pace.Progress - from) / (untilProgress - from));
            roster = rounds.Next(roster, new Aim(heat), problem.Modules, _ => true);
        }

        return roster;
    }
}
