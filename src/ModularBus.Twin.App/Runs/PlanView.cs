using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Studies;
using NodaTime.Text;

namespace ModularBus.Twin.App;

/// <summary>A plan in the terminal: a row for each slot or module and a few sentences, or its document as JSON.</summary>
internal static class PlanView
{
    public static void Show(Terminal terminal, Scenario scenario, DayPlan plan)
    {
        if (terminal.Json)
        {
            terminal.PrintJson(PlanDocument.Of(scenario, plan));
            return;
        }

        terminal.Say(Heading(scenario, plan));
        terminal.Say();
        if (plan.Horizon == Horizon.Day)
        {
            var general = new GeneralPlan(scenario, plan);
            WholeDayView.ShowDuties(terminal, general);
            terminal.Say(WholeDayView.Outcome(general));
            WholeDayView.ShowRefusals(terminal, general);
        }
        else
        {
            ShowSlots(terminal, scenario, plan);
        }

        terminal.Say(Quality(scenario, plan));
        if (plan.Slack is { } slack)
        {
            terminal.Say(SlackWords.Outcome(scenario, slack));
        }
    }

    public static string Heading(Scenario scenario, DayPlan plan) =>
        $"{scenario.Name}, {LocalDatePattern.Iso.Format(scenario.Day.Date)}: "
        + (plan.Horizon == Horizon.Day
            ? $"the whole day, {Spelled.Count(scenario.Bookings.Count, "booking")}, "
            : $"{Spelled.Count(plan.Slots.Count, "slot")}, ")
        + $"{new GeneralPlan(scenario, plan).Slots.Sum(slot => slot.Riders):N0} riders"
        + (scenario.DemandIsMadeUp ? " (made up)" : "");

    /// <summary>What is proven of the plan's cost, as a sentence.</summary>
    public static string Quality(Scenario scenario, DayPlan plan)
    {
        if (plan.Horizon == Horizon.Day)
        {
            return "A whole-day plan has no lower bound, so a cheaper one may exist.";
        }

        if (plan.Slack is { Chosen: > 0 } slack)
        {
            return $"With {slack.Trials[slack.Chosen].Slack}: {Quality(scenario, plan with { Slack = null })}";
        }

        var proven = plan.Slots.Count(slot => slot.Status == PlanStatus.Optimal);
        if (proven == plan.Slots.Count)
        {
            return proven == 1 ? "The plan is proven optimal." : "Each slot's plan is proven optimal.";
        }

        var costs = plan.Slots.Select(slot => Prediction.Of(scenario, slot).Cost.Total).ToList();
        var gap = costs.Sum() > 0 ? plan.Slots.Zip(costs, (slot, cost) => slot.GapAt(cost) * cost).Sum() / costs.Sum() : 0;
        var share = plan.Slots.Count == 1
            ? "The plan is not proven optimal"
            : $"{proven} of {plan.Slots.Count} slots are proven optimal";
        return gap < 1 ? $"{share}; the gap to the lower bound is {gap * 100:0.0}%." : $"{share}.";
    }

    private static void ShowSlots(Terminal terminal, Scenario scenario, DayPlan plan)
    {
        var day = Prediction.Of(scenario, plan);
        var emptyRuns = EmptyRun.In(scenario, plan);
        terminal.Table(
            ["Slot", "Riders", "Served", "Transfers", "Buses", "Cost", "Gap", "Status"],
            plan.Slots.Select(slot => Row(scenario, slot)));
        terminal.Say();
        terminal.Say(
            $"The plan expects to serve {day.Served:N1} of {day.Riders:N0} riders with {day.Transfers:N1} transfers, "
            + $"at a system cost of {day.Cost.Total:N2}"
            + (emptyRuns.Count > 0 ? $", and {emptyRuns.Sum(run => run.Cost):N2} for empty running." : "."));
    }

    private static string[] Row(Scenario scenario, SlotPlan slot)
    {
        var predicted = Prediction.Of(scenario, slot);
        return
        [
            scenario.Day.Label(slot.SlotSeconds),
            $"{predicted.Riders:N0}",
            $"{predicted.Served:N1}",
            $"{predicted.Transfers:N1}",
            $"{slot.Buses.Count}",
            $"{predicted.Cost.Total:N2}",
            $"{slot.GapAt(predicted.Cost.Total) * 100:0.0}%",
            slot.Status.ToString().ToLowerInvariant() + (slot.CutShort ? ", cut short" : ""),
        ];
    }
}
