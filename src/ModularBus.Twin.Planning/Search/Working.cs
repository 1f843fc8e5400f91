namespace ModularBus.Twin.Planning;

/// <summary>What one bus does in the search: its route, size and times.</summary>
/// <param name="Delays">The seconds behind the route's undelayed times, by link; null for none.</param>
internal sealed record Working(Route Route, int Modules, int[]? Delays)
{
    public int Arrive(int stop) => Route.Calls[stop].ArriveSeconds + (Delays?[Math.Max(0, stop - 1)] ?? 0);

    public int Depart(int stop) => Route.Calls[stop].DepartSeconds + (Delays?[Math.Min(stop, Delays.Length - 1)] ?? 0);
}
