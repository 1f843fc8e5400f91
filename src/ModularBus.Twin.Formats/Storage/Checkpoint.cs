using System.Security.Cryptography;
using ModularBus.Twin.Core;
using ModularBus.Twin.Planning;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Formats;

/// <summary>
/// Lets a study resume: a folder with the result of each finished job. A result is filed under a hash of the job and of the
/// very build that ran it, so neither a changed input nor a changed program ever meets an old result.
/// </summary>
public sealed class Checkpoint(string folder)
{
    private static readonly byte[] Build =
    [
        .. Packed.ToBytes(Versions.Current),
        .. new[] { typeof(Scenario), typeof(Planner), typeof(Simulator), typeof(Job) }.SelectMany(
            type => type.Module.ModuleVersionId.ToByteArray()),
    ];

    public string Folder => folder;

    /// <summary>
    /// Stores a result. It does not wait for the disk, since a file that a crash leaves in part fails its checksum.
    /// </summary>
    public void Keep(Job job, JobResult result)
    {
        Directory.CreateDirectory(folder);
        using var file = new FileStream(PathOf(job), FileMode.Create, FileAccess.Write, FileShare.ReadWrite);
        file.Write(Packed.ToBytes(result));
    }

    /// <summary>Gives the results in the order of the jobs.</summary>
    /// <param name="run">
    /// Runs the jobs that have no result yet, hands each result to <see cref="Keep"/>, and gives them in order.
    /// </param>
    public IEnumerable<JobResult> Resume(
        IReadOnlyList<Job> jobs, Func<IReadOnlyList<Job>, IEnumerable<JobResult>> run, CancellationToken cancellation = default)
    {
        var paths = jobs.Select(PathOf).ToList();
        var kept = paths.Select(path => Read(path) is not null).ToList();
        using var fresh = run([.. jobs.Where((_, index) => !kept[index])]).GetEnumerator();
        foreach (var (index, path) in paths.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            yield return !kept[index] && fresh.MoveNext()
                ? fresh.Current
                : Packed.FromBytes<JobResult>(File.ReadAllBytes(path), path);
        }

        // Lets the runner come to its end, even where it had nothing to run.
        fresh.MoveNext();
    }

    private string PathOf(Job job) =>
        Path.Combine(folder, $"{Convert.ToHexStringLower(SHA256.HashData([.. Build, .. Packed.ToBytes(job)]), 0, 16)}.msgpack");

    // A damaged result costs only the time to make it again.
    private static JobResult? Read(string path)
    {
        try
        {
            return File.Exists(path) ? Packed.FromBytes<JobResult>(File.ReadAllBytes(path), path) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }
}
