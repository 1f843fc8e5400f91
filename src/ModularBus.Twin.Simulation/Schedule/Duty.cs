namespace ModularBus.Twin.Simulation;

/// <summary>The buses that one module of the plan is to join, and the module that is doing that duty today.</summary>
/// <param name="trips">In order of time.</param>
/// <param name="outages">When the planned module is out of service, in order of start.</param>
/// <param name="fleet">The index of the fleet that it belongs to: its slot's where slots are independent, and else 0.</param>
internal sealed class Duty(int plannedModule, Trip[] trips, (int Start, int End)[] outages, int fleet)
{
    private int next;

    /// <summary>The number of the planned module, or of the standby that took over.</summary>
    public int Module { get; set; }

    public int Fleet => fleet;

    public void Reset() => (Module, next) = (plannedModule, 0);

    /// <summary>Moves on to the next bus; null when the duty is done.</summary>
    public Trip? NextTrip() => next < trips.Length ? trips[next++] : null;

    /// <summary>The first time from this one at which its module is in service.</summary>
    public int InServiceFrom(int seconds)
    {
        foreach (var (start, end) in Module == plannedModule ? outages : [])
        {
            seconds = start <= seconds && seconds < end ? end : seconds;
        }

        return seconds;
    }
}
