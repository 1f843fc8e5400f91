using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Carries out the dispatcher's orders in the day's traffic, and reports how they went.</summary>
internal sealed class Drivers
{
    private readonly SimulatedDay day;
    private readonly DispatchedDay live;
    private readonly DriverStops stops;
    private readonly Driver?[] byModule;
    private readonly int[] outUntil;
    private readonly List<Driver> started = [];
    private readonly List<(int Module, int Seconds)> breakdowns = [];
    private readonly Dictionary<(int From, int To), Road[]> usualPaths = [];
    private readonly int dwell;

    public Drivers(SimulatedDay day, DispatchedDay live)
    {
        (this.day, this.live, dwell) = (day, live, day.Scenario.Operations.DwellSecondsPerStop);
        byModule = new Driver?[1 + day.Scenario.Fleet.Modules + day.Scenario.Operations.StandbyModules];
        (outUntil, stops) = (new int[byModule.Length], new DriverStops(day, live, started));
        IsFree = module => byModule[module] is null or { Phase: DriverPhase.Free };
    }

    public Func<int, bool> IsFree { get; }

    public void StartDay()
    {
        Array.Clear(byModule);
        Array.Clear(outUntil);
        started.Clear();
        stops.StartDay();

        // A module breaks down when the timetable's bus would have, so that both ways of running a day meet the same trouble.
        breakdowns.Clear();
        breakdowns.AddRange(day.Schedule.Trips.Where(trip => trip.Today.BreaksBefore > 0)
            .Select(trip => (trip.Shift!.Duty!.Module, trip.Calls[trip.Today.BreaksBefore - 1].ArriveSeconds)));
        CatchUp();
    }

    public Driver? NextToAct()
    {
        Driver? first = null;
        foreach (var driver in started)
        {
            if (driver.Phase == DriverPhase.Standing && live.Dispatcher.LastOrder(driver.Module)!.Value.Kind != driver.Order.Kind)
            {
                // Its party has cancelled, or gone to another module.
                driver.WakeSeconds = live.Now;
            }

            if (driver is { Phase: DriverPhase.Free, Order.Kind: OrderKind.Board }
                && live.Dispatcher.LastOrder(driver.Module)!.Value.Kind == OrderKind.Wait)
            {
                stops.UndoBoarding(driver);
            }

            first = driver.Phase != DriverPhase.Free && !(first?.WakeSeconds <= driver.WakeSeconds) ? driver : first;
        }

        return first;
    }

    /// <summary>Gives a module its next order, and with it those that are about to leave coupled to it.</summary>
    public void Send(int module)
    {
        var bus = new List<Driver>();
        foreach (var each in byModule[module] is { IsAboutToLeave: true } leader ? leader.Coupled.Select(part => part.Module) : [module])
        {
            var before = live.Dispatcher.LastOrder(each);
            var order = IsFree(each) ? live.Dispatcher.Send(each) : default;
            if (live.Dispatcher.LastOrder(each) != before)
            {
                bus.Add(Enter(each, order));
            }
        }

        foreach (var together in bus.GroupBy(driver => driver.Order.Station))
        {
            Drive([.. together], inTraffic: true);
        }
    }

    public void Act(Driver driver)
    {
        driver.Slot.Tally[Measure.Events]++;
        if (driver.Phase == DriverPhase.Driving)
        {
            driver.Phase = DriverPhase.Standing;
            live.Dispatcher.Arrive(driver.Module, live.Now);
        }

        if (!driver.BreaksDown)
        {
            stops.Try(driver);
            return;
        }

        Driver[] bus = driver.Coupled.Count == 0 ? [driver] : [.. driver.Coupled];
        var back = live.Now + RunningTimes.WholeSeconds(day.Scenario.Operations.Breakdowns.RepairMinutes);
        foreach (var part in bus)
        {
            live.Dispatcher.Arrive(part.Module, live.Now);
            (part.BreaksDown, part.Coupled, part.Phase, part.DoneSeconds) = (false, [], DriverPhase.Free, live.Now);
        }

        // All are out of service before the first of their riders is given another module.
        Array.ForEach(bus, part => TakeOut(part.Module, back, brokeDown: true));
        Array.ForEach(bus, stops.PutOffAll);
    }

    public void TakeOut(int module, int untilSeconds, bool brokeDown) =>
        live.Dispatcher.TakeOut(module, outUntil[module] = Math.Max(outUntil[module], untilSeconds), brokeDown);

    public void EndDay()
    {
        // Only a link that never opens again leaves a party aboard.
        foreach (var (driver, party) in started.SelectMany(each => each.Aboard, ValueTuple.Create).DistinctBy(ride => ride.Item2))
        {
            day.Platforms.PutOff(party, driver, driver.DoneSeconds!.Value);
        }

        foreach (var driver in started)
        {
            var tally = SlotAt(driver.StartedSeconds!.Value).Tally;
            tally[Measure.ModuleCost] += day.Scenario.Fleet.CostPerModuleDay;
            tally[Measure.DutyMinutes] += (driver.DoneSeconds!.Value - driver.StartedSeconds.Value) / 60.0;
        }
    }

