namespace ModularBus.Twin.Planning;

/// <summary>
/// Foresees that a step cannot end within the time limit, while there is still time to hurry it. A limit that would have been
/// enough must change nothing, so it takes the best speed seen, and asks that the work left need twice the time left.
/// </summary>
internal sealed class Overrun
{
    // Code runs several times slower until it has been compiled in full.
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(0.25);

    private readonly Lock gate = new();
    private readonly Budget budget;
    private readonly double lapShare;
    private (double Share, double Done) lapStart;
    private double bestSpeed;
    private int laps;
    private double doneByAll;

    public Overrun(Budget budget)
    {
        (this.budget, lapStart) = (budget, (budget.ShareUsed, 0));
        var left = Math.Max(0, 1 - lapStart.Share);
        lapShare = Math.Clamp(budget.ShareOf(WarmUp), 0.1 * left, 0.3 * left);
    }

    /// <summary>As <see cref="MustHurry"/>, for a step whose threads each report what more they have done.</summary>
    public bool MustHurryAfter(double more, double total)
    {
        lock (gate)
        {
            return MustHurry(doneByAll += more, total);
        }
    }

    /// <summary>Whether the plan is cut short, by this step or another.</summary>
    /// <exception cref="OperationCanceledException">Planning was cancelled.</exception>
    public bool MustHurry(double done, double total)
    {
        var share = budget.ShareUsed;
        if (share > lapStart.Share + lapShare)
        {
            bestSpeed = Math.Max(bestSpeed, (done - lapStart.Done) / (share - lapStart.Share));
            (lapStart, laps) = ((share, done), laps + 1);
        }

        // The first lap alone may have been very slow.
        var margin = laps == 1 ? 20 : 2;
        if (budget.IsPast(1) || (laps > 0 && total - done > margin * bestSpeed * (1 - share)))
        {
            budget.NoteCutShort();
        }

        return budget.CutShort;
    }
}
