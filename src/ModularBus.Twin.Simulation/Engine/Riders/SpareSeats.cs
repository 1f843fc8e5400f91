using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Gives the room that the plan holds for nobody to parties that it has failed or did not foresee.</summary>
internal sealed class SpareSeats
{
    private readonly SimulatedDay day;

    // For each station, the calls that leave it in order of timetable, and their times.
    private readonly Call[][] departures;
    private readonly int[][] departureSeconds;

    public SpareSeats(SimulatedDay day)
    {
        this.day = day;
        MaxWaitSeconds = RunningTimes.WholeSeconds(day.Scenario.Operations.MaxRebookWaitMinutes);
        var byStation = day.Schedule.Trips.SelectMany(trip => trip.Calls[..^1]).OrderBy(call => call.DepartSeconds)
            .ToLookup(call => call.Station);
        departures = [.. day.Scenario.Network.Stations.Select((_, station) => byStation[station].ToArray())];
        departureSeconds = [.. departures.Select(calls => calls.Select(call => call.DepartSeconds).ToArray())];
    }

    /// <summary>The longest that a party waits for a spare seat.</summary>
    public int MaxWaitSeconds { get; }

    /// <summary>A late booking rides in its own slot or window of boarding, or else within the wait for rebooking.</summary>
    public Passage? ForLateBooking(Party party)
    {
        var group = party.Group;
        var latest = Math.Max(group.FromSeconds + MaxWaitSeconds, group.Promise?.BoardBy ?? 0);
        return Take(party, group.Booking.Origin, group.FromSeconds, latest, group.Promise is null ? group.Slot : null);
    }

    /// <summary>
    /// Seats a party on the first trip that leaves a station between two times, or in a slot, and needs no change.
    /// </summary>
    public Passage? Take(Party party, int station, int earliestSeconds, int latestSeconds, ScheduledSlot? ownSlot = null)
    {
        var stations = day.Scenario.Network.Stations;
        if (!stations[station].AllowsBoarding || !stations[party.Destination].AllowsAlighting)
        {
            return null;
        }

        var calls = departures[station];
        var index = departureSeconds[station].AsSpan().BinarySearch(earliestSeconds);
        for (index = index < 0 ? ~index : index; index > 0 && calls[index - 1].DepartSeconds == earliestSeconds;)
        {
            index--;
        }

        var lastSeconds = Math.Max(latestSeconds, ownSlot?.LastDepartSeconds ?? 0);
        for (; index < calls.Length && calls[index].DepartSeconds <= lastSeconds; index++)
        {
            var call = calls[index];
            if (!call.Today.Closed
                && (call.DepartSeconds <= latestSeconds || call.Trip.Slot == ownSlot)
                && party.Today.ReadySeconds <= Math.Max(day.Now, call.DepartSeconds)
                && new Passage(call, call.Towards(party.Destination)) is var passage
                && passage.Leave.Station == party.Destination
                && passage.HasSpare(party.Group.Room))
            {
                passage.AddSpare(-party.Group.Room);
                party.Today.OnSpareSeat = true;
                Doors.Await(party, passage);
                return passage;
            }
        }

        return null;
    }
}
