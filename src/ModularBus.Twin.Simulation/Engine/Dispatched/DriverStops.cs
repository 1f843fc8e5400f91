using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>What a dispatched module does at the station of its order: it waits for its party or its partners, and then acts.</summary>
internal sealed class DriverStops(SimulatedDay day, DispatchedDay live, List<Driver> drivers)
{
    private readonly OperationSettings operations = day.Scenario.Operations;
    private readonly Dictionary<int, int> goneFrom = [];

    // For each party that is aboard, its number and the modules that it is in.
    private readonly Dictionary<Party, (int Number, int Modules)> riding = [];

    public void StartDay()
    {
        goneFrom.Clear();
        riding.Clear();
    }

    /// <summary>Starts a module's order if it can, and else says when to try again.</summary>
    public void Try(Driver driver)
    {
        var (now, told) = (live.Now, driver.Order);
        var order = live.Dispatcher.LastOrder(driver.Module)!.Value;
        driver.Order = order.Kind == told.Kind ? told : order;
        if (Math.Max(order.NotBeforeSeconds, driver.DoneSeconds ?? 0) is var from && from > now)
        {
            driver.WakeSeconds = from;
            return;
        }

        Driver[] bus = order.Convoy == 0 ? [driver] : [.. drivers.Where(other => IsReadyIn(other, order.Convoy))];
        var awaited = order.Kind == OrderKind.StayCoupled ? driver.Coupled.Count
            : order.ConvoyModules - (order.Kind == OrderKind.Couple ? goneFrom.GetValueOrDefault(order.Convoy) : 0);
        var until = bus.Min(part => part.Order.WaitUntilSeconds);
        if (bus.Length < awaited && now <= until)
        {
            // A partner may still come within that last second.
            Hold(bus, until + 1);
        }
        else if (order.Kind != OrderKind.Board)
        {
            Start(bus);
        }
        else if (bus.Length < awaited)
        {
            live.Dispatcher.PassOver(driver.Module);
        }
        else
        {
            AwaitParty(bus, order);
        }
    }

    /// <summary>Does what an order asks, and frees the module.</summary>
    public void Do(Driver driver, int start, int end)
    {
        var order = driver.Order;
        if (order.IsDoor && live.Callers[order.Booking] is var party)
        {
            if (order.Kind == OrderKind.Board)
            {
                TakeOn(driver, party, order, start);
                CountService(driver, driver.Aboard.Count > 1 ? driver.ServedUntil : start, end);
            }
            else
            {
                LetOff(driver, party, start, end);
                CountService(driver, driver.ServedUntil, end + (driver.Aboard.Count == 0 ? operations.DwellSecondsPerStop : 0));
            }
        }

        (driver.Phase, driver.DoneSeconds) = (DriverPhase.Free, end);
    }

    /// <summary>Lets off all who are aboard a module that has broken down.</summary>
    public void PutOffAll(Driver driver)
    {
        foreach (var party in driver.Aboard.ToArray())
        {
            LetOff(driver, party, live.Now, live.Now + party.Group.Booking.AlightingSeconds);
        }
    }

    /// <summary>Lets off the party that has just boarded, where the dispatcher has withdrawn its ride before the module left.</summary>
    public void UndoBoarding(Driver driver)
    {
        if (live.Callers[driver.Order.Booking] is var party && driver.Aboard.Contains(party))
        {
            LetOff(driver, party, live.Now, live.Now);
        }
    }

    public static void CountService(Driver driver, int from, int until)
    {
        driver.Slot.Tally[Measure.ServiceMinutes] += Math.Max(0, until - Math.Max(from, driver.ServedUntil)) / 60.0;
        driver.ServedUntil = Math.Max(driver.ServedUntil, until);
    }

    private static void Hold(Driver[] bus, int untilSeconds) => Array.ForEach(bus, part => part.WakeSeconds = untilSeconds);

    private bool IsReadyIn(Driver driver, int convoy) => driver is { Phase: DriverPhase.Standing } && driver.Order.Convoy == convoy
        && Math.Max(driver.Order.NotBeforeSeconds, driver.DoneSeconds ?? 0) <= live.Now
        && live.Dispatcher.LastOrder(driver.Module)!.Value.Convoy == convoy;

