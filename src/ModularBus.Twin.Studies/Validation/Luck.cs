using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>
/// The optimizer's taste for lucky draws, apart from plain sampling noise. All figures are errors of P̂ as probabilities, with
/// the incentives weighted by how many riders the plans offer them.
/// </summary>
/// <param name="Chosen">P̂ − P on the offers that the plans chose; null where fewer than two plans have any.</param>
/// <param name="Blind">P̂ − P at places picked without regard to their draws, whose true mean is 0.</param>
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
    // All slots, buses and stations draw alike, so a few stand for the rest, and fewer where each takes many draws.
    private const int MostPlaces = 30;
    private const int MostDraws = 30_000;

    public static IReadOnlyList<double> LevelsOf(Scenario scenario) => [.. scenario.Transfers.Incentives.Distinct()];

    /// <param name="scenario">With the number of draws that the plan was made with.</param>
    public static LuckSample Of(Scenario scenario, JobResult made)
    {
        var (plan, levels) = (new GeneralPlan(scenario, made.Plan), LevelsOf(scenario));

        // A whole-day plan with no transfer keeps no belief, but its set had draws all the same.
        var belief = plan.BeliefIn(0) ?? new Belief(scenario.BelievedRiders, scenario.Transfers.Draws, made.Simulation!.Seed);
        var samples = plan.Horizon == Horizon.Day
            ? plan.Slots.Select(slot => (slot.Seconds, Bus: 0))
            : Enumerable.Range(1, scenario.Fleet.Buses).Select(bus => (plan.Slots[0].Seconds, Bus: bus));
        var places = samples
            .SelectMany(_ => scenario.Network.Stations, (sample, station) => (sample.Seconds, sample.Bus, Station: station))
            .Take(Math.Clamp(MostDraws / (belief.Draws.Count ?? MostDraws), 1, MostPlaces))
            .ToList();
        var blind = levels
            .Select(incentive => places
                .Select(place => belief.Willingness(place.Seconds, place.Bus, place.Station, incentive))
                .Select(sampled => sampled - belief.Model.Probability(incentive))
                .ToList())
            .ToList();
        var chosen = plan.Transfers().Select(each => each.Transfer).ToList();
        return new LuckSample(
            chosen.Count == 0
                ? null
                : chosen.Sum(transfer => transfer.Offered * (transfer.Willingness - transfer.ShareOf(belief.Model)))
                    / chosen.Sum(transfer => transfer.Offered),
            [.. levels.Select(
                incentive => chosen.Where(transfer => transfer.Offer.Incentive == incentive).Sum(transfer => transfer.Offered))],
            [.. blind.Select(errors => errors.Average())],
            [.. blind.Select(errors => errors.Average(error => error * error))]);
    }
}
