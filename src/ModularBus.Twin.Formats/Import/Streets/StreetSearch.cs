using System.Numerics;

namespace ModularBus.Twin.Formats;

/// <summary>
/// Finds the fastest ways from one station to all others. Places wait in a ring of buckets, each about half a move wide, which
/// is several times quicker than a heap (Meyer and Sanders' delta-stepping). One search serves one thread.
/// </summary>
internal sealed class StreetSearch
{
    private const int Unreached = int.MaxValue / 2;
    private const int MostBuckets = 1 << 16;
    private const int StepsBetweenChecks = 1 << 15;

    private readonly StreetGraph graph;
    private readonly MoveGraph moves;
    private readonly int shift;
    private readonly (int Place, int Ticks)[][] buckets;
    private readonly int[] counts;
    private readonly (int Ticks, int Move)[] best;
    private readonly (int Origin, float Metres)[] traced;
    private readonly Stack<int> way = new();

    public StreetSearch(StreetGraph graph, MoveGraph moves)
    {
        (this.graph, this.moves) = (graph, moves);
        var sample = moves.Moves.Where((_, move) => move % 64 == 0).Select(move => move.Ticks).Order().ToList();
        var longest = moves.Moves.Max(move => move.Ticks);
        shift = BitOperations.Log2((uint)Math.Max(sample[sample.Count / 2] / 2, (2 * longest / MostBuckets) + 1));
        counts = new int[BitOperations.RoundUpToPowerOf2((uint)(longest >> shift) + 2)];
        buckets = [.. counts.Select(_ => new (int, int)[4])];
        (best, traced, Uses) = (new (int, int)[moves.Places], new (int, float)[moves.Places], new ushort[moves.Moves.Length]);
    }

    /// <summary>For each move, from how many of the stations searched so far some way takes it.</summary>
    public ushort[] Uses { get; }

    public void From(int origin, TravelTimes times)
    {
        Spread(moves.Stops[origin][0]);
        traced[moves.Stops[origin][0]] = (origin + 1, 0);
        for (var station = 0; station < moves.Stops.Length; station++)
        {
            if (station != origin && Arrival(station) is var place and >= 0 && best[place].Ticks < Unreached)
            {
                times[origin, station] = ((double)best[place].Ticks / StreetGraph.TicksPerMinute, Trace(place, origin + 1) / 1000);
            }
        }
    }

    private int Arrival(int station)
    {
        var arrival = -1;
        foreach (var place in moves.Stops[station])
        {
            arrival = arrival < 0 || best[place].Ticks < best[arrival].Ticks ? place : arrival;
        }

        return arrival;
    }

    private void Spread(int start)
    {
        Array.Fill(best, (Unreached, -1));
        Array.Clear(counts);
        (best[start].Ticks, buckets[0][0], counts[0]) = (0, (start, 0), 1);
        var (waiting, steps, settled) = (1, 0, 0);
        for (var bucket = 0; waiting > 0 && settled < moves.Stops.Length; bucket++)
        {
            var slot = bucket & (counts.Length - 1);
            if (counts[slot] > 0)
            {
                waiting += Empty(slot);
                (waiting, steps, counts[slot]) = (waiting - counts[slot], steps + counts[slot], 0);
            }

            // Stations are often in one corner of the map, so the search ends once it has passed them all.
            for (; steps > StepsBetweenChecks; steps = 0)
            {
                while (settled < moves.Stops.Length && Arrival(settled) is var place && (place < 0 || best[place].Ticks >> shift <= bucket))
                {
                    settled++;
                }
            }
        }
    }

    // Gives how many places it adds to the buckets, this one among them.
    private int Empty(int slot)
    {
        var (first, all, best, counts, buckets, shift, added) = (moves.First, moves.Moves, this.best, this.counts, this.buckets, this.shift, 0);
        for (var index = 0; index < counts[slot]; index++)
        {
            var (place, ticks) = buckets[slot][index];
            if (ticks > best[place].Ticks)
            {
                continue;
            }

            for (int move = first[place], end = first[place + 1]; move < end; move++)
            {
                var (to, arrival) = (all[move].To, ticks + all[move].Ticks);
                if (arrival < best[to].Ticks)
                {
                    best[to] = (arrival, move);
                    var later = (arrival >> shift) & (counts.Length - 1);
                    if (counts[later] == buckets[later].Length)
                    {
                        Array.Resize(ref buckets[later], 2 * counts[later]);
                    }

                    buckets[later][counts[later]++] = (to, arrival);
                    added++;
                }
            }
        }

        return added;
    }

    // Ways from one origin form a tree, so each is followed back only as far as an earlier one.
    private double Trace(int place, int mark)
    {
        for (; traced[place].Origin != mark; place = moves.Arcs[best[place].Move].From)
        {
            way.Push(best[place].Move);
        }

        double metres = traced[place].Metres;
        while (way.TryPop(out var move))
        {
            traced[moves.Moves[move].To] = (mark, (float)(metres += graph.Metres(moves.Arcs[move].Arc)));
            Uses[move]++;
        }

        return metres;
    }
}
