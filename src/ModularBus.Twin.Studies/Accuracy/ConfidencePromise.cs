using MathNet.Numerics.Distributions;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>Whether each planned transfer found its volunteers as often as <c>transfers.confidence</c> promises.</summary>
/// <param name="Promised">The confidence asked for.</param>
/// <param name="Transfers">How many planned transfers carry the promise.</param>
/// <param name="Lowest">
/// The share of days on which the least reliable of them found its volunteers; null where there is none.
/// </param>
/// <param name="Broken">Those below the promise by more than sampling error, allowing for their number.</param>
public sealed record ConfidencePromise(double Promised, int Transfers, Proportion? Lowest, IReadOnlyList<ShortfallRisk> Broken)
{
    /// <summary>Null where the scenario promises nothing.</summary>
    public static ConfidencePromise? Of(DayRun run)
    {
        if (PromisedIn(run.Scenario) is not { } promised)
        {
            return null;
        }

        var (risks, days) = (ShortfallRisk.In(run.Result), run.Result.Replications);
        var broken =
            Holm.Rejects([.. risks.Select(risk => Binomial.CDF(promised, days, Math.Round(days * (1 - risk.Realized.Mean))))]);
        return new ConfidencePromise(promised, risks.Count, LowestOf(risks), [.. risks.Where((_, index) => broken[index])]);
    }

    /// <summary>The scenario's confidence, where its kind of offer has one.</summary>
    public static double? PromisedIn(Scenario scenario) =>
        scenario is { Planning.Horizon: Horizon.Slot, Transfers.Offers: OfferKind.Onboard }
            ? scenario.Transfers.Confidence
            : null;

    internal static Proportion? LowestOf(IEnumerable<ShortfallRisk> risks) =>
        risks.MaxBy(risk => risk.Realized.Mean)?.Realized is { } worst
            ? new Proportion(1 - worst.Mean, 1 - worst.High, 1 - worst.Low) : null;
}
