using System.Diagnostics;

namespace ModularBus.Twin.Tests;

/// <summary>A real <c>bustwin worker</c> with one thread, in an empty folder of its own.</summary>
internal sealed class WorkerProcess : IDisposable
{
    private readonly ScratchFolder folder = new();

    public WorkerProcess(string settingsFile)
    {
        Process = Bustwin.Start(folder.Root, "worker", "--threads", "1", "--settings", settingsFile);
        Joined = ReadAddressAsync();
    }

    public Process Process { get; }

    /// <summary>Gives the worker's address, once it has joined.</summary>
    public Task<string> Joined { get; }

    public void Dispose()
    {
        Process.Kill();
        Process.WaitForExit();
        Process.Dispose();
        folder.Dispose();
    }

    private async Task<string> ReadAddressAsync()
    {
        var line = await Process.StandardError.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(3));
        Assert.Matches(@"^The worker 127\.0\.0\.1:\d+ has joined", line);
        return line.Split(' ')[2];
    }
}
