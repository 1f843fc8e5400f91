using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Today's running times. Traffic belongs to a link and a time, so every plan meets the same.</summary>
internal sealed class Traffic(SimulatedDay day)
{
    private const int MostMinutes = EventQueue.HorizonSeconds / 60;

    // A slot's buses all take the hourly factor of the slot. Those of a whole day change speed with the hour.
    private readonly TrafficClock? clock = day.Schedule.WholeDay ? day.Schedule.Plan.Traffic : null;
    private readonly double factor = day.Scenario.Operations.Traffic.Factor;
    private readonly TrafficNoise noise = new(day.Scenario.Operations.Traffic);
    private double dayNormal;
    private int sharedHour;
    private double sharedTraffic;

    public void Reset()
    {
        sharedHour = -1;
        dayNormal = day.Key(Purpose.SharedTraffic).With(-1).Normal();
        foreach (var road in day.Schedule.Roads.All)
        {
            road.Quarter = -1;
        }
    }

    /// <summary>The length of a path, and the minutes that it takes from this time.</summary>
    public (double Km, double Minutes) Drive(Road[] path, int seconds, ScheduledSlot slot)
    {
        double km = 0, minutes = 0;
        foreach (var road in path)
        {
            var entry = minutes == 0
                ? seconds
                : (int)Math.Min(seconds + (AtHour(minutes, seconds, slot) * 60), EventQueue.HorizonSeconds);
            minutes += road.Link.Minutes * TrafficOn(road, entry) * road.SlowdownAt(entry);
            km += road.Link.Km;
        }

        return (km, AtHour(minutes, seconds, slot));
    }

    /// <summary>The minutes that the timetable would give a path from this time.</summary>
    public double Timetabled(Road[] path, int seconds, ScheduledSlot slot)
    {
        var minutes = 0.0;
        foreach (var road in path)
        {
            minutes += road.Link.Minutes;
        }

        return AtHour(minutes, seconds, slot);
    }

    private double AtHour(double minutes, int seconds, ScheduledSlot slot)
    {
        if (clock is not null)
        {
            var free = Math.Max(1, RunningTimes.WholeSeconds(Math.Min(minutes, MostMinutes)));
            minutes = (clock.Arrival(seconds, free) - seconds) / 60.0;
        }

        return Math.Min(minutes * slot.Times.Factor, MostMinutes);
    }

    private double TrafficOn(Road road, int seconds)
    {
        var quarter = seconds / TrafficNoise.LinkSeconds;
        if (road.Quarter != quarter)
        {
            var own = noise.Own(road.Link.Minutes, day.Key(Purpose.LinkTraffic).With(road.Index).With(quarter));
            (road.Quarter, road.Traffic) = (quarter, factor * own * SharedTraffic(seconds / TrafficNoise.SharedSeconds));
        }

        return road.Traffic;
    }

    private double SharedTraffic(int hour)
    {
        if (sharedHour != hour)
        {
            (sharedHour, sharedTraffic) = (hour, noise.Shared(dayNormal, day.Key(Purpose.SharedTraffic).With(hour)));
        }

        return sharedTraffic;
    }
}
