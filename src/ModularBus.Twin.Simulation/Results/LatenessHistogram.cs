namespace ModularBus.Twin.Simulation;

/// <summary>How late one day's delivered riders were, in tenths of a minute up to a day.</summary>
internal sealed class LatenessHistogram
{
    private const int BinSeconds = 6;

    private readonly int[] bins = new int[(24 * 3600 / BinSeconds) + 1];
    private int riders;
    private int lastBin;

    public void Clear()
    {
        Array.Clear(bins, 0, lastBin + 1);
        (riders, lastBin) = (0, 0);
    }

    public void Add(int lateSeconds, int count)
    {
        var bin = Math.Min((lateSeconds + BinSeconds - 1) / BinSeconds, bins.Length - 1);
        bins[bin] += count;
        riders += count;
        lastBin = Math.Max(lastBin, bin);
    }

    public double Percentile95Minutes()
    {
        var bin = 0;
        for (long within = bins[0]; within * 20 < riders * 19L; within += bins[bin])
        {
            bin++;
        }

        return bin * BinSeconds / 60.0;
    }
}
