using ModularBus.Twin.Core;
using ModularBus.Twin.Planning;
using static System.FormattableString;

namespace ModularBus.Twin.Studies;

/// <summary>Gives a slot plan its slack: at transfers, between a module's routes, and in the count of volunteers.</summary>
internal static class SlotSlack
{
    private const double MostMinutes = 240;
    private const int DrawsWithSlack = 300;

    private static readonly (double Transfer, double Turnaround, double Confidence)[] Rungs =
        [(1, 2, 0.9), (2, 5, 0.95), (4, 10, 0.99), (8, 15, 0.999)];

    /// <param name="progress">Follows the first plan only.</param>
    public static DayPlan Plan(Scenario scenario, PlanOptions options, IProgress<int>? progress, CancellationToken cancellation)
    {
        var (trials, plan) = (new SlackTrials(scenario, options, cancellation), Planners.Plan(scenario, options, progress, cancellation));
        try
        {
            trials.Add("none", plan);
            foreach (var rung in Rungs.TakeWhile(_ => !trials.IsReached))
            {
                if (WithSlack(scenario, rung) is (var changed, [_, ..] settings))
                {
                    trials.Add(string.Join(", ", settings), Planners.Plan(changed, options, null, cancellation));
                }
            }

            return trials.Choose();
        }
        catch (OperationCanceledException)
        {
            throw new PlanningInterruptedException(plan, cancellation);
        }
    }

    private static (Scenario Scenario, List<string> Settings) WithSlack(
        Scenario scenario, (double Transfer, double Turnaround, double Confidence) rung)
    {
        var (transfers, fleet, settings) = (scenario.Transfers, scenario.Fleet, new List<string>());
        if (transfers is { Offers: not OfferKind.None, Synchronize: true })
        {
            transfers = transfers with { SlackMinutes = Math.Min(MostMinutes, transfers.SlackMinutes + rung.Transfer) };
            settings.Add(Invariant($"transfers.slackMinutes={transfers.SlackMinutes}"));
        }

        if (fleet.CarryOver && scenario.Slots.Count > 1)
        {
            fleet = fleet with { TurnaroundSlackMinutes = Math.Min(MostMinutes, fleet.TurnaroundSlackMinutes + rung.Turnaround) };
            settings.Add(Invariant($"fleet.turnaroundSlackMinutes={fleet.TurnaroundSlackMinutes}"));
        }

        // Only an offer on board can break a promise by being declined.
        if (transfers.Offers == OfferKind.Onboard)
        {
            transfers = transfers with
            {
                Confidence = Math.Max(transfers.Confidence ?? 0, rung.Confidence),
                Draws = transfers.Draws.Count < DrawsWithSlack ? new Draws(DrawsWithSlack) : transfers.Draws,
            };
            settings.AddRange([Invariant($"transfers.confidence={transfers.Confidence}"), $"transfers.draws={transfers.Draws}"]);
        }

        return (scenario with { Transfers = transfers, Fleet = fleet }, settings);
    }
}
