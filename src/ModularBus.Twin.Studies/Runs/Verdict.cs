using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;
using static System.FormattableString;

namespace ModularBus.Twin.Studies;

/// <summary>How realized transfers stand to the predicted ones.</summary>
public enum Agreement
{
    /// <summary>None were predicted, and none were made.</summary>
    NoTransfers,

    /// <summary>The realized mean is within sampling error of the prediction.</summary>
    Agrees,

    /// <summary>Riders made fewer than predicted, beyond sampling error.</summary>
    Fewer,

    /// <summary>Riders made more than predicted, beyond sampling error.</summary>
    More,

    /// <summary>Too few days were simulated to tell.</summary>
    Undecided,
}

/// <summary>What a run found, in one sentence. A whole-day plan with transfers has a second for them.</summary>
public sealed record Verdict(Agreement Agreement, string Sentence)
{
    public static Verdict Of(DayRun run)
    {
        var day = run.CompareDay();
        var riders = day.Realized[Measure.Riders].Mean;
        if (riders == 0)
        {
            return new Verdict(Agreement.NoTransfers, "No riders are booked for the planned slots.");
        }

        var agreement = Discrepancies.OfDay(run);
        var cost = Invariant($"a system cost of {day.Cost.Realized.Mean:N2} against {day.Cost.Predicted:N2} predicted");
        if (run.Plan.Horizon == Horizon.Day)
        {
            var transfers = agreement == Agreement.NoTransfers ? "" : $" {OnTransfers(day.Transfers, agreement)}.";
            return new Verdict(
                agreement, $"{OnPromises(day, riders)}, at {cost}{OnRefusals(day.Refused.Realized.Mean)}.{transfers}");
        }

        var service = Invariant($"{day.Served.Realized.Mean / riders * 100:0.0}% of {riders:N0} riders were served");
        var part = run.IsComplete ? "" : $", in the {run.Plan.Slots.Count} of {run.Scenario.Slots.Count} slots that have a plan";
        return new Verdict(agreement, $"{OnTransfers(day.Transfers, agreement)}; {service}, at {cost}{part}.");
    }

    private static string OnPromises(Comparison day, double riders)
    {
        // A count, since the share of promises kept is of fewer riders. It is all only where all are.
        var kept = day.PromiseKept.Realized.Mean;
        return kept < riders
            ? Invariant($"{Math.Min(kept, riders - 0.1):#,0.#} of {riders:N0} riders ")
                + "were delivered within their promise"
            : riders == 1 ? "The one rider was delivered within the promise"
            : Invariant($"All {riders:N0} riders were delivered within their promise");
    }

    private static string OnRefusals(double riders) =>
        riders == 0 ? "" : Invariant($"; {riders:#,0.##} {(riders == 1 ? "was" : "were")} refused a seat");

    private static string OnTransfers(ComparedFigure transfers, Agreement agreement)
    {
        var (predicted, realized) = (transfers.Predicted, transfers.Realized.Mean);
        string Spell(double count) => predicted < 100 ? Invariant($"{count:N2}") : Invariant($"{count:N1}");
        var (made, expected) = (Spell(realized), Spell(predicted));
        var share = Invariant($"{Math.Abs((realized / predicted) - 1) * 100:0.0}%");
        return agreement switch
        {
            Agreement.NoTransfers => "The plan has no transfers",
            Agreement.Agrees =>
                $"Riders made {made} transfers a day, which matches the {expected} predicted within sampling error",
            Agreement.Undecided =>
                $"Riders made {made} transfers a day against {expected} predicted, on too few simulated days to judge",
            Agreement.Fewer => $"Riders made {made} transfers a day, {share} fewer than the {expected} predicted",
            _ when predicted == 0 => $"Riders made {made} transfers a day where none were predicted",
            _ => $"Riders made {made} transfers a day, {share} more than the {expected} predicted",
        };
    }
}
