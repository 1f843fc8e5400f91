using System.Runtime.CompilerServices;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>The way from one place to another.</summary>
/// <param name="Seconds">The dwell before leaving and the padded drive, with no hourly factor; 0 within one place.</param>
internal readonly record struct Gap(int Seconds, float Km);

/// <summary>
/// The stations that a whole day may call at, numbered from 1, and the ways between them. Place 0 stands for whichever depot is
/// quickest to come from or to reach.
/// </summary>
internal sealed class Places
{
    public const int AnyDepot = 0;

    private static readonly Gap NoWay = new(DutyLimits.Never, 0);

    private readonly Network network;
    private readonly int[] placeOf;
    private readonly int[] depotBefore;
    private readonly int[] depotAfter;
    private readonly TrafficClock? hourly;

    public Places(Scenario scenario, TrafficClock traffic, IReadOnlyList<int> depots, IEnumerable<int> stations, ParallelOptions parallel)
    {
        Stations = [-1, .. depots.Union(stations)];
        (network, placeOf) = (scenario.Network, new int[scenario.Network.Stations.Count]);
        for (var place = 1; place < Stations.Length; place++)
        {
            placeOf[Stations[place]] = place;
        }

        (Depots, hourly) = ([.. depots.Select(Of)], traffic.IsSteady ? null : traffic);
        DwellSeconds = scenario.Operations.DwellSecondsPerStop;
        int Padded(int seconds) => (int)Math.Ceiling((seconds * (1 + scenario.Planning.PaddingShare)) - 1e-6);
        From = [.. Stations.Select(_ => new Gap[Stations.Length])];
        Parallel.For(1, Stations.Length, parallel, from =>
        {
            for (var to = 1; to < Stations.Length; to++)
            {
                From[from][to] = from == to ? default
                    : Way.Between(scenario.Network, Stations[from], Stations[to]) is { } way
                    ? new(Math.Min(DwellSeconds + Padded(way.Seconds), NoWay.Seconds), (float)way.Km)
                    : NoWay;
            }
        });
        depotBefore = [.. Stations.Select((_, place) => Depots.MinBy(depot => From[depot][place].Seconds))];
        depotAfter = [.. Stations.Select((_, place) => Depots.MinBy(depot => From[place][depot].Seconds))];
        for (var place = 1; place < Stations.Length; place++)
        {
            From[AnyDepot][place] = WithDwell(From[DepotBefore(place)][place]);
            From[place][AnyDepot] = WithDwell(From[place][DepotAfter(place)]);
        }

        To = [.. Enumerable.Range(0, Stations.Length).Select(to => Array.ConvertAll(From, row => row[to]))];
    }

    /// <summary>The station of each place.</summary>
    public int[] Stations { get; }

    public int[] Depots { get; }

    public int DwellSeconds { get; }

    /// <summary>Indexed by start and then end.</summary>
    public Gap[][] From { get; }

    /// <summary>Indexed by end and then start, so that the ways to one place lie together in memory.</summary>
    public Gap[][] To { get; }

    /// <summary>Whether a way takes as long at any time of day.</summary>
    public bool IsSteady => hourly is null;

    public int Of(int station) => placeOf[station];

    public int DepotBefore(int place) => depotBefore[place];

    public int DepotAfter(int place) => depotAfter[place];

    /// <summary>Lists the links of the fastest path between two places, last first. Every station must be a place.</summary>
    public void ListLinks(int from, int to, List<(int From, int To)> links)
    {
        links.Clear();
        var paths = network.FastestFrom(Stations[from == AnyDepot ? depotBefore[to] : from]);
        for (var link = paths.LastLinkTo(Stations[to == AnyDepot ? depotAfter[from] : to]); link is not null; link = paths.LastLinkTo(link.From))
        {
            links.Add((placeOf[link.From], placeOf[link.To]));
        }
    }

    /// <summary>When a module that is ready at this time has covered a gap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Arrival(int readySeconds, int gapSeconds) => hourly is null || gapSeconds == 0
        ? readySeconds + gapSeconds
        : hourly.Arrival(readySeconds + DwellSeconds, gapSeconds - DwellSeconds);

    /// <summary>When a module must be ready, to have covered a gap by this time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Departure(int arriveSeconds, int gapSeconds) => hourly is null || gapSeconds == 0
        ? arriveSeconds - gapSeconds
        : hourly.Departure(arriveSeconds, gapSeconds - DwellSeconds) - DwellSeconds;

    private Gap WithDwell(Gap gap) => gap.Seconds == 0 ? new(DwellSeconds, 0) : gap;
}
