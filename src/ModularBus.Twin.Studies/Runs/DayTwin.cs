using ModularBus.Twin.Core;
using ModularBus.Twin.Planning;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>
/// Joins the planner and the simulator where each needs the other: simulated days set a plan's slack, and a simulated day has a
/// dispatcher. The arguments are those of <see cref="Planners"/> and <see cref="Simulator"/>.
/// </summary>
internal static class DayTwin
{
    private const int TimetabledDays = 1000;
    private const int FewestDays = 8;

    // What a booking adds to a dispatched day, and what all the days of a command may take, in milliseconds of one core.
    private const double AnsweringCost = 2;
    private const double FollowingCost = 0.15;
    private const double Allowance = 50_000;

    public static DayPlan Plan(
        Scenario scenario, PlanOptions options, IProgress<int>? progress = null, CancellationToken cancellation = default) =>
        !SetsSlack(scenario) ? Planners.Plan(scenario, options, progress, cancellation)
        : scenario.Planning.Horizon == Horizon.Slot ? SlotSlack.Plan(scenario, options, progress, cancellation)
        : WholeDayPlanner.Plan(
            scenario, options.Seed, advanced => DaySlack.Plan(scenario, options, advanced, cancellation), progress, cancellation);

    public static SimulationResult Simulate(
        Scenario scenario,
        DayPlan plan,
        SimulationOptions options,
        IProgress<int>? progress = null,
        CancellationToken cancellation = default) => DaysOf(scenario, plan).Run(options, progress, cancellation);

    public static DayTrace Trace(Scenario scenario, DayPlan plan, long seed, int replication) =>
        DaysOf(scenario, plan).Trace(seed, replication);

    public static IEnumerable<IReadOnlyList<OfferAnswer>> Offers(Scenario scenario, DayPlan plan, long seed, int replications) =>
        DaysOf(scenario, plan).Offers(seed, replications);

    /// <summary>Whether the scenario's days have anything for a dispatcher to do. If not, they follow the timetable.</summary>
    public static bool IsDispatched(Scenario scenario) => scenario.Planning.Horizon == Horizon.Day
        && (scenario.LiveBookings().Length > 0 || scenario.Transfers is { OnDecline: OnDecline.Direct, Offers: OfferKind.Advance }
            || ((scenario.Operations.Replan ?? true) && Disturbances.In(scenario.Operations).Count > 0));

    /// <summary>The days to simulate where none are asked for, so that a command ends in about a minute.</summary>
    /// <param name="simulations">How many times the command simulates them.</param>
    public static int UsualDays(Scenario scenario, int simulations = 1) => DaysWithin(simulations * DayCost(scenario));

    /// <summary>The same for a command that simulates each of these scenarios.</summary>
    public static int UsualDays(IEnumerable<Scenario> scenarios) => DaysWithin(scenarios.Sum(DayCost));

    /// <summary>A dispatcher for a day that has no bookings yet.</summary>
    public static IDispatcher Dispatcher(Scenario scenario, long seed) => new Dispatchers(scenario, takesBookings: true).Open(seed);

    /// <exception cref="InvalidDataException">What was saved is damaged, or of a later version.</exception>
    public static IDispatcher Restore(Scenario scenario, byte[] saved) => new Dispatchers(scenario, takesBookings: true).Restore(saved);

    /// <summary>The totals of a dispatcher's whole day, with the rest of it simulated. No new booking or trouble comes.</summary>
    public static SimulationResult Forecast(
        Scenario scenario, byte[] saved, SimulationOptions options, CancellationToken cancellation = default)
    {
        var dispatchers = new Dispatchers(scenario, takesBookings: false);
        var (now, network) = (dispatchers.Restore(saved), scenario.Network);
        var closures = now.ClosedLinks.Select(index => network.Links[index]).Select(link => new LinkIncident
        {
            From = network.Stations[link.From].Id,
            To = network.Stations[link.To].Id,
            Oneway = true,
            Closed = true,
        });
        var booked = dispatchers.Scenario with
        {
            Bookings = [.. now.Reservations.OfType<Reservation>().Select(made => made.Booking)],
            Operations = scenario.Operations with { Surges = [], Incidents = [.. closures], ModulesOut = [] },
        };
        return new Days(booked, new DayPlan([]) { Horizon = Horizon.Day }, _ => dispatchers.Restore(saved)).Run(options, null, cancellation);
    }

    private static int DaysWithin(double dayCost) =>
        (int)Math.Clamp(Allowance / Math.Max(1, dayCost) / 2, FewestDays / 2, TimetabledDays / 2) * 2;

    private static double DayCost(Scenario scenario)
    {
        if (!IsDispatched(scenario))
        {
            return 0;
        }

        var timesWholeDuties = scenario.Fleet is not { MaxDutyMinutes: null, BreakAfterMinutes: null, RangeKm: null }
            || scenario.Bookings.Any(booking => booking.MaxRideMinutes is not null);
        return (AnsweringCost * scenario.LiveBookings().Length) + (FollowingCost * scenario.Bookings.Count * (timesWholeDuties ? 3 : 1));
    }

    private static bool SetsSlack(Scenario scenario) => scenario.Promise.Reliability is not null
        && (scenario.Planning.Horizon == Horizon.Slot || scenario.LiveBookings().Length < scenario.Bookings.Count);

    private static Days DaysOf(Scenario scenario, DayPlan plan)
    {
        if (plan.Horizon != Horizon.Day || !IsDispatched(scenario))
        {
            return new Days(scenario, plan);
        }

        var dispatchers = new Dispatchers(scenario, scenario.LiveBookings().Length > 0 || scenario.Operations.Surges.Count > 0);
        return new Days(scenario, plan, seed => dispatchers.Open(seed, plan));
    }
}
