using System.CommandLine;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Planning;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary><c>run --days N</c>: days one after another, with or without learning.</summary>
internal static class LearningRun
{
    // Paired differences keep every simulated day of a few plans in memory.
    private const int MostReplications = 100_000;

    private static readonly Option<int?> Days =
        OptionKinds.Number(
            "--days", "N", "Runs this many days one after another, and reports each. Default with --learn: 10.", 1, 1000);

    private static readonly Option<bool> Learn = new("--learn")
    {
        Description = "Updates the belief about riders from each day's answers, and plans the next day with it.",
        Arity = ArgumentArity.Zero,
    };

    private static readonly Option<double?> Explore = OptionKinds.Number(
        "--explore", "SHARE", "With --learn, the share of offers that may go to another incentive in order to learn. Default: 0.2.", 0, 1.0);

    public static IReadOnlyList<Option> Options { get; } = [Days, Learn, Explore];

    /// <summary>Null for a run of a single day.</summary>
    public static LearningOptions? Read(Invocation call)
    {
        var (usual, learn) = (new LearningOptions(), call.Get(Learn));
        if (!learn && call.Get(Explore) is not null)
        {
            throw new InputException("Exploring is part of learning.", "Add --learn, or leave --explore out.", Explore.Name);
        }

        if (learn && call.Get(SharedOptions.Replications) > MostReplications)
        {
            throw new InputException(
                $"With --learn the limit is {MostReplications:N0}.", "Ask for fewer.", SharedOptions.Replications.Name);
        }

        return learn || call.Get(Days) is not null
            ? new LearningOptions { Days = call.Get(Days) ?? usual.Days, Learn = learn, Explore = call.Get(Explore) ?? usual.Explore }
            : null;
    }

    /// <summary>
    /// Writes the files of the last day's run, with the history of all days. When interrupted, it keeps the finished days.
    /// </summary>
    public static ExitCode Run(Invocation call, Scenario scenario, PlanOptions planning, LearningOptions options, string folder)
    {
        if (options.Learn && scenario.Transfers.Offers == OfferKind.None)
        {
            call.Warn("transfers.offers is \"none\", so no rider is asked and nothing can be learned.");
        }
        else if (options.Learn && scenario.TrueRiders == scenario.BelievedRiders)
        {
            call.Warn("The simulated riders are just as the planner believes, so there is no error to remove. Try --set riders.constant=VALUE.");
        }

        var run = RunUntilInterrupted(call, scenario, planning, options, folder);
        if (run.Learning!.Days.Count < options.Days)
        {
            call.Warn($"The run was interrupted after {run.Learning.Days.Count} of {options.Days} days. Every figure covers only those.");
        }

        if (planning.TimeLimit is not null && options.Learn)
        {
            call.Warn("With a time limit, plans may differ from day to day for other reasons than learning.");
        }

        PlanFile.Write(Path.Combine(folder, PlanFile.Name), run.Scenario, run.Plan);
        return DaySimulation.Publish(call, run, folder);
    }

    private static DayRun RunUntilInterrupted(
        Invocation call, Scenario scenario, PlanOptions planning, LearningOptions options, string folder)
    {
        var simulation = new SimulationOptions
        {
            Seed = call.Seed,
            Replications = call.Get(SharedOptions.Replications) ?? DayTwin.UsualDays(scenario, options.Days),
        };
        using var jobs = new StudyJobs(call, folder) { ShowsProgress = false };
        using var progress = call.Terminal.Progress("Planning and running days", options.Days);
        DayRun? latest = null;
        try
        {
            foreach (var run in new FeedbackLoop(jobs, planning, simulation).Run(scenario, options, call.Interruption))
            {
                latest = run;
                progress.Report(run.Learning!.Days.Count);
            }
        }
        catch (OperationCanceledException) when (latest is not null)
        {
            // The finished days are a whole history of their own.
        }

        return latest!;
    }
}
