using System.Diagnostics;

namespace ModularBus.Twin.Planning;

/// <summary>
/// How far a search has come, from 0 to 1. That is the share of its work done, so equal seeds give equal plans. Only once it is
/// plain that the work will not fit its time does the clock take over, so that the search still cools before it must stop.
/// </summary>
internal sealed class Pace(double work, TimeSpan? time, Action<double> advanced, CancellationToken cancellation)
{
    // A search starts slowly, while its code is compiled, and may lag by this much and still finish.
    private const double HeadStart = 0.1;
    private const double Lag = 1.15;

    private readonly long started = Stopwatch.GetTimestamp();
    private (double Progress, double Time)? takeover;
    private double done;

    public double Progress { get; private set; }

    public double Work => work;

    /// <summary>Whether the clock or an interruption has changed what the search did.</summary>
    public bool CutShort { get; private set; }

    private double TimeUsed => time is { } limit ? Stopwatch.GetElapsedTime(started).Ticks / Math.Max(1.0, limit.Ticks) : 0;

    /// <summary>Safe to call from any thread.</summary>
    public bool MustStop()
    {
        var must = TimeUsed >= 1 || cancellation.IsCancellationRequested;
        if (must)
        {
            CutShort = true;
        }

        return must;
    }

    public void Add(double moreWork)
    {
        var (before, used) = (Progress, TimeUsed);
        done += moreWork;
        if (takeover is null && used > HeadStart + (Lag * done / work))
        {
            (takeover, CutShort) = ((Progress, used), true);
        }

        Progress = takeover is null && done >= work ? 1
            : MustStop() ? 1
            : takeover is var (progress, since) ? progress + ((1 - progress) * (used - since) / (1 - since))
            : done / work;
        advanced(Progress - before);
    }
}
