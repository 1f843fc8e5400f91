namespace ModularBus.Twin.Core;

/// <summary>The links that a module follows from one stop to the next.</summary>
/// <param name="Minutes">The running time before any hourly traffic factor.</param>
internal readonly record struct Way(int From, int To, double Km, double Minutes, Link? Only)
{
    /// <summary>The running time in the whole seconds of a timetable. Every move takes at least one.</summary>
    public int Seconds => Math.Max(1, RunningTimes.WholeSeconds(Minutes));

    public static Way Along(Link link) => new(link.From, link.To, link.Km, link.Minutes, link);

    /// <summary>
    /// The fastest path between two different stations; null where there is none. A link between them is kept where a path
    /// beats it by no more than rounding can, which is a second for each link.
    /// </summary>
    public static Way? Between(Network network, int from, int to)
    {
        var paths = network.FastestFrom(from);
        if (paths.MinutesTo(to) is not { } minutes)
        {
            return null;
        }

        return network.FindLink(from, to) is { } link && (link.Minutes - minutes) * 60 <= paths.LinksTo(to).Count
            ? Along(link)
            : new Way(from, to, paths.KmTo(to)!.Value, minutes, null);
    }

    public IReadOnlyList<Link> LinksOn(Network network) => Only is null ? network.FastestFrom(From).LinksTo(To) : [Only];
}
