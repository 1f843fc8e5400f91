using System.Security.Cryptography;
using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Formats;

/// <summary>
/// Lets a study resume: it keeps each job's result in a folder, and runs only the jobs that have none. A result is filed
/// under a hash of the job and of the product's versions, so a changed input never meets an old result.
/// </summary>
public sealed class CheckpointedJobRunner(IJobRunner runner, string folder) : IJobRunner
{
    /// <summary>How many results have come from the folder so far.</summary>
    public int Resumed { get; private set; }

    public IEnumerable<JobResult> Run(IReadOnlyList<Job> jobs, IProgress<int>? progress = null, CancellationToken cancellation = default)
    {
        var paths = jobs.Select(PathOf).ToList();
        var kept = paths.Select(path => Read(path) is not null).ToList();
        using var fresh = runner.Run([.. jobs.Where((_, index) => !kept[index])], null, cancellation).GetEnumerator();
        foreach (var (index, path) in paths.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            JobResult result;
            if (kept[index])
            {
                result = Packed.FromBytes<JobResult>(File.ReadAllBytes(path), path);
                Resumed++;
            }
            else
            {
                fresh.MoveNext();
                result = fresh.Current;
                AtomicFile.WriteBytes(path, Packed.ToBytes(result));
            }

            progress?.Report(index + 1);
            yield return result;
        }
    }

    private string PathOf(Job job) => Path.Combine(
        folder, $"{Convert.ToHexStringLower(SHA256.HashData([.. Packed.ToBytes(Versions.Current), .. Packed.ToBytes(job)]), 0, 16)}.msgpack");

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