    private void AwaitParty(Driver[] bus, Order order)
    {
        var (party, told) = (live.Callers[order.Booking], bus[0].Order.StartSeconds);
        var isFirst = party.Today.Rides == 0 && !(order.Leg == 1 && bus.Length == 1);
        var comes = isFirst ? live.Callers.Comes(party, told)
            : party.Today.Rides == 0 || riding.ContainsKey(party) ? null
            : party.Today.ReadySeconds;
        var limit = told + RunningTimes.WholeSeconds(isFirst ? operations.MaxRiderWaitMinutes : operations.MaxConnectionWaitMinutes);
        // A rescuer may be sent for the same party again at once, so it must not give up in the second that it comes.
        limit = !isFirst && live.Dispatcher.Reservations[order.Booking]!.Change is null ? Math.Max(limit, told + 1) : limit;
        if (comes <= live.Now)
        {
            Start(bus);
        }
        else if (live.Now < limit || (!isFirst && comes is not null))
        {
            // A driver cannot tell a late party from one that never comes, but can see a feeder arrive.
            Hold(bus, isFirst ? Math.Min(comes ?? limit, limit) : comes ?? Math.Min(limit, live.Now + 1));
        }
        else if (isFirst)
        {
            live.Callers.LeaveBehind(order.Booking, bus[0]);
        }
        else
        {
            live.Callers.Miss(order.Booking, bus[0]);
            live.Dispatcher.PassOver(bus[0].Module);
        }
    }

    private void Start(Driver[] bus)
    {
        var (order, start) = (bus[0].Order, live.Now);
        var riders = order.IsDoor ? RidersIn(live.Callers[order.Booking], order) : 0;
        var end = start + bus.Max(part => part.Order.EndSeconds - part.Order.StartSeconds)
            + (int)Math.Ceiling(operations.DwellSecondsPerRider * riders);
        if (order.Kind == OrderKind.Couple)
        {
            goneFrom[order.Convoy] = goneFrom.GetValueOrDefault(order.Convoy) + bus.Length;
        }

        foreach (var part in bus)
        {
            Do(part, start, end);
            if (order.Convoy > 0)
            {
                (part.Coupled, part.IsAboutToLeave) = (bus.Length > 1 ? bus : [], bus.Length > 1);
            }
        }

        Array.ForEach(bus, part => live.Dispatcher.Complete(part.Module, start, end));
    }

    private int ModulesOf(Party party) => party.Group.Booking.ModulesIn(day.Scenario.Fleet);

    private int RidersIn(Party party, Order order) => order.ShareOf(party.Riders, ModulesOf(party));

    private void TakeOn(Driver driver, Party party, Order order, int seconds)
    {
        var (_, modules) = riding.GetValueOrDefault(party);
        riding[party] = (order.Booking, modules + 1);
        driver.Aboard.Add(party);
        driver.Load += RidersIn(party, order);
        if (driver.Aboard.Sum(each => ModulesOf(each) > 1 ? 0 : each.Group.Room.Seats) > day.Scenario.Fleet.SeatsPerModule
            || driver.Station != (party.Today.Rides == 0 ? party.Group.Booking.Origin : party.Today.Station))
        {
            throw new InvalidOperationException($"The dispatcher has booking {order.Booking} board where it cannot.");
        }

        if (modules == 0)
        {
            party.Today.Station = driver.Station;
            live.Callers.Board(party, driver, seconds);
        }
    }

    /// <summary>A party that fills several modules has arrived once the first of them opens its door.</summary>
    private void LetOff(Driver driver, Party party, int start, int end)
    {
        if (!driver.Aboard.Remove(party))
        {
            throw new InvalidOperationException($"The dispatcher has a party alight from module {driver.Module}, which it is not in.");
        }

        driver.Load = ModulesOf(party) > 1 ? 0 : driver.Load - party.Riders;
        if (riding.Remove(party, out var ride))
        {
            party.Today.Station = driver.Station;
            live.Callers.Alight(ride.Number, driver, start, end);
        }
    }
}
