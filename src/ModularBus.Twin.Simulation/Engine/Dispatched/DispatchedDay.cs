using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>
/// The loop of a day on which modules take their orders from a dispatcher, in place of the timetable. It has the same riders,
/// traffic, troubles and accounts. The dispatcher learns of each thing only as it happens.
/// </summary>
internal sealed class DispatchedDay
{
    private readonly SimulatedDay day;
    private readonly Func<IDispatcher> open;
    private readonly PriorityQueue<Action, (int Seconds, int Order)> agenda = new();
    private int listed;

    public DispatchedDay(SimulatedDay day, Func<IDispatcher> open)
    {
        (this.day, this.open) = (day, open);
        (Callers, Drivers) = (new Callers(day, this), new Drivers(day, this));
    }

    public IDispatcher Dispatcher { get; private set; } = null!;

    public Callers Callers { get; }

    public Drivers Drivers { get; }

    public int Now => Dispatcher.NowSeconds;

    /// <summary>Has something happen at a time, before any module acts in that second.</summary>
    public void At(int seconds, Action action) => agenda.Enqueue(action, (seconds, listed++));

    public void Run()
    {
        (Dispatcher, listed) = (open(), 0);
        Callers.StartDay();
        Drivers.StartDay();
        ListTroubles();
        while (true)
        {
            var (driver, due) = (Drivers.NextToAct(), Dispatcher.NextDue(Drivers.IsFree));
            var (acts, sends) = (driver?.WakeSeconds ?? int.MaxValue, due?.Seconds ?? int.MaxValue);
            var happens = agenda.TryPeek(out _, out var first) ? first.Seconds : int.MaxValue;
            var seconds = Math.Min(happens, Math.Min(acts, sends));
            if (seconds == int.MaxValue)
            {
                break;
            }

            Dispatcher.AdvanceTo(seconds);
            if (happens == seconds)
            {
                agenda.Dequeue()();
            }
            else if (acts == seconds)
            {
                Drivers.Act(driver!);
            }
            else
            {
                Drivers.Send(due!.Value.Module);
            }
        }

        Drivers.EndDay();
        Callers.EndDay();
    }

    private void ListTroubles()
    {
        var roads = day.Schedule.Roads;
        for (var seconds = roads.NextChange(-1); seconds < DutyLimits.Never; seconds = roads.NextChange(seconds))
        {
            At(seconds, () => Dispatcher.Close([.. roads.All.Where(road => road.OpenFrom(Now) > Now).Select(road => road.Index)]));
        }

        foreach (var outage in day.Scenario.Operations.ModulesOut)
        {
            var (start, end) = outage.SecondsOn(day.Scenario.Day);
            foreach (var module in end > Now ? outage.Modules : [])
            {
                At(start, () => Drivers.TakeOut(module, end, brokeDown: false));
            }
        }
    }
}
