using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>One of the figures that an operator looks for first.</summary>
internal sealed record KeyFigure(string Label, string Value, string Detail);

/// <summary>What the operator is told first of a run, in the same words on its page and in the terminal.</summary>
internal sealed class RunBrief(DayRun run, GeneralPlan plan, Comparison day)
{
    private const double Rounding = 1e-9;

    public string Answer => run.Gate?.Answer ?? "This plan has not been checked for release.";

    public IReadOnlyList<KeyFigure> Figures => [Served(), PromisesKept(), Modules(), Paid()];

    /// <summary>What the answer and the figures leave unsaid, each as a heading and its sentences.</summary>
    public IEnumerable<(string Heading, string Text)> Caveats
    {
        get
        {
            if (Disturbances.In(run.Scenario.Operations).Count == 0)
            {
                yield return (
                    "A perfect day.",
                    "No traffic, no-show or breakdown is simulated, so a real day will go worse than these figures. Set "
                    + "operations.traffic.linkSd, operations.dwellSecondsPerRider and operations.noShowShare.");
            }

            if (run.Plan.Slack is { } slack)
            {
                yield return (SlackWords.IsMet(slack) ? "Reliability." : "Reliability missed.", SlackWords.Outcome(run.Scenario, slack));
            }

            if (run.Scenario.LiveBookings().Length is > 0 and var live)
            {
                yield return (
                    $"{live:N0} of {run.Scenario.Bookings.Count:N0} bookings come during the day.",
                    "The plan is what the dispatcher makes of them on a day when nothing goes wrong. On each simulated day it "
                    + "answers them anew, so its rides and refusals differ.");
            }

            if (run.Gate is { Passed: true } && day.UnseatedRiders > 0 && run.Scenario.Gate.MinServiceRate is null)
            {
                yield return (
                    $"{day.UnseatedRiders:N0} of {day.Predicted.Riders:N0} riders get no seat.",
                    "The gate does not hold that against the plan until you set gate.minServiceRate.");
            }
        }
    }

    /// <summary>Why the run's own figures look worse than the gate's; null where everybody comes.</summary>
    public string? NoShows => day.Mean(Measure.NoShow) is > Rounding and var absent
        ? $"No-shows, {Count(absent)} a day, count as not served and add "
            + $"{run.Scenario.Costs.Money(run.Scenario.Costs.Weigh(0, 0, 0, absent).Total)} to the system cost. "
            + "The gate leaves them out, since no plan can help them."
        : null;

    // Only all are 100%.
    private static string Share(double part, double whole) =>
        whole > 0 ? $"{Math.Min(part / whole, part < whole - 1e-6 ? 0.999 : 1):0.0%}" : "–";

    private static string Count(double mean) => mean < 1 ? $"{mean:0.##}" : mean < 1000 ? $"{mean:0.#}" : $"{mean:N0}";

    private KeyFigure Served()
    {
        var (served, riders, absent) = (day.Mean(Measure.Served), day.Mean(Measure.Riders), day.Mean(Measure.NoShow));
        return new(
            "Riders served",
            Share(served, riders),
            $"{Count(served)} of {Count(riders)} booked"
                + (day.Mean(Measure.NotPlanned) is > Rounding and var refused ? $", {Count(refused)} refused" : "")
                + (absent > Rounding ? $"; {Share(served, riders - absent)} of those who came" : ""));
    }

    private KeyFigure PromisesKept()
    {
        var (kept, given) = (day.PromiseKept.Realized.Mean, Limits.Promised(day.Mean));
        return new(
            "Promises kept",
            Share(kept, given),
            $"{Count(kept)} of {Count(given)} who had a seat and came"
                + (plan.Horizon == Horizon.Day ? "" : "; a slot promises a ride, not a time"));
    }

    private KeyFigure Modules()
    {
        var (standby, spare) = (run.Scenario.Operations.StandbyModules, run.Scenario.Fleet.Modules - plan.Duties.Count);
        var callsOnSpare = plan.Horizon == Horizon.Day && run.Scenario.Operations.Replan != false && spare > 0;
        return new(
            "Modules needed",
            $"{plan.Duties.Count + standby:N0}",
            $"{plan.Duties.Count:N0} of the fleet's {run.Scenario.Fleet.Modules:N0}"
                + (standby > 0 ? $", and {standby:N0} on standby" : "")
                + (callsOnSpare ? $"; after trouble the dispatcher may use the other {spare:N0}" : ""));
    }

    private KeyFigure Paid()
    {
        var costs = run.Scenario.Costs;
        var paid = day.OperatorPays(costs).Realized;
        return new(
            "Operator pays",
            costs.Money(paid),
            costs.Weights.Operator == 0 ? "not measured while costs.weights.operator is 0"
            : "a day" + (day.Mean(Measure.Served) is > 0 and var served ? $", or {costs.Money(paid / served)} a rider" : "")
                + (string.IsNullOrWhiteSpace(costs.Currency) ? "; costs.currency names the unit" : ""));
    }
}
