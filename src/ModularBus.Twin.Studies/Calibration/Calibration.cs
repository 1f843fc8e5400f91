using MathNet.Numerics;
using ModularBus.Twin.Core;
using static System.FormattableString;

namespace ModularBus.Twin.Studies;

/// <summary>Riders' willingness, estimated from their answers to offers.</summary>
/// <param name="Levels">The answers by incentive, from the lowest.</param>
/// <param name="Estimate">Null where the answers cannot identify it and there is no prior.</param>
/// <param name="Unidentified">Why the answers alone give no estimate, or null.</param>
public sealed record Calibration(IReadOnlyList<AnswerCount> Levels, ChoiceEstimate? Estimate, Unidentified? Unidentified)
{
    /// <summary>With fewer riders, standard errors clustered by rider are themselves too uncertain to use.</summary>
    public const int FewestClusters = 30;

    private const int MostBands = 20;

    // With fewer of the rarer answer, the likelihood is too skewed for a standard error to describe it.
    private const int FewestOfEachAnswer = 20;
    private const int LargestSetting = 100;
    private const double Significance = 0.01;

    public ChoiceEstimate? Prior { get; init; }

    /// <summary>
    /// The number of riders by whom the standard errors are clustered; null where answers count as independent.
    /// </summary>
    public int? Clusters { get; init; }

    /// <summary>A doubt about how the answers were counted, which leads the <see cref="Cautions"/>.</summary>
    public string? SourceCaution { get; init; }

    public long Offered => Levels.Sum(level => level.Offered);

    public long Accepted => Levels.Sum(level => level.Accepted);

    /// <summary>Of the single answers, at the estimate.</summary>
    public double? LogLikelihood =>
        Estimate is null ? null : Levels.Sum(level => Response.Of(Estimate.Model, level.Incentive).LogLikelihood(level));

    private double BandOffers => Levels.Count > MostBands ? (double)Offered / MostBands : 0;

    /// <summary>Estimates from answers that are independent of each other.</summary>
    public static Calibration Of(IEnumerable<AnswerCount> answers, CalibrationOptions? options = null)
    {
        var levels = AnswerCount.ByLevel(answers);
        var unidentified = Unidentified.Among(levels);
        var given = options?.Prior?.Model ?? new ChoiceModel(0, 0);

        // Answers by incentive alone say nothing of extra minutes, so the constant takes in their effect.
        var start = given with
        {
            PerExtraMinute = 0,
            ConstantSd = options?.ConstantSd ?? given.ConstantSd,
            PerIncentiveSd = options?.PerIncentiveSd ?? given.PerIncentiveSd,
        };
        var prior = options?.Prior is { } before ? before with { Model = start } : null;
        var estimate = prior?.After(levels) ?? (unidentified is null ? new Likelihood(levels).Maximize(start) : null);
        return new Calibration(levels, estimate, unidentified) { Prior = prior };
    }

    /// <summary>
    /// Estimates from each rider's answers. Where riders answer more than once, the standard errors allow for it.
    /// </summary>
    public static Calibration OfRiders(IReadOnlyCollection<IReadOnlyList<AnswerCount>> riders, CalibrationOptions? options = null)
    {
        var plain = Of(riders.SelectMany(answers => answers), options);
        return plain is { Estimate: { } estimate, Unidentified: null } && plain.Offered > riders.Count
            && riders.Count >= FewestClusters
            ? plain with { Estimate = Clustering.ByRider(estimate, plain.Prior, riders), Clusters = riders.Count }
            : plain;
    }

    /// <summary>The levels for showing: as they are, or where there are over 20, pooled into bands of about equal size.</summary>
    public IEnumerable<IncentiveBand> Bands()
    {
        var (pooled, offered, fewest) = (new List<AnswerCount>(), 0L, BandOffers);
        foreach (var (index, level) in Levels.Index())
        {
            pooled.Add(level);
            offered += level.Offered;
            if (offered >= fewest || index == Levels.Count - 1)
            {
                yield return IncentiveBand.Of(pooled, Estimate?.Model);
                (pooled, offered) = ([], 0);
            }
        }
    }

