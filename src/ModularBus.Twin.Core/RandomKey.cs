namespace ModularBus.Twin.Core;

/// <summary>
/// Keyed randomness. A value is a pure function of the seed and of the parts added to the key, so it depends on neither
/// the order of events nor the number of threads. A key gives one value: add a part for each further value.
/// </summary>
public readonly record struct RandomKey
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private RandomKey(ulong bits) => Bits = bits;

    /// <summary>64 uniformly distributed bits.</summary>
    public ulong Bits { get; }

    /// <summary>For a further run. Forty bits: too many to repeat by chance, and few enough for a spreadsheet.</summary>
    internal long Seed => (long)(Bits >> 24);

    /// <summary>The root of all values drawn for one purpose, such as "planner draws".</summary>
    public static RandomKey For(long seed, string purpose) => default(RandomKey).With(seed).With(purpose);

    public RandomKey With(long part) => new(Mix(Bits + (GoldenGamma * ((ulong)part + 1))));

    public RandomKey With(string part)
    {
        var key = With(part.Length);
        foreach (var character in part)
        {
            key = key.With(character);
        }

        return key;
    }

    /// <summary>Uniform, strictly between 0 and 1.</summary>
    public double Uniform() => ((Bits >> 12) + 0.5) / (1L << 52);

    /// <summary>Standard Gumbel: location 0, scale 1.</summary>
    public double Gumbel() => -Math.Log(-Math.Log(Uniform()));

    /// <summary>Standard normal, by the Box-Muller transform.</summary>
    public double Normal() => Math.Sqrt(-2 * Math.Log(Uniform())) * double.CosPi(2 * With(-2).Uniform());

    // The output function of SplitMix64.
    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
