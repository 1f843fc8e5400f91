namespace ModularBus.Twin.Studies;

/// <summary>A share of independent trials, with Wilson's 95% interval, which holds near 0 and 1 too.</summary>
public readonly record struct Proportion(double Mean, double Low, double High)
{
    private const double Z = 1.959964;

    /// <summary>Without trials, the share is not a number.</summary>
    public static Proportion Of(double successes, double trials)
    {
        var (share, pull) = (Math.Clamp(successes / trials, 0, 1), Z * Z / trials);
        var centre = (share + (pull / 2)) / (1 + pull);
        var margin = Math.Sqrt((pull * share * (1 - share)) + (pull * pull / 4)) / (1 + pull);
        return new Proportion(share, Math.Max(0, centre - margin), Math.Min(1, centre + margin));
    }
}