    private ScheduledSlot SlotAt(int seconds)
    {
        var (slots, index) = (day.Schedule.Slots, day.Schedule.Slots.Length - 1);
        while (index > 0 && slots[index].Seconds > seconds)
        {
            index--;
        }

        return slots[index];
    }

    private Driver Enter(int module, Order order)
    {
        if (byModule[module] is not { } driver)
        {
            byModule[module] = driver = new Driver(module, order.From, SlotAt(order.LeaveSeconds)) { StartedSeconds = order.LeaveSeconds };
            started.Add(driver);
        }

        driver.Order = order.From == driver.Station
            ? order
            : throw new InvalidOperationException($"The dispatcher has lost track of module {module}.");
        return driver;
    }

    /// <summary>Does what the dispatcher has sent before the simulation takes the day up, at the times that it has.</summary>
    private void CatchUp()
    {
        var sent = live.Dispatcher.Modules
            .SelectMany(module => live.Dispatcher.OrdersOf(module).Sent.Select(order => (Module: module, Order: order)))
            .OrderBy(each => each.Order.StartSeconds).ToList();
        foreach (var (module, order) in sent)
        {
            var driver = Enter(module, order);
            Drive([driver], inTraffic: false);
            if (order.StartSeconds < live.Now || order != live.Dispatcher.LastOrder(module))
            {
                stops.Do(driver, order.StartSeconds, order.EndSeconds);
            }
        }
    }

    private void Drive(Driver[] bus, bool inTraffic)
    {
        var (leader, order) = (bus[0], bus[0].Order);
        var (from, to) = (leader.Station, order.Station);
        var leave = bus.Max(part => Math.Max(part.Order.LeaveSeconds, (part.DoneSeconds + dwell) ?? 0));
        var arrive = Math.Max(live.Now, bus.Max(part => part.DoneSeconds ?? 0));
        if (from != to)
        {
            var load = bus.Sum(part => part.Load);
            var slot = SlotAt(leave);
            var (km, minutes) = day.Traffic.Drive(PathBetween(from, to, leader), leave, slot);
            var breaks = inTraffic && (load > 0 || bus.Length > 1) && BreaksDown(bus, leave);
            minutes += breaks ? day.Scenario.Operations.Breakdowns.DelayMinutes : 0;
            arrive = inTraffic ? Math.Min(leave + RunningTimes.WholeSeconds(minutes), DutyLimits.Never) : order.ArriveSeconds;
            Count(bus, slot, km, load);
            day.Journal?.NoteMove(new DriverMove([.. bus.Select(part => part.Module)], from, to, leave, arrive, km, load, slot.Seconds, breaks));
            foreach (var part in bus)
            {
                (part.Station, part.BreaksDown, part.Slot) = (to, breaks, slot);
                (part.Coupled, part.IsAboutToLeave) = (bus.Length > 1 ? bus : [], false);
                if (load > 0 || bus.Length > 1)
                {
                    DriverStops.CountService(part, part.Load > 0 ? part.ServedUntil : leave, arrive);
                }
            }
        }

        foreach (var part in bus)
        {
            (part.Phase, part.WakeSeconds, part.IsAboutToLeave) =
                (from == to ? DriverPhase.Standing : DriverPhase.Driving, Math.Max(live.Now, arrive), false);
        }
    }

    /// <summary>A drive is ordered on the roads that are open, and once ordered it is finished.</summary>
    private Road[] PathBetween(int from, int to, Driver driver)
    {
        var roads = day.Schedule.Roads;
        if (!usualPaths.TryGetValue((from, to), out var path))
        {
            usualPaths[(from, to)] = path = roads.Along(Way.Between(day.Scenario.Network, from, to)!.Value);
        }

        if (roads.OpenFrom(path, live.Now) == live.Now || roads.OpenPath(from, to, live.Now) is not { } detour)
        {
            return path;
        }

        driver.Slot.Tally[Measure.Detours]++;
        day.Journal?.Note(live.Now, TraceEventKind.Detour, driver);
        return detour;
    }

    private bool BreaksDown(Driver[] bus, int leaveSeconds)
    {
        var due = breakdowns.FindIndex(each => each.Seconds <= leaveSeconds && Array.Exists(bus, part => part.Module == each.Module));
        if (due >= 0)
        {
            breakdowns.RemoveAt(due);
            bus[0].Slot.Tally[Measure.Breakdowns]++;
            day.Journal?.Note(leaveSeconds, TraceEventKind.Breakdown, bus[0]);
        }

        return due >= 0;
    }

    private void Count(Driver[] bus, ScheduledSlot slot, double km, int load)
    {
        var (tally, fleet) = (slot.Tally, day.Scenario.Fleet);
        if (load == 0 && bus.Length == 1)
        {
            tally[Measure.EmptyKm] += km;
            return;
        }

        tally[Measure.Km] += km;
        tally[Measure.RunningCost] += km * fleet.CostPerKm[bus.Length - 1];
        tally[Measure.RiderKm] += km * load;
        tally[Measure.SeatKm] += km * bus.Length * fleet.SeatsPerModule;
    }
}
