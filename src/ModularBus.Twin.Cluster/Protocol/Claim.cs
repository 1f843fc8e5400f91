using System.Reflection;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Cluster;

/// <summary>A worker's answer to a study that asks for a thread.</summary>
/// <param name="Version">The worker's own.</param>
/// <param name="Granted">False where all its threads are taken, or the versions differ.</param>
[GenerateSerializer]
[Immutable]
[Alias("bustwin.claim")]
internal sealed record Claim(string Worker, string Version, int Threads, bool Granted)
{
    /// <summary>All on which a job's result depends. A release build names its commit too.</summary>
    public static string OwnVersion { get; } = (Versions.Current with
    {
        Product = typeof(Job).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion,
    }).ToString();
}
