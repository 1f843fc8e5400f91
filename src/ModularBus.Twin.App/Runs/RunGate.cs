using System.CommandLine;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary>Puts a run's plan through the gate, on the first of the days that <c>stress</c> would use.</summary>
internal static class RunGate
{
    // A large day takes long to simulate and varies little, so it is tried less often.
    private const int MostRiderDays = 1_250_000;
    private const int FewestDays = 100;

    // Enough dispatched days for a plan to pass may take this many times the usual minute.
    private const int WorthOfAnswer = 3;

    public static Option<bool> Skip { get; } = new("--no-gate")
    {
        Description = "Leaves out the stresses, and so the answer to whether the plan may be released.",
        Arity = ArgumentArity.Zero,
    };

    public static DayRun WithGate(this Invocation call, DayRun run)
    {
        if (call.Get(Skip) || call.Interruption.IsCancellationRequested)
        {
            return run;
        }

        var stresses = Stresses.Of(run.Scenario);
        var affordable = Math.Max(FewestDays, MostRiderDays / Math.Max(1, run.Scenario.Slots.Sum(slot => slot.Riders)));
        var dispatched = Gate.AffordableDays(run.Scenario, run.Plan, stresses);
        dispatched = dispatched * WorthOfAnswer >= Gate.DaysToPass ? Math.Max(Gate.DaysToPass, dispatched) : dispatched;
        var days = Math.Min(call.Get(SharedOptions.Replications) ?? int.MaxValue, Math.Min(affordable, dispatched));
        var gate = new Gate(new LocalJobRunner(call.Threads), new() { Seed = run.Result.Seed, Replications = days });
        try
        {
            using var progress = call.Terminal.Progress("Simulating stresses", stresses.Count);
            return run with { Gate = gate.Check(run.Scenario, run.Plan, stresses, progress, call.Interruption) };
        }
        catch (OperationCanceledException)
        {
            call.Warn("The run was interrupted, so the plan was not put through the gate.");
            return run with { Warnings = [.. call.Warnings] };
        }
    }
}
