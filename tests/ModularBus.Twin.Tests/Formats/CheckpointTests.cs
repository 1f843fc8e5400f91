using ModularBus.Twin.Formats;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Tests;

public sealed class CheckpointTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly List<Job> jobs = SmallJobs.Make(12);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void An_interrupted_study_runs_only_what_is_missing_and_gives_the_same_bytes()
    {
        using var interruption = new CancellationTokenSource();
        var checkpoint = new Checkpoint(folder.Root);
        var interrupted = new LocalJobRunner(1)
        {
            Finished = (job, result) =>
            {
                checkpoint.Keep(job, result);
                if (ReferenceEquals(job, jobs[4]))
                {
                    interruption.Cancel();
                }
            },
        };
        Assert.ThrowsAny<OperationCanceledException>(
            () => checkpoint.Resume(jobs, missing => interrupted.Run(missing, null, interruption.Token)).ToList());

        var (results, run) = Resume(jobs);

        Assert.Equal(7, run);
        Assert.Equal(new LocalJobRunner(1).Run(jobs).Select(Packed.ToBytes), results);
        Assert.Equal(0, Resume(jobs).Run);
    }

    [Fact]
    public void A_damaged_result_and_a_changed_job_run_again_and_other_threads_do_not()
    {
        var first = Resume(jobs).Results;
        var damaged = Directory.GetFiles(folder.Root)[0];
        File.WriteAllBytes(damaged, File.ReadAllBytes(damaged)[..^40]);

        var (again, run) = Resume(jobs);

        Assert.Equal(1, run);
        Assert.Equal(first, again);
        Assert.Equal(
            1, Resume([jobs[1] with { Scenario = jobs[1].Scenario with { Costs = new() { UnservedRider = 12.000001 } } }]).Run);
        Assert.Equal(0, Resume([jobs[1] with { Simulation = jobs[1].Simulation with { Threads = 77 } }]).Run);
    }

    private (List<byte[]> Results, int Run) Resume(List<Job> study)
    {
        var (checkpoint, run) = (new Checkpoint(folder.Root), 0);
        var results = checkpoint.Resume(study, missing =>
        {
            run = missing.Count;
            return new LocalJobRunner(2) { Finished = checkpoint.Keep }.Run(missing);
        });
        return ([.. results.Select(Packed.ToBytes)], run);
    }
}
