namespace ModularBus.Twin.Simulation;

/// <summary>One module, and how far it has come through its duty.</summary>
/// <param name="duty">The buses that it is planned to join, in order.</param>
/// <param name="outages">When it is out of service, in order of start.</param>
internal sealed class Module(int number, Trip[] duty, (int Start, int End)[] outages)
{
    public int Number => number;

    public Trip[] Duty => duty;

    /// <summary>The place in its duty of the next bus to join.</summary>
    public int Next { get; set; }

    /// <summary>The first time from this one at which it is in service.</summary>
    public int InServiceFrom(int seconds)
    {
        foreach (var (start, end) in outages)
        {
            seconds = start <= seconds && seconds < end ? end : seconds;
        }

        return seconds;
    }
}
