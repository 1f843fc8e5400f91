using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Globalization;

namespace ModularBus.Twin.Core;

/// <summary>The <c>costs</c> section of a scenario. The defaults are the paper's.</summary>
public sealed record CostSettings
{
    [Description("The value of one rider's hour on links.")]
    [Range(0.0, 1e6)]
    public double RidingPerHour { get; init; } = 3.7;

    [Description("The cost of one rider who is not delivered.")]
    [Range(0.0, 1e6)]
    public double UnservedRider { get; init; } = 6;

    [Description("How much each part counts in the system cost.")]
    public CostWeights Weights { get; init; } = new();

    [Description("What reports write beside amounts of money, such as EUR or £. Nothing is converted.")]
    public string? Currency { get; init; }

    /// <summary>Weighs quantities into the system cost (18).</summary>
    /// <param name="runningCost">Each bus's km times its cost per km, added up.</param>
    public CostParts Weigh(double runningCost, double incentivesPaid, double ridingMinutes, double unservedRiders) => new(
        Weights.Operator * runningCost,
        Weights.Operator * incentivesPaid,
        Weights.Riding * RidingPerHour * ridingMinutes / 60,
        Weights.Unserved * UnservedRider * unservedRiders);

    /// <summary>An amount with its currency: a sign such as £ comes before it, and a code after.</summary>
    /// <param name="beside">A larger amount whose decimals it shares.</param>
    internal string Money(double amount, bool signed = false, double beside = 0)
    {
        if (!double.IsFinite(amount))
        {
            return "–";
        }

        var digits = Math.Abs(amount).ToString(Math.Max(beside, Math.Abs(amount)) < 1000 ? "N2" : "N0", CultureInfo.InvariantCulture);
        return (digits is "0.00" or "0" ? "" : amount < 0 ? "−" : signed ? "+" : "") + Currency?.Trim() switch
        {
            null or "" => digits,
            [.., var last] sign when char.GetUnicodeCategory(last) == UnicodeCategory.CurrencySymbol => sign + digits,
            var code => $"{digits} {code}",
        };
    }
}

/// <summary>The weights of the system cost (18).</summary>
public sealed record CostWeights
{
    [Description("The weight of running costs and incentives paid.")]
    [Range(0.0, 1e3)]
    public double Operator { get; init; } = 0.4;

    [Description("The weight of riders' time on links.")]
    [Range(0.0, 1e3)]
    public double Riding { get; init; } = 0.4;

    [Description("The weight of riders who are not delivered.")]
    [Range(0.0, 1e3)]
    public double Unserved { get; init; } = 0.2;
}
