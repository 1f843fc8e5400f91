namespace ModularBus.Twin.App;

/// <summary>
/// How much of some work is done, and the time left. A terminal gets one line that is redrawn; a log gets a new line every
/// few seconds. Report the count done so far, from any thread.
/// </summary>
internal sealed class ProgressLine : IProgress<int>, IDisposable
{
    private readonly Lock gate = new();
    private readonly TextWriter error;
    private readonly string doing;
    private readonly long total;
    private readonly bool redraws;
    private readonly TimeProvider time;
    private readonly long started;
    private readonly List<(int Done, TimeSpan At)> doublings = [(0, TimeSpan.Zero)];
    private TimeSpan shownAt;
    private int shownWidth;
    private int done;

    public ProgressLine(TextWriter error, string doing, long total, bool redraws, TimeProvider time)
    {
        (this.error, this.doing, this.total, this.redraws, this.time) = (error, doing, total, redraws, time);
        started = time.GetTimestamp();
        if (redraws)
        {
            Show("", isLast: false);
        }
    }

    public void Report(int value)
    {
        lock (gate)
        {
            done = Math.Max(done, value);
            var elapsed = time.GetElapsedTime(started);
            if (done > 2L * doublings[^1].Done)
            {
                doublings.Add((done, elapsed));
            }

            if (done > 0 && done < total
                && (elapsed - shownAt).TotalSeconds >= (redraws ? 0.1 : shownAt == TimeSpan.Zero ? 1 : 5))
            {
                shownAt = elapsed;
                Show($", about {Spell(TimeLeft(elapsed))} left", isLast: false);
            }
        }
    }

    /// <summary>Writes a line of its own, in place of the one that is being redrawn.</summary>
    public void Interject(string line)
    {
        lock (gate)
        {
            error.WriteLine(redraws && shownWidth > 0 ? $"\r{line.PadRight(shownWidth)}" : line);
            shownWidth = 0;
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            Show($" in {Spell(time.GetElapsedTime(started))}", isLast: true);
        }
    }

    // The first pieces of work also pay for starting up, so the pace is taken from later ones once there are enough.
    private TimeSpan TimeLeft(TimeSpan elapsed)
    {
        var since = doublings.FindLast(mark => mark.Done <= done / 4 && mark.At <= elapsed * 0.75);
        return (elapsed - since.At) * (total - done) / (done - since.Done);
    }

    private static string Spell(TimeSpan span) => span.TotalSeconds switch
    {
        < 10 => $"{span.TotalSeconds:0.0} s",
        < 120 => $"{span.TotalSeconds:0} s",
        < 7200 => $"{span.TotalMinutes:0} min",
        _ => $"{span.TotalHours:0.0} h",
    };

    private void Show(string ending, bool isLast)
    {
        var line = $"{doing}: {done:N0} of {total:N0}{ending}";
        error.Write(redraws ? $"\r{line.PadRight(shownWidth)}" : line);
        shownWidth = isLast ? 0 : line.Length;
        if (isLast || !redraws)
        {
            error.WriteLine();
        }
    }
}
