using ModularBus.Twin.Core;

namespace ModularBus.Twin.Reporting;

/// <summary>Two buses between which riders are planned to change at a station, as timetabled.</summary>
/// <param name="HasTime">Whether the timetable leaves riders the minutes that they need.</param>
internal sealed record Connection(int Feeder, int Onward, int Station, int ArriveSeconds, int DepartSeconds, bool HasTime)
{
    public static List<Connection> In(Scenario scenario, SlotPlan plan)
    {
        Stop StopAt(int bus, int station) => plan.BusNumbered(bus).Stops[plan.BusNumbered(bus).IndexOf(station)];
        var needed = RunningTimes.WholeSeconds(scenario.Transfers.MinTransferMinutes);
        var connections =
            from change in plan.Itineraries.SelectMany(itinerary => itinerary.Changes)
            let arrive = StopAt(change.Feeder.Bus, change.Feeder.To).ArriveSeconds
            let depart = StopAt(change.Onward.Bus, change.Onward.From).DepartSeconds
            select new Connection(
                change.Feeder.Bus, change.Onward.Bus, change.Feeder.To, arrive, depart, depart - arrive >= needed);
        return [.. connections.Distinct()];
    }
}
