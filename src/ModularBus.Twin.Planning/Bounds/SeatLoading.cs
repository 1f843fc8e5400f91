using System.Runtime.InteropServices;

namespace ModularBus.Twin.Planning;

/// <summary>Riders who could ride one bus between two of its stops.</summary>
/// <param name="Gain">For each one carried.</param>
internal readonly record struct Candidate(int Group, int Board, int Alight, int Riders, double Gain);

/// <summary>
/// The most gainful riders for one bus. Each seat is a unit of flow along the route that carries a rider or stays empty, so
/// successive longest paths find the optimum. A native flow solver would take longer to call.
/// </summary>
internal sealed class SeatLoading(int mostStops, List<Candidate> candidates)
{
    private const double Noise = 1e-10;
    private const int EmptyForwards = -1;
    private const int EmptyBackwards = -2;

    private readonly int[] empty = new int[mostStops];
    private readonly double[] gain = new double[mostStops];
    private readonly int[] reachedBy = new int[mostStops];
    private readonly List<Candidate> crossing = [];
    private int[] carried = [];
    private int stops;
    private int fullest;

    /// <summary>The most riders on one link, if all the candidates rode.</summary>
    public int Peak { get; private set; }

    /// <summary>Riders by candidate.</summary>
    public ReadOnlySpan<int> Carried => carried.AsSpan(0, candidates.Count);

    /// <summary>The candidates looked at so far, as a measure of work.</summary>
    public long Work { get; private set; }

    public int EmptyOn(int link) => empty[link];

    /// <summary>Takes the candidates as they now are.</summary>
    public void Reset(int stopCount)
    {
        stops = stopCount;
        var change = empty.AsSpan(0, stops);
        change.Clear();
        foreach (ref readonly var rider in CollectionsMarshal.AsSpan(candidates))
        {
            change[rider.Board] += rider.Riders;
            change[rider.Alight] -= rider.Riders;
        }

        (Peak, Work) = (0, Work + candidates.Count);
        for (var (link, aboard) = (0, 0); link < stops - 1; link++)
        {
            aboard += change[link];
            (Peak, fullest) = aboard > Peak ? (aboard, link) : (Peak, fullest);
        }
    }

    /// <summary>The least gain lost with so few seats: that of the riders who must be left off the fullest link.</summary>
    public double LeastLoss(int seats)
    {
        crossing.Clear();
        foreach (ref readonly var rider in CollectionsMarshal.AsSpan(candidates))
        {
            if (rider.Board <= fullest && fullest < rider.Alight)
            {
                crossing.Add(rider);
            }
        }

        var riders = CollectionsMarshal.AsSpan(crossing);
        var loss = 0.0;
        for (var excess = Peak - seats; excess > 0; riders = riders[1..])
        {
            var least = 0;
            for (var index = 1; index < riders.Length; index++)
            {
                least = riders[index].Gain < riders[least].Gain ? index : least;
            }

            loss += Math.Min(excess, riders[least].Riders) * riders[least].Gain;
            (excess, riders[least], Work) = (excess - riders[least].Riders, riders[0], Work + riders.Length);
        }

        return loss;
    }

    /// <summary>Gives these seats to the best riders.</summary>
    /// <returns>What they gain.</returns>
    public double Fill(int seats)
    {
        carried = carried.Length < candidates.Count ? new int[2 * candidates.Count] : carried;
        carried.AsSpan(0, candidates.Count).Clear();
        empty.AsSpan(0, stops).Clear();
        var total = 0.0;
        while (seats > 0)
        {
            FindBestSeat();
            var added = Follow(seats, apply: false);
            Follow(added, apply: true);
            (seats, total) = (seats - added, total + (added * gain[stops - 1]));
        }

        return total;
    }

    /// <summary>Bellman-Ford on the residual graph. Candidates are in the order of their last stop.</summary>
    private void FindBestSeat()
    {
        var all = CollectionsMarshal.AsSpan(candidates);
        gain.AsSpan(1, stops - 1).Fill(double.NegativeInfinity);
        for (var (again, passes) = (true, 0); again && passes < stops; passes++)
        {
            Work += all.Length;
            var index = 0;
            for (var stop = 1; stop < stops; stop++)
            {
                Reach(stop, gain[stop - 1], EmptyForwards);
                for (; index < all.Length && all[index].Alight == stop; index++)
                {
                    _ = carried[index] < all[index].Riders && Reach(stop, gain[all[index].Board] + all[index].Gain, index);
                }
            }

            again = false;
            for (var stop = stops - 1; stop > 1; stop--)
            {
                again |= empty[stop - 1] > 0 && Reach(stop - 1, gain[stop], EmptyBackwards);
                for (; index > 0 && all[index - 1].Alight == stop; index--)
                {
                    ref readonly var rider = ref all[index - 1];
                    again |= carried[index - 1] > 0 && rider.Board > 0 && Reach(rider.Board, gain[stop] - rider.Gain, index - 1);
                }
            }
        }
    }

    private bool Reach(int stop, double total, int by)
    {
        if (total <= gain[stop] + Noise)
        {
            return false;
        }

        (gain[stop], reachedBy[stop]) = (total, by);
        return true;
    }

    /// <summary>Walks the path back, and gives the most of these seats that can take it.</summary>
    private int Follow(int count, bool apply)
    {
        var change = apply ? count : 0;
        for (var stop = stops - 1; stop > 0;)
        {
            switch (reachedBy[stop])
            {
                case EmptyForwards:
                    empty[--stop] += change;
                    break;
                case EmptyBackwards:
                    count = Math.Min(count, empty[stop]);
                    empty[stop++] -= change;
                    break;
                case var index when candidates[index].Alight == stop:
                    (count, stop) = (Math.Min(count, candidates[index].Riders - carried[index]), candidates[index].Board);
                    carried[index] += change;
                    break;
                case var index:
                    (count, stop) = (Math.Min(count, carried[index]), candidates[index].Alight);
                    carried[index] -= change;
                    break;
            }
        }

        return count;
    }
}
