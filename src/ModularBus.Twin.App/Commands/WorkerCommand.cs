using System.CommandLine;
using ModularBus.Twin.Cluster;

namespace ModularBus.Twin.App;

/// <summary><c>bustwin worker</c>.</summary>
internal static class WorkerCommand
{
    public static Command Create() => new TwinCommand(
        "worker",
        "Joins a cluster, and runs the jobs of studies that are given --cluster, until Ctrl-C.",
        "bustwin worker --redis 127.0.0.1:6379 --threads 2",
        RunAsync)
    {
        SharedOptions.Threads,
        ClusterOptions.Redis,
        ClusterOptions.Address,
    };

    private static async Task<ExitCode> RunAsync(Invocation call)
    {
        var worker = new Worker(ClusterOptions.Read(call), call.Threads);
        await worker.RunAsync(call.Terminal.Note, call.Interruption);
        call.Terminal.Say($"The worker has left the cluster. Jobs run: {worker.FinishedJobs:N0}.");
        call.Terminal.PrintJson(new { Jobs = worker.FinishedJobs });
        return ExitCode.Done;
    }
}
