using System.ComponentModel;
using System.Diagnostics;
using ModularBus.Twin.Cluster;

namespace ModularBus.Twin.Tests;

/// <summary>
/// A Redis server of the test's own, on a free loopback port. The test is skipped where Redis is not installed.
/// </summary>
internal sealed class RedisProcess : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly Process process;

    public RedisProcess(params string[] options)
    {
        var port = WorkerPorts.Find(new ClusterSettings()).Port;
        Address = $"127.0.0.1:{port}";
        try
        {
            process = Process.Start(
                new ProcessStartInfo("redis-server", ["--bind", "127.0.0.1", "--port", $"{port}", "--save", "", .. options])
                {
                    RedirectStandardOutput = true,
                    WorkingDirectory = folder.Root,
                });
        }
        catch (Win32Exception)
        {
            folder.Dispose();
            throw new SkipException("redis-server is not installed.");
        }

        while (process.StandardOutput.ReadLine() is { } line
            && !line.Contains("Ready to accept", StringComparison.OrdinalIgnoreCase))
        {
        }

        process.StandardOutput.ReadToEndAsync();
    }

    public string Address { get; }

    public void Stop()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Stop();
        process.Dispose();
        folder.Dispose();
    }
}
