using System.Runtime.InteropServices;

namespace ModularBus.Twin.Planning;

/// <summary>Riders who could ride one bus between two of its stops.</summary>
/// <param name="Gain">For each one carried.</param>
internal readonly record struct Candidate(int Group, int Board, int Alight, int Riders, double Gain);

/// <summary>
/// The most gainful riders for one bus. Each seat is a unit of flow along the route that carries a rider or stays empty, so
/// successive longest paths find the optimum for every number of seats in turn. A native flow solver would take longer to call.
/// </summary>
internal sealed class SeatLoading(int mostStops, List<Candidate> candidates)
{
    private const double Noise = 1e-10;
    private const int EmptyForwards = -1;
    private const int EmptyBackwards = -2;

    private readonly int[] empty = new int[mostStops];
    private readonly double[] gain = new double[mostStops];
    private readonly int[] reachedBy = new int[mostStops];
    private int[] carried = [];
    private int stops;
    private int seats;

    public double Gain { get; private set; }

    /// <summary>Riders by candidate.</summary>
    public ReadOnlySpan<int> Carried => carried.AsSpan(0, candidates.Count);

    /// <summary>The candidates looked at so far, as a measure of work.</summary>
    public long Work { get; private set; }

    public int EmptyOn(int link) => empty[link];

    /// <summary>Begins again with no seats, for the candidates as they now are.</summary>
    public void Reset(int stopCount)
    {
        (stops, seats, Gain) = (stopCount, 0, 0);
        carried = carried.Length < candidates.Count ? new int[2 * candidates.Count] : carried;
        carried.AsSpan(0, candidates.Count).Clear();
        empty.AsSpan(0, stops).Clear();
    }

    /// <summary>Adds seats, up to this many in all.</summary>
    public void GrowTo(int seatCount)
    {
        while (seats < seatCount)
        {
            FindBestSeat();
            var added = Follow(seatCount - seats, apply: false);
            Follow(added, apply: true);
            (seats, Gain) = (seats + added, Gain + (added * gain[stops - 1]));
        }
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
