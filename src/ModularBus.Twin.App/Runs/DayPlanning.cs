using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Planning;

namespace ModularBus.Twin.App;

/// <summary>The two ways in which a command comes by a plan.</summary>
internal static class DayPlanning
{
    /// <summary>Plans slot by slot, showing progress. When interrupted, it returns the slots that were finished.</summary>
    /// <exception cref="OperationCanceledException">It was interrupted before any slot was finished.</exception>
    public static DayPlan PlanUntilInterrupted(this Invocation call, Scenario scenario, PlanOptions options)
    {
        var slots = new List<SlotPlan>();
        using (var progress = call.Terminal.Progress("Planning slots", scenario.Slots.Count))
        {
            try
            {
                foreach (var slot in Planner.PlanDay(scenario, options, call.Interruption))
                {
                    slots.Add(slot);
                    progress.Report(slots.Count);
                }
            }
            catch (OperationCanceledException) when (slots.Count > 0)
            {
                // The finished slots are a valid plan for the start of the day.
            }
        }

        if (slots.Count < scenario.Slots.Count)
        {
            call.Warn(
                $"Planning was interrupted after {slots.Count} of {scenario.Slots.Count} slots. Every figure covers only those.");
        }

        call.WarnIfCutShort(slots);
        call.WarnIfPartiesSplit(scenario, slots);
        return new DayPlan(slots);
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
