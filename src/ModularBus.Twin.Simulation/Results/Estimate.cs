namespace ModularBus.Twin.Simulation;

/// <summary>
/// The mean of independent values, with its 95% interval by Student's t. A single value gives an interval of no width.
/// </summary>
/// <param name="Sd">The standard deviation of the values, not of their mean.</param>
public readonly record struct Estimate(double Mean, double Low, double High, double Sd)
{
    /// <summary>The estimate from at least one value, such as the paired differences of two plans.</summary>
    public static Estimate Of(IEnumerable<double> values)
    {
        var moments = new Moments(1);
        foreach (var value in values)
        {
            moments.Add([value]);
        }

        return moments.Count > 0
            ? moments[0]
            : throw new ArgumentException("There is no value to estimate from.", nameof(values));
    }

    internal static Estimate From(int count, double mean, double squaredDeviations)
    {
        if (count < 2)
        {
            return new Estimate(mean, mean, mean, 0);
        }

        var sd = Math.Sqrt(squaredDeviations / (count - 1));
        var margin = StudentQuantile(count - 1) * sd / Math.Sqrt(count);
        return new Estimate(mean, mean - margin, mean + margin, sd);
    }

    // The 97.5% point. From five degrees of freedom, Fisher's expansion about the normal is right to three decimals.
    private static double StudentQuantile(double freedom) => freedom switch
    {
        1 => 12.706205,
        2 => 4.302653,
        3 => 3.182446,
        4 => 2.776445,
        _ => 1.959964 + ((2.372271 + ((2.822499 + ((2.555850 + (1.589534 / freedom)) / freedom)) / freedom)) / freedom),
    };
}
