namespace ModularBus.Twin.Planning;

/// <summary>How far one chain is through its round: by its work and, once it must hurry, by the clock.</summary>
/// <param name="mustHurry">Takes the share of its work that it has done since it last asked.</param>
/// <param name="turns">The chains that must follow each other on its thread in this round and later ones, itself among them.</param>
internal sealed class CoolingSchedule(Budget budget, Func<double, bool> mustHurry, double untilShare, int turns)
{
    private const double WarmShare = 0.88;
    private const double Cold = 0.25;

    private double reported;
    private (double Share, double Progress, double Length)? hurry;

    /// <summary>
    /// As a share of the first. Routes take their shape while it is still warm, so most of the work goes there. A short quench
    /// then settles the seats.
    /// </summary>
    public static double Temperature(double progress) =>
        Math.Pow(Cold, Math.Min(1, progress / WarmShare)) * Math.Pow(0.05, Math.Max(0, progress - WarmShare) / (1 - WarmShare));

    /// <summary>From 0 to 1, at which the chain ends.</summary>
    /// <param name="byWork">The share of its work that is done.</param>
    public double Progress(double byWork)
    {
        (var more, reported) = (byWork - reported, byWork);
        if (!mustHurry(more))
        {
            return byWork;
        }

        var now = budget.ShareUsed;
        var (since, from, length) = hurry ??= (now, byWork, Math.Max(untilShare - now, (1 - now) / 2) / turns);
        return length <= 0 ? 1 : Math.Max(byWork, from + ((1 - from) * (now - since) / length));
    }
}
