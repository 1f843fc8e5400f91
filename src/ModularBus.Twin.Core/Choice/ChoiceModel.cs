using System.Text.Json.Serialization;

namespace ModularBus.Twin.Core;

/// <summary>
/// How riders answer the offer of a transfer: one accepts when constant + perIncentive × incentive + ξ₁ > ξ₂, with
/// standard Gumbel errors ξ. With a spread, each rider's own constant and response are independent normal values.
/// </summary>
public sealed record ChoiceModel(double Constant, double PerIncentive, double ConstantSd = 0, double PerIncentiveSd = 0)
{
    private const double WidestSpread = 100;
    private const double LogisticSd = 1.8137993642342178;

    /// <summary>The utility of each extra minute. It counts only through <see cref="WithExtraMinutes"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double PerExtraMinute { get; init; }

    /// <summary>How the same riders answer a transfer that adds these minutes to their journey.</summary>
    public ChoiceModel WithExtraMinutes(int minutes) =>
        PerExtraMinute == 0 ? this : this with { Constant = Constant + (PerExtraMinute * minutes), PerExtraMinute = 0 };

    /// <summary>The share of riders who accept: the logit (13), or its mean over tastes where they are spread.</summary>
    public double Probability(double incentive)
    {
        var mean = Constant + (PerIncentive * incentive);
        var spread = double.Hypot(ConstantSd, PerIncentiveSd * incentive);
        if (spread == 0)
        {
            return Logit(mean);
        }

        if (spread > WidestSpread)
        {
            // So wide a bell makes the total error normal, and then only the mean's ratio to its deviation counts.
            mean *= double.Hypot(WidestSpread, LogisticSd) / double.Hypot(spread, LogisticSd);
            spread = WidestSpread;
        }

        // The trapezoid rule converges geometrically on this integrand; the step resolves both the bell and the logit.
        var step = 0.4 / Math.Max(1, spread);
        var steps = (int)(8 / step);
        double weighted = 0, weights = 0;
        for (var i = -steps; i <= steps; i++)
        {
            var weight = Math.Exp(-0.5 * i * step * i * step);
            weighted += weight * Logit(mean + (spread * i * step));
            weights += weight;
        }

        return weighted / weights;
    }

    /// <summary>Draws one rider's answer to one offer, from the keys that <see cref="Utilities"/> takes.</summary>
    public bool Accepts(double incentive, RandomKey rider, RandomKey offer)
    {
        var (transfer, stay) = Utilities(incentive, rider, offer);
        return transfer > stay;
    }

    /// <summary>Draws what accepting and refusing one offer are worth to one rider.</summary>
    /// <param name="rider">Fixes the rider's tastes, which hold for all their offers.</param>
    /// <param name="offer">Fixes the pair of Gumbel errors, which holds for every incentive level.</param>
    public (double Transfer, double Stay) Utilities(double incentive, RandomKey rider, RandomKey offer)
    {
        var (constant, response, forTransfer, forStaying) = Draw(rider, offer);
        return (constant + (response * incentive) + forTransfer, forStaying);
    }

    /// <summary>The same answers as <see cref="Accepts"/> gives to each incentive, from one draw, added to counts.</summary>
    internal void CountAccepted(double[] incentives, RandomKey rider, RandomKey offer, int[] counts)
    {
        var (constant, response, forTransfer, forStaying) = Draw(rider, offer);
        for (var level = 0; level < incentives.Length; level++)
        {
            counts[level] += constant + (response * incentives[level]) + forTransfer > forStaying ? 1 : 0;
        }
    }

    private (double Constant, double Response, double ForTransfer, double ForStaying) Draw(RandomKey rider, RandomKey offer) => (
        ConstantSd == 0 ? Constant : Constant + (ConstantSd * rider.With(0).Normal()),
        PerIncentiveSd == 0 ? PerIncentive : PerIncentive + (PerIncentiveSd * rider.With(1).Normal()),
        offer.With(2).Gumbel(),
        offer.With(3).Gumbel());

    private static double Logit(double utility) => 1 / (1 + Math.Exp(-utility));
}
