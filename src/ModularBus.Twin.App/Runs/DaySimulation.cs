using System.CommandLine;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Planning;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary>
/// What <c>run</c> and <c>simulate</c> do once they have a plan: simulate it, write the files, and show the result.
/// </summary>
internal static class DaySimulation
{
    // Few enough to end promptly after Ctrl-C, and enough to leave a whole set of files that agree with each other.
    private const int DaysWhenInterrupted = 100;

    public static IReadOnlyList<Option> Options { get; } =
    [
        SharedOptions.Seed, SharedOptions.Replications, SharedOptions.Threads, SharedOptions.Out, TraceOption.Option,
        RunGate.Skip,
    ];

    /// <param name="planning">Null for a plan that was read from a file.</param>
    public static ExitCode Finish(Invocation call, Scenario scenario, DayPlan plan, PlanOptions? planning, string folder) =>
        Publish(call, new DayRun(scenario, plan, Simulate(call, scenario, plan), planning), folder);

    /// <summary>Writes the files of a simulated plan, and shows the result.</summary>
    public static ExitCode Publish(Invocation call, DayRun run, string folder)
    {
        run = call.WithGate(call.WithConfidenceCost(run with { Warnings = [.. call.Warnings] }));
        var trace = TraceOption.Read(call, run);
        RunFolder.WriteRun(call, folder, run, trace);
        RunView.Show(call.Terminal, run, folder);
        LearningView.Show(call.Terminal, run.Learning);
        if (OffersTable.Days(run) is var days && days < run.Result.Replications)
        {
            call.Terminal.Note(
                $"{OffersTable.Name} holds the offers of the first {days:N0} of {run.Result.Replications:N0} simulated days.");
        }

        if (run.Plan.Horizon == Horizon.Day)
        {
            RunFolder.PointToSheets(call.Terminal, folder);
        }

        RunFolder.PointToReport(call.Terminal, folder);
        return call.Interruption.IsCancellationRequested ? ExitCode.Interrupted : ExitCode.Done;
    }

    private static SimulationResult Simulate(Invocation call, Scenario scenario, DayPlan plan)
    {
        var options = new SimulationOptions { Seed = call.Seed, Threads = call.Threads };
        options = options with { Replications = call.Get(SharedOptions.Replications) ?? DayTwin.UsualDays(scenario) };
        try
        {
            call.Interruption.ThrowIfCancellationRequested();
            using var progress = call.Terminal.Progress("Simulating days", options.Replications);
            return DayTwin.Simulate(scenario, plan, options, progress, call.Interruption);
        }
        catch (OperationCanceledException)
        {
            var days = DayTwin.IsDispatched(scenario) ? 1 : Math.Min(DaysWhenInterrupted, options.Replications);
            call.Warn($"The run was interrupted, so {days} of {options.Replications:N0} days were simulated.");
            return DayTwin.Simulate(scenario, plan, options with { Replications = days });
        }
    }
}
