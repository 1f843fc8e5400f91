namespace ModularBus.Twin.Core;

/// <summary>Coupled modules that run one route in one slot.</summary>
/// <param name="Number">From 1 to <c>fleet.buses</c>, and unique within the slot.</param>
/// <param name="Modules">How many modules are coupled.</param>
/// <param name="Stops">Every station passed, in order.</param>
public sealed record Bus(int Number, int Modules, IReadOnlyList<Stop> Stops)
{
    /// <summary>Which modules are coupled, each numbered from 1 to <c>fleet.modules</c>.</summary>
    public IReadOnlyList<int> ModuleIds { get; init; } = [];

    /// <summary>The place of a station among the stops, or -1.</summary>
    public int IndexOf(int station)
    {
        for (var index = 0; index < Stops.Count; index++)
        {
            if (Stops[index].Station == station)
            {
                return index;
            }
        }

        return -1;
    }

    /// <summary>The links between the stops of a bus that has passed the plan check.</summary>
    public IReadOnlyList<Link> LinksOn(Network network) =>
        [.. Stops.Zip(Stops.Skip(1), (from, to) => network.FindLink(from.Station, to.Station)!)];
}

/// <summary>A timetabled call at a station, in seconds since the start of the service day.</summary>
public readonly record struct Stop(int Station, int ArriveSeconds, int DepartSeconds);
