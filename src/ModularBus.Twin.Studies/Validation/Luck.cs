using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>
/// The optimizer's taste for lucky draws, apart from plain sampling noise. All figures are errors of P̂ as probabilities, with
/// the incentives weighted by how many riders the plans offer them.
/// </summary>
/// <param name="Chosen">P̂ − P on the offers that the plans chose; null where fewer than two plans have any.</param>
/// <param name="Blind">P̂ − P at buses and stations picked without regard to their draws, whose true mean is 0.</param>
/// <param name="Noise">The root mean square of those blind errors.</param>
/// <param name="Theory">What the noise should be: √(P(1−P)/D).</param>
public sealed record Luck(Estimate? Chosen, Estimate Blind, double Noise, double Theory)
{
    internal static Luck Of(Scenario scenario, Draws draws, IReadOnlyList<LuckSample> sets)
    {
        var levels = LuckSample.LevelsOf(scenario);
        var riders = levels.Select((_, level) => sets.Sum(set => set.Offered[level])).ToList();
        var weights = riders.Select(offered => riders.Sum() > 0 ? offered / riders.Sum() : 1.0 / levels.Count).ToList();
        double Weighted(IEnumerable<double> byLevel) => byLevel.Zip(weights, (value, weight) => value * weight).Sum();

        var chosen = sets.Select(set => set.ChosenError).OfType<double>().ToList();
        var variance = Weighted(levels.Select(scenario.BelievedRiders.Probability).Select(share => share * (1 - share)));
        return new Luck(
            chosen.Count > 1 ? Estimate.Of(chosen) : null,
            Estimate.Of(sets.Select(set => Weighted(set.BlindErrors))),
            Math.Sqrt(sets.Average(set => Weighted(set.BlindSquares))),
            draws.Count is { } count ? Math.Sqrt(variance / count) : 0);
    }
}

/// <summary>The errors of P̂ in one set of draws. The lists go by incentive level.</summary>
/// <param name="ChosenError">The mean over the riders who are offered a transfer; null where none is.</param>
internal sealed record LuckSample(
    double? ChosenError, IReadOnlyList<double> Offered, IReadOnlyList<double> BlindErrors, IReadOnlyList<double> BlindSquares)
{
    // All buses and stations draw alike, so a few stand for the rest, and fewer where each takes many draws.
    private const int MostPlaces = 30;
    private const int MostDraws = 30_000;

    public static IReadOnlyList<double> LevelsOf(Scenario scenario) => [.. scenario.Transfers.Incentives.Distinct()];

    public static LuckSample Of(Scenario scenario, DayPlan plan)
    {
        var (first, levels) = (plan.Slots[0], LevelsOf(scenario));
        var belief = first.Belief;
        var places = Enumerable.Range(1, scenario.Fleet.Buses)
            .SelectMany(_ => scenario.Network.Stations, (bus, station) => (bus, station))
            .Take(Math.Clamp(MostDraws / (belief.Draws.Count ?? MostDraws), 1, MostPlaces))
            .ToList();
        var blind = levels
            .Select(incentive => places
                .Select(place => belief.Willingness(first.SlotSeconds, place.bus, place.station, incentive))
                .Select(sampled => sampled - belief.Model.Probability(incentive))
                .ToList())
            .ToList();
        var chosen = plan.Slots.SelectMany(slot => PlannedTransfer.In(slot, scenario.Network)).ToList();
        return new LuckSample(
            chosen.Count == 0
                ? null
                : chosen.Sum(
                    transfer => transfer.Offered * (transfer.Willingness - belief.Model.Probability(transfer.Offer.Incentive)))
                    / chosen.Sum(transfer => transfer.Offered),
            [.. levels.Select(
                incentive => chosen.Where(transfer => transfer.Offer.Incentive == incentive).Sum(transfer => transfer.Offered))],
            [.. blind.Select(errors => errors.Average())],
            [.. blind.Select(errors => errors.Average(error => error * error))]);
    }
}
