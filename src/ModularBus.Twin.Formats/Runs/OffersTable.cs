using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Formats;

/// <summary>
/// <c>offers.csv</c>: one row for each simulated offer. Every cell is a number, as choice-modelling tools require.
/// </summary>
public static class OffersTable
{
    public const string Name = "offers.csv";

    private const double MostOffers = 50_000;
    private const double MostRiderDays = 400_000;
    private const int MostDays = 5_000;

    /// <summary>
    /// How many days, from the first, the table covers: as many whole days as keep it small and quick, and at least one.
    /// The number does not depend on those days' own answers, so the sample is unbiased.
    /// </summary>
    public static int Days(DayRun run)
    {
        var (offers, riders) = (run.Result.Day[Measure.Offers].Mean, run.Result.Day[Measure.Riders].Mean);
        return offers == 0
            ? run.Result.Replications
            : (int)Math.Clamp(
                Math.Min(MostOffers / offers, MostRiderDays / riders), 1, Math.Min(MostDays, run.Result.Replications));
    }

    public static void Write(string folder, DayRun run)
    {
        var days = run.Result.Day[Measure.Offers].Mean == 0 ? 0 : Days(run);
        var stopOf = StopFinder(run);
        var people = new Dictionary<(int Day, int Rider), int>();
        int PersonId((int, int) rider) => people.TryAdd(rider, people.Count + 1) ? people.Count : people[rider];

        CsvTable.Of(
                from day in DayTwin.Offers(run.Scenario, run.Plan, run.Result.Seed, days).Index()
                from answer in day.Item.OrderBy(answer => answer.Rider)
                select (day: day.Index + 1, answer, offer: answer.Offer))
            .Column("id", row => PersonId((row.day, row.answer.Rider)))
            .Column("replication", row => row.day)
            .Column("rider", row => row.answer.Rider)
            .Column("slotHour", row => run.Scenario.Day.ClockSeconds(row.answer.SlotSeconds) / 3600.0)
            .Column("bus", row => row.offer.Bus)
            .Column("stop", row => stopOf(row.answer) + 1)
            .Column("incentive", row => row.offer.Incentive)
            .Column("accepted", row => row.answer.Accepted)
            .Column("extraMinutes", row => row.answer.ExtraMinutes)
            .Write(folder, Name);
    }

    // A whole day's bus may call at a station again, so there the booking tells which call is meant.
    private static Func<OfferAnswer, int> StopFinder(DayRun run)
    {
        var plan = new GeneralPlan(run.Scenario, run.Plan);
        var feeders = plan.Journeys
            .SelectMany(journey => journey.Connections, (journey, change) => (journey.Booking, change.Feeder))
            .ToLookup(change => (plan.Bookings[change.Booking].SlotSeconds, plan.OfferAfter(change.Feeder)));
        var riders = plan.Horizon == Horizon.Day && feeders.Count > 0 ? run.Trace(1).Riders : null;
        return answer => feeders[(answer.SlotSeconds, answer.Offer)]
            .First(change => riders is null || change.Booking == riders[answer.Rider - 1].Booking).Feeder.Alight.Stop;
    }
}
