using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>What a plan achieved with the modules that it was allowed.</summary>
/// <param name="Modules">Those that it used.</param>
/// <param name="AtOnce">The most on duty at one time, which is fewer where duties are shorter than the day.</param>
internal readonly record struct FleetTrial(int Allowed, int Modules, int AtOnce, int Served);

/// <summary>The search for the fewest modules that serve enough of one day's riders.</summary>
/// <param name="Wanted">How many riders are enough.</param>
/// <param name="Skipped">Riders of the day who are in no booking, such as those who cancelled.</param>
internal sealed record DayNeed(string Day, int Bookings, int Riders, int Wanted, int Skipped)
{
    private const int MostModules = 5_000;

    public List<FleetTrial> Trials { get; } = [];

    /// <summary>The plan with the fewest modules that serves enough; null where none does.</summary>
    public FleetTrial? Best => Trials.Where(trial => trial.Served >= Wanted).OrderBy(trial => trial.Modules).Cast<FleetTrial?>()
        .FirstOrDefault();

    /// <summary>The riders that the plan with no limit on modules leaves out.</summary>
    public int Unservable => Riders - Trials[0].Served;

    /// <summary>
    /// The modules to allow next, or null when the fewest are found. The first plan has no limit. Steps down from it double until
    /// a plan falls short, and the gap is then halved.
    /// </summary>
    public int? Next()
    {
        if (Best is not { Modules: var enough })
        {
            return Trials.Count == 0 ? MostModules : null;
        }

        var tooFew = Trials.Where(trial => trial.Served < Wanted).Select(trial => trial.Allowed).DefaultIfEmpty().Max();
        return enough - tooFew <= 1 ? null
            : tooFew > 0 ? (enough + tooFew) / 2
            : Math.Max(1, enough - (1 << Math.Max(0, Trials.Count - 2)));
    }

    public void Add(Scenario scenario, DayPlan plan)
    {
        var duties = new GeneralPlan(scenario, plan).Duties;
        Trials.Add(new FleetTrial(
            scenario.Fleet.Modules,
            duties.Count,
            duties.Select(one => duties.Count(other => other.StartSeconds <= one.StartSeconds && one.StartSeconds < other.EndSeconds))
                .DefaultIfEmpty().Max(),
            plan.Journeys.Sum(journey => journey.Riders)));
    }
}
