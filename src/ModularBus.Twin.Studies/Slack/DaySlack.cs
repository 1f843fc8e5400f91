using ModularBus.Twin.Core;
using ModularBus.Twin.Planning;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>
/// Gives a whole day its slack. Simulated days show how late each ride may run, and the search then pays a rising price for the
/// risk of each broken promise, so that spare minutes go where they are cheap and needed. Padding is the last resort.
/// </summary>
internal static class DaySlack
{
    private const int TracedDays = 24;
    private const double PricedEffort = 0.3;
    private const double PaddedEffort = 0.6;

    // The half width of a triangular distribution, in standard deviations.
    private const double HalfWidth = 2.45;

    private static readonly double[] Prices = [0.25, 0.5, 1, 2, 4, 16];
    private static readonly double[] Paddings = [0.1, 0.2, 0.35, 0.5];

    /// <summary>Plans the bookings that are made before the day. When cancelled, it gives the last plan that it made.</summary>
    public static DayPlan Plan(Scenario scenario, PlanOptions options, Action<double> advanced, CancellationToken cancellation)
    {
        var (trials, drafts, left) = (new SlackTrials(scenario, options, cancellation), new DayDrafts(scenario, cancellation), 1.0);

        // Each search takes a share of the time, and of the progress, that is left.
        DayPlan Draft(DayDrafts from, Caution? caution, double effort, double share)
        {
            var part = left * share;
            left -= part;
            var own = options with { Effort = options.Effort * effort, TimeLimit = trials.TimeLeft * share };
            return from.Next(own, caution, done => advanced(done * part));
        }

        bool HasTime()
        {
            if (trials.TimeLeft <= TimeSpan.Zero)
            {
                trials.NoteCutShort();
                return false;
            }

            return true;
        }

        var plan = Draft(drafts, null, 1, 0.35);
        try
        {
            trials.Add("none", plan);
            var delays = Delays(scenario, plan, trials.Seed, cancellation);
            foreach (var (rung, price) in Prices.Index().TakeWhile(_ => !trials.IsFlawless && HasTime()))
            {
                plan = Draft(drafts, delays with { Price = price }, PricedEffort, 1.0 / (Prices.Length + 1 - rung));
                trials.Add($"a late rider priced at {price} × a ride's cost", plan);
            }

            foreach (var share in Paddings.TakeWhile(_ => !trials.IsReached && HasTime()))
            {
                var padding = scenario.Planning.PaddingShare + share;
                var padded = scenario with { Planning = scenario.Planning with { PaddingShare = padding } };
                plan = Draft(new DayDrafts(padded, cancellation), delays, PaddedEffort, 0.5);
                trials.Add($"running times padded by {padding:0%}, and a late rider priced at a ride's cost", plan);
            }

            advanced(left);
            return trials.Choose();
        }
        catch (OperationCanceledException)
        {
            return plan with { CutShort = true };
        }
    }

    /// <summary>
    /// A pick-up's delay comes from whatever its module did before, which the next plan changes, so all share one spread. What
    /// a ride adds comes from its own roads and hour.
    /// </summary>
    private static Caution Delays(Scenario scenario, DayPlan plan, long seed, CancellationToken cancellation)
    {
        var boards = plan.Journeys.DistinctBy(journey => journey.Booking)
            .ToDictionary(journey => journey.Booking, journey => journey.Rides[0].BoardSeconds);
        var (days, rides) = (new Days(scenario, plan), new (double Squares, int Count)[scenario.Bookings.Count]);
        var boardSquares = 0.0;
        for (var day = 1; day <= TracedDays; day++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var rider in days.Trace(seed, day).Riders)
            {
                if (rider is { Booking: { } booking, BoardSeconds: { } board, LateSeconds: { } late, Rebooked: false })
                {
                    double waited = Math.Max(0, board - boards[booking]);
                    boardSquares += waited * waited;
                    rides[booking] = (rides[booking].Squares + Math.Pow(Math.Max(0, late - waited), 2), rides[booking].Count + 1);
                }
            }
        }

        var count = Math.Max(1, rides.Sum(ride => ride.Count));
        var (pickUp, usual) = (Math.Sqrt(boardSquares / count), rides.Sum(ride => ride.Squares) / count);
        return new Caution(
            1,
            HalfWidth * pickUp,
            Array.ConvertAll(rides, ride => HalfWidth * (pickUp + Math.Sqrt((ride.Squares + usual) / (ride.Count + 1)))));
    }
}
