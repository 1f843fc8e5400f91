namespace ModularBus.Twin.Planning;

/// <summary>A ride on one bus between two places on its route.</summary>
internal readonly record struct Hop(int Bus, int Board, int Alight);

/// <summary>A change between two buses, each with the place of the station on its route.</summary>
internal readonly record struct Interchange(int Feeder, int Alight, int Onward, int Board)
{
    /// <summary>The seconds from the feeder's arrival to the onward departure, where neither bus is delayed.</summary>
    public int UndelayedGap(Route?[] routes) =>
        routes[Onward]!.Calls[Board].DepartSeconds - routes[Feeder]!.Calls[Alight].ArriveSeconds;
}

/// <summary>One way for the riders of a group to travel on given routes.</summary>
internal sealed record Pathway(int Group, Hop[] Hops)
{
    public IEnumerable<Interchange> Interchanges =>
        Hops.Zip(Hops.Skip(1), (feeder, onward) => new Interchange(feeder.Bus, feeder.Alight, onward.Bus, onward.Board));

    public IEnumerable<(int Bus, int Link)> Links =>
        Hops.SelectMany(hop => Enumerable.Range(hop.Board, hop.Alight - hop.Board), (hop, link) => (hop.Bus, link));

    /// <summary>Whether it is on one bus at one stop twice.</summary>
    public bool Loops => Hops.Index().Any(later => Hops.Take(later.Index)
        .Any(hop => hop.Bus == later.Item.Bus && hop.Board <= later.Item.Alight && later.Item.Board <= hop.Alight));

    /// <summary>Whether its riders are on a bus as that reaches one of its stops.</summary>
    public bool ArrivesAt(int bus, int stop) => Hops.Any(hop => hop.Bus == bus && hop.Board < stop && stop <= hop.Alight);

    public double RideCost(Route?[] routes) => Hops.Sum(hop => routes[hop.Bus]!.RideCost(hop.Board, hop.Alight));

    public bool Equals(Pathway? other) => other is not null && Group == other.Group && Hops.AsSpan().SequenceEqual(other.Hops);

    public override int GetHashCode() => HashCode.Combine(Group, Hops[0], Hops[^1]);
}

/// <summary>Seats held for riders along a pathway.</summary>
internal readonly record struct Seats(Pathway Pathway, int Riders);
