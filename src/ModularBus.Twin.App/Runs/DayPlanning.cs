using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Planning;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary>The two ways in which a command comes by a plan.</summary>
internal static class DayPlanning
{
    /// <summary>Plans, showing progress. When interrupted, it returns the slots that were finished, or the best day so far.</summary>
    /// <exception cref="OperationCanceledException">It was interrupted before there was anything to show.</exception>
    public static DayPlan PlanUntilInterrupted(this Invocation call, Scenario scenario, PlanOptions options)
    {
        var wholeDay = scenario.Planning.Horizon == Horizon.Day;
        DayPlan plan;
        try
        {
            using var progress = call.Terminal.Progress(wholeDay ? "Planning the day" : "Planning slots", Planners.Steps(scenario));
            plan = DayTwin.Plan(scenario, options, progress, call.Interruption);
        }
        catch (PlanningInterruptedException interrupted)
        {
            plan = interrupted.SoFar;
            call.Warn(wholeDay
                ? "Planning was interrupted, so the plan is the best found until then."
                : $"Planning was interrupted after {plan.Slots.Count} of {scenario.Slots.Count} slots. Every figure covers only those.");
        }

        if (plan.CutShort && !call.Interruption.IsCancellationRequested)
        {
            call.Warn("The time limit cut the search short, so another run may give another plan.");
        }

        call.WarnIfCutShort(plan.Slots);
        call.WarnIfPartiesSplit(scenario, plan.Slots);
        return plan;
    }

    public static void WarnIfCutShort(this Invocation call, IReadOnlyList<SlotPlan> slots)
    {
        if (slots.Count(slot => slot.CutShort) is > 0 and var cut)
        {
            call.Warn($"The time limit cut {cut} of {slots.Count} slots short, so another run may give another plan.");
        }
    }

    /// <summary>Reads and checks a plan file. Where it breaks a rule, this lists every violation and returns null.</summary>
    public static DayPlan? LoadPlan(this Invocation call, string path, Scenario scenario)
    {
        var (plan, violations, warnings) = PlanFile.Load(path, scenario, call.Seed);
        foreach (var warning in warnings)
        {
            call.Warn(warning);
        }

        if (violations.Count == 0)
        {
            return plan;
        }

        call.Terminal.Note(
            $"error: {path} fails the plan check, with {violations.Count} violation{(violations.Count == 1 ? "" : "s")}:");
        foreach (var violation in violations)
        {
            call.Terminal.Note($"  {violation}");
        }

        call.Terminal.PrintJson(new { Passed = false, Violations = violations });
        return null;
    }
}
