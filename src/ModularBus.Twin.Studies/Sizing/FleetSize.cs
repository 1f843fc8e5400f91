using MathNet.Numerics.Distributions;
using ModularBus.Twin.Core;
using ModularBus.Twin.Planning;
using static System.FormattableString;

namespace ModularBus.Twin.Studies;

/// <summary>How many modules serve a share of the riders on a share of the days.</summary>
/// <param name="Days">Those that have riders, in the order of the demand.</param>
internal sealed record FleetSize(
    string Name, double RiderShare, double DayShare, PlanOptions Planning, IReadOnlyList<DayNeed> Days)
{
    public const int MostDays = 2_000;

    // Only so many days' networks are held at once.
    private const int DaysAtOnce = 16;

    // In km, so that no saving on the road is worth a module, and no module is worth a rider.
    private const double ModuleCost = 1_000;
    private const double RiderCost = 5_000;

    /// <summary>Null where too many days have riders whom no fleet serves.</summary>
    public int? Modules => Ranked(AtLeast(DayShare, Days.Count), best => best.Modules);

    /// <summary>The same quantile of the most modules that are on duty at one time.</summary>
    public int? AtOnce => Ranked(AtLeast(DayShare, Days.Count), best => best.AtOnce);

    /// <summary>
    /// The modules that meet the aim on further days like these, with 95% confidence: a bound on the quantile by order statistics.
    /// Null where the days are too few for one.
    /// </summary>
    public int? WithConfidence => Ranked(
        Enumerable.Range(1, Days.Count).FirstOrDefault(rank => DayShare < 1 && Binomial.CDF(DayShare, Days.Count, rank - 1) >= 0.95),
        best => best.Modules);

    /// <summary>For each fleet from the least that any day needs to the most, the days on which it is enough.</summary>
    public IEnumerable<(int Modules, int Days)> Curve =>
        Days.Select(day => day.Best?.Modules).OfType<int>().ToList() is [_, ..] needs
            ? Enumerable.Range(needs.Min(), needs.Max() - needs.Min() + 1).Select(modules => (modules, needs.Count(need => need <= modules)))
            : [];

    public string Verdict => Modules is { } modules
        ? Invariant($"{modules:N0} module{(modules == 1 ? " serves" : "s serve")} {Aim} on {DaysWith(modules):N0} of {Days.Count:N0} days.")
            + (modules > 1 ? Invariant($" With one module fewer, that holds on {DaysWith(modules - 1):N0}.") : "")
        : Invariant($"No fleet serves {Aim} on {DayShare:0.##%} of days: the most is {DaysWith(int.MaxValue):N0} of {Days.Count:N0}.");

    public IEnumerable<string> Caveats
    {
        get
        {
            if (Days.Where(day => day.Best is null).ToList() is [var first, ..] hopeless)
            {
                yield return Invariant($"On {hopeless.Count:N0} of the days, such as {first.Day}, too many riders cannot be served by any ")
                    + "fleet. For the causes, choose that day in bustwin check, with --set demand.day or timetable.date.";
            }

            if (Modules is not null)
            {
                yield return WithConfidence is { } safe
                    ? Invariant($"To meet the aim on further days like these with 95% confidence takes {safe:N0}.")
                    : "These days are too few, or too many of them fail, to say with 95% confidence what further days will need.";
            }

            if (AtOnce < Modules)
            {
                yield return Invariant($"A module runs one duty a day. On as many days, no more than {AtOnce:N0} are on duty at one time, ")
                    + "so fewer vehicles may do if they run several duties.";
            }

            if (Days.Sum(day => day.Skipped) is > 0 and var skipped)
            {
                yield return Invariant(
                    $"Skipped riders, such as those who cancelled or stay at one station, are not counted: {skipped:N0}.");
            }

            yield return "Each figure is that of a checked plan, with no transfers. It is enough, but not proven the fewest: more "
                + "--effort may find fewer. Nothing is simulated, so standbys and time lost to traffic come on top.";
        }
    }

    private string Aim => RiderShare == 1 ? "all riders" : Invariant($"{RiderShare:0.##%} of riders");

    /// <param name="days">Each makes the whole-day scenario of one day.</param>
    /// <param name="progress">Told how many days are done.</param>
    /// <exception cref="InputException">There are too many days, or none has riders.</exception>
    public static FleetSize Find(
        IReadOnlyList<(string Name, Func<Scenario> Load)> days,
        (double Riders, double Days) shares,
        PlanOptions planning,
        IJobRunner runner,
        IProgress<int>? progress,
        CancellationToken cancellation)
    {
        if (days.Count > MostDays)
        {
            throw new InputException(
                Invariant($"The demand has {days.Count:N0} days, and the limit is {MostDays:N0}."), "Keep to the latest years.");
        }

        var (needs, name) = (new List<DayNeed>(), "");
        var open = new List<(DayNeed Need, Scenario Scenario)>();
        for (var next = 0; next < days.Count || open.Count > 0; progress?.Report(next - open.Count))
        {
            for (; next < days.Count && open.Count < DaysAtOnce; next++)
            {
                cancellation.ThrowIfCancellationRequested();
                var scenario = days[next].Load();
                (var riders, name) = (scenario.Bookings.Sum(booking => booking.Riders), scenario.Name);
                if (riders > 0)
                {
                    needs.Add(new DayNeed(
                        days[next].Name, scenario.Bookings.Count, riders, AtLeast(shares.Riders, riders), scenario.Skipped.Sum(left => left.Riders)));
                    open.Add((needs[^1], scenario));
                }
            }

            var jobs = open.ConvertAll(day => new Job(ForFewest(day.Scenario, day.Need.Next()!.Value)) { Planning = planning });
            foreach (var (index, result) in runner.Run(jobs, null, cancellation).Index())
            {
                open[index].Need.Add(jobs[index].Scenario, result.Plan);
            }

            open.RemoveAll(day => day.Need.Next() is null);
        }

        return needs.Count > 0
            ? new FleetSize(name, shares.Riders, shares.Days, planning, needs)
            : throw new InputException("No day has a booking.", "See what was skipped with: bustwin check SCENARIO");
    }

    private static int AtLeast(double share, int count) => Math.Max(1, (int)Math.Ceiling((share * count) - 1e-9));

    // Coupling saves nothing here, which spares the planner its search for it.
    private static Scenario ForFewest(Scenario day, int modules) => day with
    {
        Fleet = day.Fleet with
        {
            Modules = modules,
            CostPerKm = [.. day.Fleet.CostPerKm.Select((_, size) => size + 1.0)],
            EmptyCostPerKm = null,
            CostPerModuleDay = ModuleCost,
        },
        Costs = day.Costs with { RidingPerHour = 0, UnservedRider = RiderCost, Weights = new() { Operator = 1, Unserved = 1 } },
        Transfers = day.Transfers with { Offers = OfferKind.None },
    };

    private int DaysWith(int modules) => Days.Count(day => day.Best?.Modules <= modules);

    private int? Ranked(int rank, Func<FleetTrial, int> figure) =>
        Days.Select(day => day.Best).OfType<FleetTrial>().Select(figure).Order().Cast<int?>().ElementAtOrDefault(rank - 1);
}
