namespace ModularBus.Twin.Core;

/// <summary>
/// Turns standard normal values into the random factors on running times. The simulator plays it, and a record of real trips
/// is tested against it.
/// </summary>
internal sealed class TrafficNoise(TrafficSettings traffic)
{
    /// <summary>A link keeps its own factor for this long.</summary>
    public const int LinkSeconds = 900;

    /// <summary>All links keep their shared factor for this long.</summary>
    public const int SharedSeconds = 3600;

    private readonly double linkVariance = traffic.LinkSd * traffic.LinkSd;
    private readonly double linkSigma = Sigma(traffic.LinkSd * traffic.LinkSd);
    private readonly double sharedSigma = Sigma(traffic.SharedSd * traffic.SharedSd);

    /// <summary>
    /// The own factor of a link of these minutes. With <see cref="TrafficSettings.LinkSdMinutes"/> the variance of its running
    /// time grows in step with them, so a path varies as much however it is cut into links.
    /// </summary>
    public double Own(double minutes, RandomKey key) => linkSigma == 0 || minutes <= 0 ? 1 : Lognormal(
        traffic.LinkSdMinutes is { } usual ? Sigma(linkVariance * usual / minutes) : linkSigma, key.Normal());

    /// <summary>The factor of all links in one hour. The day and the hour each give half of its variance.</summary>
    public double Shared(double dayNormal, RandomKey hour) =>
        sharedSigma == 0 ? 1 : Lognormal(sharedSigma, (dayNormal + hour.Normal()) / Math.Sqrt(2));

    /// <summary>The sigma of a lognormal factor with a mean of 1 and this variance.</summary>
    public static double Sigma(double variance) => Math.Sqrt(Math.Log(1 + variance));

    private static double Lognormal(double sigma, double normal) => Math.Exp(sigma * (normal - (sigma / 2)));
}
