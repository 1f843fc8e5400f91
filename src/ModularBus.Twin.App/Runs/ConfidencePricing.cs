using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary>The second plan that a run needs to say what <c>transfers.confidence</c> costs.</summary>
internal static class ConfidencePricing
{
    /// <summary>Leaves the run as it is where no confidence is asked for, or where its plan came from a file.</summary>
    public static DayRun WithConfidenceCost(this Invocation call, DayRun run)
    {
        if (run.Planning is not { } planning || ConfidencePromise.PromisedIn(run.Scenario) is null)
        {
            return run;
        }

        try
        {
            call.Interruption.ThrowIfCancellationRequested();
            using var progress = call.Terminal.Progress("Planning without the confidence", run.Plan.Slots.Count);
            return run with { ConfidenceCost = ConfidenceCost.Of(run, planning, progress, call.Interruption) };
        }
        catch (OperationCanceledException)
        {
            call.Warn("The run was interrupted, so the cost of transfers.confidence was not measured.");
            return run with { Warnings = [.. call.Warnings] };
        }
    }
}
