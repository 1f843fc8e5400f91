namespace ModularBus.Twin.Studies;

/// <summary>Runs the jobs of a study, here or elsewhere. Every runner gives the same results.</summary>
public interface IJobRunner
{
    /// <summary>
    /// Gives the results in the order of the jobs, each as soon as it is ready, so that a study need not hold them all.
    /// Work starts with the enumeration, and stops when that is disposed. A job that fails throws in its turn.
    /// </summary>
    /// <param name="progress">Told how many jobs are done, from any thread.</param>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    IEnumerable<JobResult> Run(
        IReadOnlyList<Job> jobs, IProgress<int>? progress = null, CancellationToken cancellation = default);
}
