using ModularBus.Twin.Simulation;
using static System.FormattableString;

namespace ModularBus.Twin.Studies;

/// <summary>A validation in sentences, which the terminal, the JSON document and the page share.</summary>
public static class ValidationWords
{
    private const double VisibleCost = 0.005;

    /// <summary>How many draws to use.</summary>
    public static string Verdict(Validation study)
    {
        if (study.Findings.All(each => each.PredictedTransfers.Mean == 0))
        {
            return "No plan has a transfer, so the number of draws makes no difference on this scenario.";
        }

        if (!study.Sampled.Any())
        {
            return "Only exact willingness was tried, which has no draw error.";
        }

        var tolerance = Invariant($"the tolerance of {study.ToleranceTransfers:#,0.###} transfers");
        var nearMiss = study.Sampled.TakeWhile(each => !study.Meets(each))
            .FirstOrDefault(each => each.Rmse.Mean <= study.ToleranceTransfers);
        var more = nearMiss is null ? "" : $" D = {nearMiss.Draws} may do, but it takes more --sets to be sure.";
        return study.Recommended is { } best
            ? $"Use D = {best.Draws}: it is the smallest tried that meets {tolerance}, with {RmseOf(best)}. "
                + $"Set transfers.draws={best.Draws}.{more}"
            : nearMiss is not null
                ? $"No D tried meets {tolerance} for certain: D = {nearMiss.Draws} has {RmseOf(nearMiss)}. "
                    + "Raise --sets to be sure, or set transfers.draws=exact."
            : $"No D tried meets {tolerance}: D = {study.Sampled.Last().Draws} still has {RmseOf(study.Sampled.Last())}. "
                + "Try larger --draws, or set transfers.draws=exact.";
    }

    /// <summary>What the draws cost at the D that matters most; null where only exact willingness was tried.</summary>
    public static string? Consequences(Validation study) => InFocus(study) is { } at
        ? $"At D = {at.Draws}, the draws shift the predicted transfers by {Signed(at.Bias)}. The realized cost differs by "
            + $"{Signed(at.Overrun)} from the predicted one, and by {Signed(at.Regret)} from that of the exact-willingness plan. "
            + Invariant($"The draws change {at.PlansChanged.Mean * 100:0}% of the plans.")
        : null;

    /// <summary>The error that no number of draws removes; null where it is within the tolerance or sampling error.</summary>
    public static string? Remainder(Validation study)
    {
        var (exact, error) = (study.Exact, study.Exact.Error);
        if (Math.Abs(error.Mean) <= study.ToleranceTransfers || (error.Low <= 0 && error.High >= 0))
        {
            return null;
        }

        (string Name, Func<Trial, double> Size)[] parts =
        [
            ("behaviour error", trial => trial.Split.BehaviourError),
            ("shortfall", trial => trial.Split.Shortfall),
            ("operations", trial => trial.Split.Operations.Mean),
        ];
        return $"Even with exact willingness, predicted less realized transfers is {Signed(error)}, mostly through "
            + $"{parts.MaxBy(part => Math.Abs(exact.Mean(part.Size).Mean)).Name}, which no number of draws removes."
            + (study.Sampled.Any(each => each.Regret.High < 0)
                ? " That plan is then not the best in practice, so regret can be negative." : "");
    }

    /// <summary>Lucky draws against plain noise at that D; null where too few plans have transfers.</summary>
    public static string? Luck(Validation study) => InFocus(study) is { Luck: { Chosen: { } chosen } luck } at
        ? Invariant($"At D = {at.Draws}, P̂ is off by {Signed(chosen, 100)} percentage points on the offers that the optimizer chose, and by ")
            + Invariant($"{Signed(luck.Blind, 100)} on offers picked blind, where it scatters by {luck.Noise * 100:0.00} ")
            + Invariant($"against {luck.Theory * 100:0.00} in theory.")
        : null;

    /// <summary>How much of the regret may be search noise.</summary>
    public static string Search(Validation study)
    {
        if (study.SearchNoise is not { } noise)
        {
            return "Every plan is proven optimal, so none of the regret is search noise.";
        }

        var within = study.Sampled.Where(each => noise.MayExplain(each.Regret)).Select(each => each.Draws).ToList();
        var bounded = !double.IsNaN(noise.AboveBound);
        var unproven = bounded
            ? Invariant($"{noise.Unproven:N0} of {noise.Plans:N0} plans are not proven optimal.")
            : "A whole-day plan has no lower bound.";
        if (noise.AboveBest < VisibleCost && !bounded)
        {
            return $"{unproven} With exact willingness every seed of the search gives the same cost, "
                + "so search noise is unlikely.";
        }

        return unproven + " With exact willingness, the search's seed "
            + Invariant(
                $"alone moves the cost with a standard deviation of {noise.Sd:N2}, and leaves it {noise.AboveBest:N2} above the ")
            + "best found on average. That much of a regret may be search noise"
            + (within.Count > 0 ? $", which covers all of it at D = {string.Join(", ", within)}" : "")
            + (bounded ? Invariant($". By the lower bounds, no search could gain more than {noise.AboveBound:N2}.") : ".");
    }

    // The scenario's own D, or else the smallest.
    private static DrawFindings? InFocus(Validation study) =>
        study.Sampled.FirstOrDefault(each => each.Draws == study.Scenario.Transfers.Draws) ?? study.Sampled.FirstOrDefault();

    private static string RmseOf(DrawFindings at) =>
        Invariant($"an RMSE of {at.Rmse.Mean:N2} ({at.Rmse.Low:N2} to {at.Rmse.High:N2})");

    private static string Signed(Estimate estimate, double scale = 1) =>
        Invariant($"{estimate.Mean * scale:+#,0.00;-#,0.00;0.00} ± {(estimate.High - estimate.Mean) * scale:N2}");
}
