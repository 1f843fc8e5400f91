using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>How well D draws stand in for exact willingness on one scenario.</summary>
/// <param name="Findings">By rising D, with exact willingness last.</param>
public sealed record Validation(Scenario Scenario, ValidationOptions Options, IReadOnlyList<DrawFindings> Findings)
{
    private const int SlotPlansByDefault = 100;
    private const int FewestSetsByDefault = 10;

    public DrawFindings Exact => Findings[^1];

    /// <summary>The findings for each D, without exact willingness.</summary>
    public IEnumerable<DrawFindings> Sampled => Findings.SkipLast(1);

    public int Sets => Exact.Trials.Count;

    /// <summary>The tolerance for this scenario.</summary>
    public double ToleranceTransfers =>
        Math.Max(Options.Tolerance.Transfers, Options.Tolerance.Share * Exact.PredictedTransfers.Mean);

    /// <summary>The smallest D that meets the tolerance; null where none tried does.</summary>
    public DrawFindings? Recommended => Sampled.FirstOrDefault(Meets);

    /// <summary>Null where every plan is proven optimal.</summary>
    public SearchNoise? SearchNoise => SearchNoise.Of(Findings, Exact, Scenario.Planning.Horizon);

    /// <summary>
    /// Plans the day for each D and each set of draws, and simulates every plan. The plans of a set meet the same riders, so
    /// they pair; the sets share nothing, so the spread among them holds all the sampling error.
    /// </summary>
    /// <exception cref="InputException">The scenario makes no offers, or has no slots.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public static Validation Run(
        Scenario scenario, ValidationOptions options, IJobRunner runner, CancellationToken cancellation = default)
    {
        RequireDraws(scenario);
        var sets = options.Sets ?? Math.Max(FewestSetsByDefault, SlotPlansByDefault / scenario.Slots.Count);
        ArgumentOutOfRangeException.ThrowIfLessThan(sets, 2);
        Draws[] draws = [.. options.Draws.Except([Draws.Exact]).OrderBy(each => each.Count), Draws.Exact];
        var scenarios = draws.Select(each => scenario with { Transfers = scenario.Transfers with { Draws = each } }).ToList();

        // Set by set, so that the pace of the first jobs foretells that of the rest.
        List<Job> jobs =
        [
            .. from set in Enumerable.Range(1, sets)
               let seed = SeedOf(options.Planning.Seed, set)
               from variant in scenarios
               select new Job(variant)
               {
                   Planning = options.Planning with { Seed = seed, DrawSeed = null },
                   Simulation = new() { Seed = seed, Replications = options.Replications },
               },
        ];
        var kept = runner.Run(jobs, null, cancellation)
            .Chunk(draws.Length)
            .Select((set, index) => set
                .Zip(scenarios, (made, variant) =>
                    (Trial: Trial.Of(scenario, index + 1, made, set[^1]), Luck: LuckSample.Of(variant, made)))
                .ToList())
            .ToList();
        return new Validation(
            scenario,
            options,
            [
                .. draws.Select((each, column) => new DrawFindings(
                    each, [.. kept.Select(set => set[column].Trial)],
                    Luck.Of(scenario, each, [.. kept.Select(set => set[column].Luck)]))),
            ]);
    }

    /// <summary>Whether the whole 95% interval of the RMSE is within the tolerance.</summary>
    public bool Meets(DrawFindings findings) => findings.Rmse.High <= ToleranceTransfers + Discrepancies.Rounding;

    /// <summary>The verdict.</summary>
    public override string ToString() => ValidationWords.Verdict(this);

    private static long SeedOf(long seed, int set) => RandomKey.For(seed, "validation sets").With(set).Seed;

    private static void RequireDraws(Scenario scenario)
    {
        if (scenario.Transfers.Offers == OfferKind.None)
        {
            throw new InputException(
                "transfers.offers is none, so the planner uses no draws.",
                "Validate with --set transfers.offers=advance"
                    + (scenario.Planning.Horizon == Horizon.Day ? "." : " or onboard."));
        }

        if (scenario.Slots.All(slot => slot.Riders == 0))
        {
            throw new InputException(
                "No riders are booked for these slots.", "Validate slots that have riders; bustwin check counts them.");
        }
    }
}
