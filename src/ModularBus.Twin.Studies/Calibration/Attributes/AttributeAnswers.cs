namespace ModularBus.Twin.Studies;

/// <summary>Answers to offers that differ in several attributes, of which the incentive may be one.</summary>
/// <param name="Names">Of the attributes.</param>
internal sealed record AttributeAnswers(IReadOnlyList<string> Names, IReadOnlyList<AttributeAnswer> Rows)
{
    public const string Incentive = "incentive";
    public const string ExtraMinutes = "extraMinutes";

    public long Offered { get; } = Rows.Sum(row => row.Offered);

    public long Accepted { get; } = Rows.Sum(row => row.Accepted);

    /// <summary>The attribute's position, or -1.</summary>
    public int IndexOf(string name) => Names.ToList().FindIndex(each => each.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The mean of an attribute over all offers.</summary>
    public double Mean(int attribute) => Rows.Sum(row => row.Offered * row.Values[attribute]) / Offered;
}

/// <summary>The answers to some offers that are alike.</summary>
/// <param name="Rider">Who gave them, counted from 0; null where the table does not say.</param>
internal readonly record struct AttributeAnswer(double[] Values, long Offered, long Accepted, int? Rider);
