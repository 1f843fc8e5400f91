using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>One link, with its incidents and its latest draw of traffic.</summary>
internal sealed class Road(Link link, int index)
{
    public Link Link => link;

    public int Index => index;

    /// <summary>In order of start.</summary>
    public List<(int Start, int End)> Closures { get; } = [];

    public List<(int Start, int End, double Factor)> Slowdowns { get; } = [];

    /// <summary>The quarter of an hour for which <see cref="Traffic"/> was drawn, or -1.</summary>
    public int Quarter { get; set; }

    public double Traffic { get; set; }

    /// <summary>The first time from this one at which a bus may enter.</summary>
    public int OpenFrom(int seconds)
    {
        foreach (var (start, end) in Closures)
        {
            seconds = start <= seconds && seconds < end ? end : seconds;
        }

        return seconds;
    }

    public double SlowdownAt(int seconds)
    {
        var slowdown = 1.0;
        foreach (var (start, end, factor) in Slowdowns)
        {
            slowdown = start <= seconds && seconds < end ? Math.Max(slowdown, factor) : slowdown;
        }

        return slowdown;
    }
}
