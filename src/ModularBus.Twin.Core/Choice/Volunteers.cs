namespace ModularBus.Twin.Core;

/// <summary>How many of a group on board volunteer to change bus, when each accepts independently.</summary>
public static class Volunteers
{
    private const double Rounding = 1e-9;

    /// <summary>
    /// The most transfers that may be planned from a group: r ≤ P̂·n (12) and, where a confidence is asked for, no more
    /// than volunteer with that probability.
    /// </summary>
    public static int Plannable(int riders, double willingness, double? confidence)
    {
        var transfers = (int)((willingness * riders) + Rounding);
        while (transfers > 0 && confidence is { } needed && ChanceOfAtLeast(transfers, riders, willingness) < needed - Rounding)
        {
            transfers--;
        }

        return transfers;
    }

    /// <summary>The chance that Binomial(riders, willingness) reaches <paramref name="wanted"/>.</summary>
    public static double ChanceOfAtLeast(int wanted, int riders, double willingness) =>
        Math.Min(1, Chances(riders, willingness).Skip(wanted).Sum());

    /// <summary>The mean of min(wanted, Binomial(riders, willingness)).</summary>
    public static double MeanUpTo(int wanted, int riders, double willingness) =>
        Chances(riders, willingness).Select((chance, accepting) => chance * Math.Min(wanted, accepting)).Sum();

    // In logarithms, so that a large group does not underflow.
    private static IEnumerable<double> Chances(int riders, double willingness)
    {
        var logWays = 0.0;
        for (var accepting = 0; accepting <= riders; accepting++)
        {
            var refusing = riders - accepting;
            yield return Math.Exp(
                logWays
                + (accepting == 0 ? 0 : accepting * Math.Log(willingness))
                + (refusing == 0 ? 0 : refusing * Math.Log(1 - willingness)));
            logWays += Math.Log((double)refusing / (accepting + 1));
        }
    }
}
