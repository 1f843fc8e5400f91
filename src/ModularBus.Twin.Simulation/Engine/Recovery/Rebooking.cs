namespace ModularBus.Twin.Simulation;

/// <summary>Gives a party spare seats on a later bus that goes straight to its destination.</summary>
internal sealed class Rebooking(SimulatedDay day) : IRemedy
{
    // A bus that is later than this is not looked for.
    private const int LookBackSeconds = 3600;

    public bool Rescue(Party party, Call call)
    {
        ref var state = ref party.Today;
        var seats = day.SpareSeats;
        state.ReadySeconds = Math.Max(day.Now, state.ReadySeconds);
        var latest = state.ReadySeconds + seats.MaxWaitSeconds;
        if (seats.MaxWaitSeconds == 0 || seats.Take(party, call.Station, day.Now - LookBackSeconds, latest) is not { } passage)
        {
            return false;
        }

        state.Rebooked = true;
        party.Slot.Tally[Measure.Rebooked] += party.Riders;
        day.Journal?.Note(day.Now, TraceEventKind.Rebook, passage.Board, party);
        return true;
    }
}
