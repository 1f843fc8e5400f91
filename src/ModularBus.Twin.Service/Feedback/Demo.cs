using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Service;

/// <summary>
/// Stands in for the world: books the scenario's demand, and plays each released plan once with its true riders.
/// </summary>
internal sealed class Demo(
    Database database, ServiceSetup setup, SlotCalendar calendar, IClock clock, BookingDesk bookings, PlanShelf shelf, Twin twin)
{
    private const double SecondsForDay = 120;
    private const double MostSpeed = 600;

    private static readonly Duration BookingSpan = Duration.FromHours(1);
    private static readonly Duration LongestStep = Duration.FromHours(6);

    private readonly Dictionary<SlotKey, int> booked = [];
    private Instant bookedUntil = clock.GetCurrentInstant();

    /// <summary>Just before the first slot closes.</summary>
    public static Instant StartFor(Scenario scenario, ServiceSettings settings) =>
        scenario.Day.ToInstant(scenario.Slots[0].Seconds) - Duration.FromMinutes(settings.CutOffMinutes + 10);

    /// <summary>The speed at which the day takes about two minutes.</summary>
    public static double SpeedFor(Scenario scenario, ServiceSettings settings)
    {
        var end = scenario.Day.ToInstant(scenario.Slots[^1].Seconds) + Duration.FromMinutes(scenario.Fleet.MaxRouteMinutes);
        return Math.Min(MostSpeed, Math.Ceiling((end - StartFor(scenario, settings)).TotalSeconds / SecondsForDay));
    }

    /// <summary>
    /// Riders book one by one over the hour before their cut-off. Each has a key, so that a restart books nobody twice.
    /// </summary>
    /// <returns>How far it got, which is short of the clock while it catches up.</returns>
    public async Task<Instant> BookAsync(Instant until, CancellationToken stopping)
    {
        var now = Instant.Min(until, bookedUntil + LongestStep);
        var cutOff = Duration.FromMinutes(setup.Settings.CutOffMinutes);
        foreach (var slot in calendar.Between(bookedUntil + cutOff, now + cutOff + BookingSpan))
        {
            stopping.ThrowIfCancellationRequested();
            var closes = calendar.Closes(slot);
            var riders =
                calendar.DemandOf(slot).SelectMany(group => Enumerable.Repeat(group with { Riders = 1 }, group.Riders)).ToList();
            var due = (int)(riders.Count * Math.Clamp(1 - ((closes - now) / BookingSpan), 0, 1));
            var (name, at) = (calendar.Name(slot), Instant.Min(now, closes - Duration.FromSeconds(1)));
            await Task.WhenAll(
                riders.Index().Take(booked.GetValueOrDefault(slot)..due)
                    .Select(rider => TryBookAsync(slot, rider.Item, at, $"demo {name} {rider.Index}")));
            booked[slot] = due;
            if (now >= closes)
            {
                booked.Remove(slot);
            }
        }

        bookedUntil = now + Duration.Epsilon;
        return now;
    }

    /// <summary>One day of the simulator, on a seed that the forecast has not seen.</summary>
    public Observations Play(SlotRow slot)
    {
        var plan = database.Read(session => shelf.Of(session, slot));
        var scenario = plan.Run.Scenario with { Riders = RiderSettings.Of(setup.Scenario.TrueRiders) };
        var seed = (long)RandomKey.For(twin.SeedOn(slot.Key.Date), "demo").With(slot.Key.Seconds).Bits;
        var trace = Simulator.Trace(scenario, plan.Run.Plan, seed, 1);
        string Id(int station) => scenario.Network.Stations[station].Id;
        return new Observations(
            [
                .. from answer in trace.Offers
                   group answer by answer.Offer into offer
                   let asked = offer.Count()
                   let accepted = offer.Count(each => each.Accepted)
                   let made = offer.Key
                   select new OfferTally(made.Bus, Id(made.Station), made.Incentive, asked, accepted, asked, accepted)
                   {
                       Counted = true,
                   },
            ],
            [
                .. from run in trace.Buses
                   from stop in run.Stops
                   let visit = plan.FindVisit(run.Bus, stop.Station)
                   where visit is { Stop: > 0 }
                   select new Arrival(
                       run.Bus,
                       Id(stop.Station),
                       stop.ArriveSeconds,
                       stop.ArriveSeconds - plan.General[visit.Value].ArriveSeconds),
            ],
            (int)trace.Totals.Totals[Measure.Transfers]);
    }

    private async Task TryBookAsync(SlotKey slot, RiderGroup rider, Instant at, string key)
    {
        try
        {
            await bookings.AddAsync(slot, rider, at, key, "demo");
        }
        catch (Refusal)
        {
            // A slot that is full, or that closed before a restart, turns the demo's riders away like any others.
        }
    }
}
