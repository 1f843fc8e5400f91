using System.Diagnostics;
using ModularBus.Twin.Cluster;

namespace ModularBus.Twin.Benchmarks;

/// <summary>
/// A Redis server and real worker processes on this machine, with a scratch folder. All end when it is disposed.
/// </summary>
internal sealed class LoopbackCluster : IDisposable
{
    private static readonly string Bustwin = Path.Combine(AppContext.BaseDirectory, "bustwin.dll");

    private readonly List<Process> processes = [];
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("bustwin-cluster-");
    private readonly int port = WorkerPorts.Find(new ClusterSettings()).Port;

    public string Redis => $"127.0.0.1:{port}";

    public static async Task<LoopbackCluster> StartAsync()
    {
        var cluster = new LoopbackCluster();
        var redis = cluster.Keep(Start("redis-server", ["--bind", "127.0.0.1", "--port", $"{cluster.port}", "--save", ""]));
        await AwaitLineAsync(redis.StandardOutput, "Ready to accept");
        return cluster;
    }

    /// <summary>Runs <c>bustwin</c> to its end, and gives its standard output.</summary>
    public static async Task<string> RunAsync(string[] arguments)
    {
        using var process = Start("dotnet", [Bustwin, .. arguments]);
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return process.ExitCode == 0 ? await output : throw new InvalidOperationException(await error);
    }

    public Task AddWorkerAsync() =>
        AwaitLineAsync(
            Keep(Start("dotnet", [Bustwin, "worker", "--threads", "1", "--redis", Redis])).StandardError, "has joined");

    public string NewFolder() => Path.Combine(scratch.FullName, Path.GetRandomFileName());

    public void Dispose()
    {
        foreach (var process in processes)
        {
            process.Kill();
            process.Dispose();
        }

        scratch.Delete(recursive: true);
    }

    private static Process Start(string program, string[] arguments) =>
        Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;

    private static async Task AwaitLineAsync(StreamReader output, string phrase)
    {
        for (var last = ""; !last.Contains(phrase, StringComparison.OrdinalIgnoreCase);)
        {
            last = await output.ReadLineAsync()
                ?? throw new InvalidOperationException($"A process of the cluster ended with: {last}");
        }
    }

    private Process Keep(Process process)
    {
        processes.Add(process);
        return process;
    }
}
