using System.Diagnostics;

namespace ModularBus.Twin.Service;

/// <summary>
/// A clock that stands at an instant until it is set to run at a multiple of real time. It never runs backward.
/// </summary>
internal sealed class SimulatedClock(Instant start) : IClock
{
    public const double MostSpeed = 100_000;

    private readonly Lock turn = new();
    private Instant anchor = start;
    private long anchoredAt = Stopwatch.GetTimestamp();

    /// <summary>Simulated seconds for each real one. At 0 the clock stands.</summary>
    public double Speed { get; private set; }

    public Instant GetCurrentInstant()
    {
        lock (turn)
        {
            return anchor + Duration.FromSeconds(Stopwatch.GetElapsedTime(anchoredAt).TotalSeconds * Speed);
        }
    }

    /// <summary>Moves on to an instant, unless that has passed, and runs on from there.</summary>
    public void Set(Instant? now, double? newSpeed)
    {
        lock (turn)
        {
            var timestamp = Stopwatch.GetTimestamp();
            anchor = Instant.Max(GetCurrentInstant(), now ?? Instant.MinValue);
            (anchoredAt, Speed) = (timestamp, newSpeed ?? Speed);
        }
    }
}
