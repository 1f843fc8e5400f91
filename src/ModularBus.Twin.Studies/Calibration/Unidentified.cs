using static System.FormattableString;

namespace ModularBus.Twin.Studies;

/// <summary>The ways in which answers can fail to give a maximum-likelihood estimate.</summary>
public enum UnidentifiedReason
{
    NoOffers,
    OneLevel,
    AllAccepted,
    AllDeclined,

    /// <summary>One incentive divides those who accept from those who decline, so a steeper curve always fits better.</summary>
    Separated,
}

/// <summary>Why some answers cannot identify willingness, and what would.</summary>
public sealed record Unidentified(UnidentifiedReason Reason, string Cause, string Remedy)
{
    /// <summary>Null exactly where the likelihood has a single, finite maximum: where acceptances and refusals overlap.</summary>
    internal static Unidentified? Among(IReadOnlyList<AnswerCount> levels)
    {
        var accepted = levels.Where(level => level.Accepted > 0).Select(level => level.Incentive).ToList();
        var declined = levels.Where(level => level.Declined > 0).Select(level => level.Incentive).ToList();
        return (accepted, declined) switch
        {
            ([], []) => new(
                UnidentifiedReason.NoOffers, "There are no answered offers.", "Use the answers to a plan that has transfers."),
            (_, []) => new(
                UnidentifiedReason.AllAccepted,
                "Every offer was accepted, so nothing shows what riders would decline.",
                "Include the offers that were declined, or offer lower incentives too."),
            ([], _) => new(
                UnidentifiedReason.AllDeclined,
                "Every offer was declined, so nothing shows what riders would accept.",
                "Include the offers that were accepted, or offer higher incentives too."),
            _ when levels is [var only] => new(
                UnidentifiedReason.OneLevel,
                Invariant($"Only one incentive level, {only.Incentive}, was offered, so the response to money cannot be told from the constant."),
                "Offer at least two levels."),
            _ when declined[^1] <= accepted[0] => Separated("declined", declined[^1], "accepted", accepted[0]),
            _ when accepted[^1] <= declined[0] => Separated("accepted", accepted[^1], "declined", declined[0]),
            _ => null,
        };
    }

    private static Unidentified Separated(string lowAnswer, double highest, string highAnswer, double lowest) => new(
        UnidentifiedReason.Separated,
        Invariant(
            $"The answers are separated: no offer above {highest} was {lowAnswer} and none below {lowest} was {highAnswer}, ")
            + "so a steeper response always fits better.",
        "Gather more answers, until two levels have each been both accepted and declined.");
}
