namespace ModularBus.Twin.Studies;

/// <summary>How many offers of one incentive were answered, and how many of them were accepted.</summary>
public readonly record struct AnswerCount(double Incentive, long Offered, long Accepted)
{
    /// <summary>The minutes that these transfers add. An estimate weighs them as its prior does.</summary>
    public int ExtraMinutes { get; init; }

    public long Declined => Offered - Accepted;

    public double Share => (double)Accepted / Offered;

    /// <summary>One count for each incentive that was offered, from the lowest.</summary>
    public static IReadOnlyList<AnswerCount> ByLevel(IEnumerable<AnswerCount> counts) =>
    [
        .. counts.Where(count => count.Offered > 0)
            .AggregateBy(count => count.Incentive, default(AnswerCount), (sum, count) => count.Plus(sum))
            .Select(level => level.Value)
            .OrderBy(level => level.Incentive),
    ];

    /// <summary>The count of a single answer.</summary>
    public static AnswerCount One(double incentive, bool accepted) => new(incentive, 1, accepted ? 1 : 0);

    /// <summary>Wilson's 95% interval of the share that accepts, which holds even where all or none did.</summary>
    public (double Low, double High) ShareInterval()
    {
        const double Z = ChoiceEstimate.Z95;
        var centre = (Accepted + (Z * Z / 2)) / (Offered + (Z * Z));
        var margin = Z * Math.Sqrt((Share * Declined) + (Z * Z / 4)) / (Offered + (Z * Z));
        return (Math.Max(0, centre - margin), Math.Min(1, centre + margin));
    }

    /// <summary>One count for each incentive and number of extra minutes.</summary>
    internal static IReadOnlyList<AnswerCount> ByTerms(IEnumerable<AnswerCount> counts) =>
    [
        .. counts.GroupBy(count => count.ExtraMinutes)
            .SelectMany(ByLevel, (alike, level) => level with { ExtraMinutes = alike.Key }),
    ];

    private AnswerCount Plus(AnswerCount other) => new(Incentive, Offered + other.Offered, Accepted + other.Accepted);
}
