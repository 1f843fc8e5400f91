using ModularBus.Twin.Core;
using static System.FormattableString;

namespace ModularBus.Twin.Studies;

/// <summary>A grid of settings, each planned and simulated on common random numbers.</summary>
/// <param name="Scenario">That of the first setting.</param>
/// <param name="Settings">In the order of the grid.</param>
public sealed record Sweep(Scenario Scenario, SweepGrid Grid, SweepOptions Options, IReadOnlyList<SweepSetting> Settings)
{
    /// <summary>The most settings times seeds.</summary>
    public const int MostPlans = 2000;

    // Pairing by day holds every day's totals in memory.
    private const int MostPairedDays = 100_000;
    private const int MostPairedDaysInAll = 2_000_000;

    /// <summary>The setting with the lowest realized cost.</summary>
    public SweepSetting Cheapest => Settings.MinBy(setting => setting.Figures[Indicator.Cost].Realized.Mean)!;

    /// <summary>The figures that each setting has. A sweep in which any plans a whole day has three more.</summary>
    public IReadOnlyList<Indicator> Indicators => HasWholeDays ? Indicator.OfWholeDays : Indicator.All;

    public bool HasWholeDays => Settings.Any(setting => setting.Horizon == Horizon.Day);

    public bool HasSlots => Settings.Any(setting => setting.Horizon == Horizon.Slot);

    /// <param name="load">Makes the scenario for some overrides and a seed. All are made before any work starts.</param>
    /// <exception cref="InputException">The sweep is too large, or a setting is not valid.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public static Sweep Run(
        SweepGrid grid,
        Func<IReadOnlyList<string>, long, Scenario> load,
        SweepOptions options,
        IJobRunner runner,
        CancellationToken cancellation = default)
    {
        RefuseTooLarge(grid, options);
        var jobs = new List<Job>();
        foreach (var seed in Enumerable.Range(0, options.Seeds).Select(step => unchecked(options.Planning.Seed + step)))
        {
            for (var setting = 0; setting < grid.Count; setting++)
            {
                cancellation.ThrowIfCancellationRequested();
                jobs.Add(new Job(load(grid.OverridesOf(setting), seed))
                {
                    Planning = options.Planning with { Seed = seed },
                    Simulation = new() { Seed = seed, Replications = options.Replications, KeepReplications = options.Seeds == 1 },
                });
            }
        }

        var horizons = jobs.Take(grid.Count).Select(job => job.Scenario.Planning.Horizon).ToList();
        var indicators = horizons.Contains(Horizon.Day) ? Indicator.OfWholeDays : Indicator.All;
        var tallies = horizons.ConvertAll(horizon => new SettingTally(horizon, indicators));
        foreach (var (index, made) in runner.Run(jobs, null, cancellation).Index())
        {
            tallies[index % tallies.Count].Add(jobs[index].Scenario, made);
        }

        return new Sweep(
            jobs[0].Scenario, grid, options,
            [.. tallies.Select((tally, number) => tally.ToSetting(grid, number, tallies[grid.BaselineOf(number)]))]);
    }

    /// <summary>The verdict.</summary>
    public override string ToString() => SweepWords.Verdict(this);

    private static void RefuseTooLarge(SweepGrid grid, SweepOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Seeds, 1);
        var plans = grid.Axes.Aggregate((double)options.Seeds, (count, axis) => count * axis.Values.Count);
        if (plans > MostPlans)
        {
            throw new InputException(
                Invariant($"The sweep needs {plans:N0} plans, and the limit is {MostPlans:N0}."),
                "Vary fewer values, or use fewer seeds.");
        }

        var mostDays = Math.Min(MostPairedDays, MostPairedDaysInAll / grid.Count);
        if (options.Seeds == 1 && options.Replications > mostDays)
        {
            throw new InputException(
                Invariant($"A sweep of {grid.Count:N0} settings can pair at most {mostDays:N0} simulated days."),
                "Use fewer replications.");
        }
    }
}
