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
    private static readonly Duration MostCaughtUp = Duration.FromDays(2);

    private readonly Dictionary<SlotKey, int> booked = [];
    private Instant bookedUntil = clock.GetCurrentInstant();

    /// <summary>A start just before the first slot closes, and the speed at which the day then takes about two minutes.</summary>
    public static (Instant Start, double Speed) ClockFor(Scenario scenario, ServiceSettings settings)
    {
        var start = scenario.Slots[0].Seconds - ((settings.CutOffMinutes + 10) * 60);
        var end = scenario.Slots[^1].Seconds + (scenario.Fleet.MaxRouteMinutes * 60);
        return (scenario.Day.ToInstant(start), Math.Min(MostSpeed, Math.Ceiling((end - start) / SecondsForDay)));
    }

    /// <summary>
    /// Riders book one by one over the hour before their cut-off. Each has a key, so that a restart books nobody twice.
    /// </summary>
    public async Task BookAsync(Instant now, CancellationToken stopping)
    {
        var cutOff = Duration.FromMinutes(setup.Settings.CutOffMinutes);
        foreach (var slot in calendar.Between(Instant.Max(bookedUntil, now - MostCaughtUp) + cutOff, now + cutOff + BookingSpan))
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
    }

    /// <summary>One day of the simulator, on a seed that the forecast has not seen.</summary>
    public Observations Play(SlotRow slot)
    {
        var plan = database.Read(session => shelf.Of(session, slot));
        var truth = setup.Scenario.TrueRiders;
        var scenario = plan.Run.Scenario with
        {
            Riders = new()
            {
                Constant = truth.Constant,
                PerIncentive = truth.PerIncentive,
                ConstantSd = truth.ConstantSd,
                PerIncentiveSd = truth.PerIncentiveSd,
            },
        };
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
                   let bus = plan.Slot.BusNumbered(run.Bus)
                   from stop in run.Stops
                   where bus.IndexOf(stop.Station) > 0
                   select new Arrival(
                       run.Bus,
                       Id(stop.Station),
                       stop.ArriveSeconds,
                       stop.ArriveSeconds - bus.Stops[bus.IndexOf(stop.Station)].ArriveSeconds),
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
