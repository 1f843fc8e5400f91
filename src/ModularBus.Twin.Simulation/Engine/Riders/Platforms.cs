using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Counts what it means for a party to get on or off. <see cref="Doors"/> decide when it does.</summary>
internal sealed class Platforms(SimulatedDay day)
{
    private readonly int transferSeconds = RunningTimes.WholeSeconds(day.Scenario.Transfers.MinTransferMinutes);
    private readonly bool wholeDay = day.Schedule.WholeDay;

    public static void Settle(Party party, RiderOutcome outcome)
    {
        party.Today.Outcome = outcome;
        party.Slot.Tally[MeasureOf(outcome)] += party.Riders;
    }

    public void Board(Party party, IStop call, int seconds)
    {
        ref var state = ref party.Today;
        var (tally, riders) = (party.Slot.Tally, party.Riders);
        day.Journal?.Note(seconds, state.Transfer is null ? TraceEventKind.Board : TraceEventKind.Transfer, call, party);
        if (state.Transfer is { } transfer)
        {
            transfer.Tally[TransferCount.Completed] += riders;
            tally[Measure.Transfers] += riders;
            state.Transfers++;
            state.Transfer = null;
        }

        var first = state.Rides++ == 0;
        tally[first ? Measure.StartWaitMinutes : Measure.TransferWaitMinutes] +=
            Math.Max(0, seconds - state.SinceSeconds) / 60.0 * riders;
        tally[Measure.Events]++;
        (state.BoardSeconds, state.BoardedAtMinutes) = (first ? seconds : state.BoardSeconds, RidingClock(call, seconds));
    }

    public void Deliver(Party party, IStop call, int seconds)
    {
        StepOff(party, call, seconds, TraceEventKind.Deliver);
        ref var state = ref party.Today;
        var (tally, riders, late) = (party.Slot.Tally, party.Riders, Math.Max(0, seconds - state.DueSeconds));
        var aboard = state.RidingMinutes;
        state.PromiseKept = true;
        if (wholeDay)
        {
            var group = party.Group;
            aboard -= state.Rides * group.Booking.BoardingSeconds / 60.0;
            state.PromiseKept = group.Promise!.Value.IsKept(group.Booking, state.BoardSeconds, seconds);
        }

        tally[Measure.PromiseKept] += state.PromiseKept ? riders : 0;
        tally[Measure.DetourMinutes] += aboard > party.DirectMinutes ? (aboard - party.DirectMinutes) * riders : 0;
        tally[Measure.LateMinutes] += late / 60.0 * riders;
        day.Lateness.Add(late, riders);
        Settle(party, RiderOutcome.Delivered);
    }

    /// <summary>Takes a party off the feeder. The incentive is paid now, whether or not the connection is then made.</summary>
    public void Change(Party party, Transfer transfer, IStop call, int seconds)
    {
        StepOff(party, call, seconds, TraceEventKind.Alight);
        ref var state = ref party.Today;
        state.Transfer = transfer;
        state.ReadySeconds = Math.Max(state.ReadySeconds, seconds + transferSeconds);
        state.Paid += transfer.Planned.Offer.Incentive;
        party.Slot.Tally[Measure.IncentiveCost] += transfer.Planned.Offer.Incentive * party.Riders;
        party.Slot.Tally[Measure.ConnectionsTried] += party.Riders;
    }

    /// <summary>Takes a party off a bus short of its destination.</summary>
    public void PutOff(Party party, IStop call, int seconds)
    {
        StepOff(party, call, seconds, TraceEventKind.Alight);
        party.Today.ReadySeconds = Math.Max(party.Today.ReadySeconds, seconds + transferSeconds);
    }

    public void Strand(Party party, Call call, int seconds)
    {
        PutOff(party, call, seconds);
        day.Recovery.Fail(party, RiderOutcome.Stranded, call);
    }

    private static Measure MeasureOf(RiderOutcome outcome) => outcome switch
    {
        RiderOutcome.Delivered => Measure.Served,
        RiderOutcome.NotPlanned => Measure.NotPlanned,
        RiderOutcome.Declined => Measure.Declined,
        RiderOutcome.NoShow => Measure.NoShow,
        RiderOutcome.DeniedBoarding => Measure.DeniedBoarding,
        RiderOutcome.MissedConnection => Measure.MissedConnection,
        RiderOutcome.Stranded => Measure.Stranded,
        _ => throw new ArgumentOutOfRangeException(nameof(outcome)),
    };

    /// <summary>
    /// Riding time is the difference between two readings. In a slot, the clock runs only while the bus is on a link.
    /// </summary>
    private double RidingClock(IStop call, int seconds) => wholeDay ? seconds / 60.0 : call.RunMinutes;

    private void StepOff(Party party, IStop call, int seconds, TraceEventKind kind)
    {
        ref var state = ref party.Today;
        var minutes = RidingClock(call, seconds) - state.BoardedAtMinutes;
        (state.SinceSeconds, state.RidingMinutes) = (seconds, state.RidingMinutes + minutes);
        party.Slot.Tally[Measure.RidingMinutes] += minutes * party.Riders;
        party.Slot.Tally[Measure.Events]++;
        day.Journal?.Note(seconds, kind, call, party);
    }
}
