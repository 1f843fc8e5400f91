namespace ModularBus.Twin.Planning;

/// <summary>A stop on a route that starts at time 0 and never holds.</summary>
/// <param name="RideCost">The cost of one rider's time from the start of the route.</param>
internal readonly record struct Call(int Station, int ArriveSeconds, int DepartSeconds, double RideCost);

/// <summary>A path that one bus may run.</summary>
internal sealed class Route(Call[] calls, double km, int spareSeconds)
{
    public Call[] Calls { get; } = calls;

    public double Km { get; } = km;

    /// <summary>The most that the bus may hold in all.</summary>
    public int SpareSeconds { get; } = spareSeconds;

    public int Start => Calls[0].Station;

    public int LinkCount => Calls.Length - 1;

    public double RideCost(int board, int alight) => Calls[alight].RideCost - Calls[board].RideCost;

    public bool HasStopsOf(Route? other) => other is not null && Calls.AsSpan().SequenceEqual(other.Calls);

    /// <summary>For each station of the network, its place on this route or -1.</summary>
    public int[] StopsByStation(int stationCount)
    {
        var stops = new int[stationCount];
        Array.Fill(stops, -1);
        for (var stop = 0; stop < Calls.Length; stop++)
        {
            stops[Calls[stop].Station] = stop;
        }

        return stops;
    }
}