    /// <summary>
    /// Pearson's test of the curve against the shares seen, as its p-value. Neighbouring levels are pooled until five of each
    /// answer are expected. It is null where fewer than three groups remain, since the curve passes through any two.
    /// </summary>
    public double? FitPValue()
    {
        if (Estimate is null || Clusters is not null)
        {
            return null;
        }

        double statistic = 0, offered = 0, accepted = 0, expected = 0, variance = 0;
        var (groups, fewest) = (0, BandOffers);
        foreach (var level in Levels)
        {
            var share = Estimate.Model.Probability(level.Incentive);
            (offered, accepted) = (offered + level.Offered, accepted + level.Accepted);
            (expected, variance) = (expected + (level.Offered * share), variance + (level.Offered * share * (1 - share)));
            if (offered >= fewest && Math.Min(expected, offered - expected) >= 5)
            {
                statistic += (accepted - expected) * (accepted - expected) / variance;
                (groups, offered, accepted, expected, variance) = (groups + 1, 0, 0, 0, 0);
            }
        }

        return groups < 3 ? null : SpecialFunctions.GammaUpperRegularized((groups - 2) / 2.0, statistic / 2);
    }

    /// <summary>Reasons to use the estimate with care, each a sentence or two.</summary>
    public IEnumerable<string> Cautions()
    {
        if (SourceCaution is not null)
        {
            yield return SourceCaution;
        }

        if (Estimate is null)
        {
            yield break;
        }

        if (Unidentified is not null)
        {
            yield return $"{Unidentified.Cause} The estimate leans on the prior for what the answers cannot tell.";
        }
        else if (Math.Min(Accepted, Offered - Accepted) < FewestOfEachAnswer)
        {
            yield return Invariant(
                $"With {Accepted:N0} offers accepted and {Offered - Accepted:N0} declined, the intervals are only rough.");
        }

        if (Estimate.PerIncentive.High < 0)
        {
            yield return "Riders accepted less often when offered more. Check whether higher incentives went with worse transfers.";
        }
        else if (Estimate.PerIncentive.Low < 0)
        {
            yield return "The answers do not show that incentives have any effect: the interval of perIncentive includes 0.";
        }

        if (Math.Max(Math.Abs(Estimate.Model.Constant), Math.Abs(Estimate.Model.PerIncentive)) > LargestSetting)
        {
            yield return $"A scenario takes values only from -{LargestSetting} to {LargestSetting}. Check the unit of the incentives.";
        }

        if (FitPValue() is < Significance and var p)
        {
            yield return $"The curve misses the shares seen by more than chance allows (p {(p < 0.001 ? "< 0.001" : Invariant($"= {p:0.000}"))}). "
                + "Tastes may vary among riders, or something besides the incentive may drive their answers.";
        }
    }

    /// <summary>What was found, in a sentence or two.</summary>
    public override string ToString()
    {
        if (Estimate is not { Model: var model })
        {
            return $"The answers cannot identify willingness. {Unidentified!.Cause} {Unidentified.Remedy}";
        }

        string At(double incentive) =>
            Invariant($"{model.Probability(incentive):0%} of riders accept a transfer for an incentive of {incentive:0.######}");
        var source = Invariant($"{Offered:N0} answer{(Offered == 1 ? "" : "s")}{(Prior is null ? "" : " and the prior")}");
        var shares = Levels is [var lowest, .., var highest]
            ? Invariant($"{At(lowest.Incentive)}, and {model.Probability(highest.Incentive):0%} for {highest.Incentive:0.######}")
            : At(Levels.Count == 0 ? 0 : Levels[0].Incentive);
        return $"Estimated from {source}, {shares}."
            + (Clusters is { } riders ? Invariant($" The standard errors allow for repeated answers from {riders:N0} riders.") : "");
    }
}
