namespace ModularBus.Twin.Cluster;

/// <summary>
/// One compute thread of one worker, held by one study. Orleans chooses the worker when it places the grain. No call lasts
/// longer than a heartbeat, however long the job, and each is safe to repeat.
/// </summary>
[Alias("bustwin.lane")]
internal interface ILane : IGrainWithGuidKey
{
    /// <summary>
    /// Asks for a thread. Releases of all versions must keep this call as it is, so that they can refuse each other.
    /// </summary>
    [Alias("claim")]
    Task<Claim> ClaimAsync(string version);

    /// <summary>Starts a packed job unless this lane has started it already, and waits a heartbeat for its end.</summary>
    [Alias("start")]
    Task<Outcome> StartAsync(int number, [Immutable] byte[] job);

    /// <summary>Waits another heartbeat.</summary>
    [Alias("wait")]
    Task<Outcome> WaitAsync(int number);

    /// <summary>Cancels any job, and gives the thread back.</summary>
    [Alias("release")]
    [Orleans.Concurrency.AlwaysInterleave]
    Task ReleaseAsync();
}
