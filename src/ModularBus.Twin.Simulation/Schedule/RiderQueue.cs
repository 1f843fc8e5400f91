namespace ModularBus.Twin.Simulation;

/// <summary>
/// Riders in the order they came. They are linked through <see cref="Rider.Next"/>, as a rider is in one queue at most. A day
/// is bound by memory traffic, and this spares it two objects for each queue.
/// </summary>
internal struct RiderQueue
{
    private Rider? first;
    private Rider? last;

    public int Count { get; private set; }

    public void Add(Rider rider)
    {
        if (Count++ == 0)
        {
            first = rider;
        }
        else
        {
            last!.Next = rider;
        }

        last = rider;
    }

    /// <summary>Empties the queue and gives its riders, each of whom may at once join any queue.</summary>
    public Drained Drain()
    {
        var riders = new Drained(first, Count);
        Count = 0;
        return riders;
    }

    internal struct Drained(Rider? next, int left)
    {
        public Rider Current { get; private set; } = null!;

        public readonly Drained GetEnumerator() => this;

        public bool MoveNext()
        {
            if (left-- == 0)
            {
                return false;
            }

            (Current, next) = (next!, next!.Next);
            return true;
        }
    }
}
