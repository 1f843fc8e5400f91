namespace ModularBus.Twin.Simulation;

/// <summary>Counts what goes wrong, and tries each remedy in turn until one mends it.</summary>
internal sealed class Recovery(SimulatedDay day)
{
    private readonly IRemedy[] remedies =
    [
        new Rebooking(day),
        new Standbys(day),
    ];

    public void StartDay() => Array.ForEach(remedies, remedy => remedy.StartDay());

    /// <summary>Whether a module is found for a trip that the module of this shift cannot reach in time.</summary>
    public bool Cover(Shift shift, Trip trip)
    {
        foreach (var remedy in remedies)
        {
            if (remedy.Cover(shift, trip))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Counts what went wrong for a party at a call. Unless the party is rescued, that is its outcome.</summary>
    public void Fail(Party party, RiderOutcome failure, Call call)
    {
        var (tally, transfer, culprit, riders) = (party.Slot.Tally, party.Today.Transfer, call.Trip, party.Riders);
        if (failure == RiderOutcome.MissedConnection)
        {
            tally[Measure.ConnectionsMissed] += riders;
            transfer!.Tally[TransferCount.Missed] += riders;
            culprit = transfer.At.Trip;
        }
        else if (failure == RiderOutcome.DeniedBoarding)
        {
            tally[Measure.BoardingsDenied] += riders;
            culprit.Tally[BusCount.Denied] += riders;
        }

        // A party that is put off may have to queue for the door, and fails only once it is out.
        var seconds = party.Today.Rides > 0 ? Math.Max(day.Now, party.Today.SinceSeconds) : day.Now;
        day.Journal?.Note(seconds, KindOf(failure), call, party);
        var blamed = failure == RiderOutcome.NoShow ? 0 : riders;
        culprit.Tally[BusCount.Failed] += blamed;
        party.Today.Transfer = null;
        day.Doors.Dismiss(party);
        foreach (var remedy in remedies)
        {
            if (remedy.Rescue(party, call))
            {
                return;
            }
        }

        culprit.Tally[BusCount.Lost] += blamed;
        if (transfer is not null)
        {
            transfer.Tally[TransferCount.Lost] += riders;
        }

        Platforms.Settle(party, failure);
    }

    private static TraceEventKind KindOf(RiderOutcome failure) => failure switch
    {
        RiderOutcome.NoShow => TraceEventKind.NoShow,
        RiderOutcome.DeniedBoarding => TraceEventKind.DeniedBoarding,
        RiderOutcome.MissedConnection => TraceEventKind.MissedConnection,
        _ => TraceEventKind.Stranded,
    };
}
