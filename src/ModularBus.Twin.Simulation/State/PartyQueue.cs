namespace ModularBus.Twin.Simulation;

/// <summary>
/// Parties in the order they came. They are linked through <see cref="Party.Next"/>, as a party is in one queue at most. A day
/// is bound by memory traffic, and this spares it two objects for each queue.
/// </summary>
internal struct PartyQueue
{
    private Party? first;
    private Party? last;

    public int Count { get; private set; }

    public void Add(Party party)
    {
        if (Count++ == 0)
        {
            first = party;
        }
        else
        {
            last!.Next = party;
        }

        last = party;
    }

    /// <summary>Empties the queue and gives its parties, each of which may at once join any queue.</summary>
    public Drained Drain()
    {
        var parties = new Drained(first, Count);
        Count = 0;
        return parties;
    }

    internal struct Drained(Party? next, int left)
    {
        public Party Current { get; private set; } = null!;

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
