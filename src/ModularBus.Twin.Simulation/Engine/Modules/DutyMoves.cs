namespace ModularBus.Twin.Simulation;

/// <summary>
/// In a whole-day plan, a module makes its planned empty runs and pauses, none of them early. Once off its course it keeps only
/// the pauses, and runs straight to where it is next needed.
/// </summary>
internal sealed class DutyMoves(SimulatedDay day) : EmptyMoves(day)
{
    private readonly int[] depots = [.. day.Schedule.Plan.Limits.Depots];

    // The drives under consideration, and where and when they and the pauses between them would leave the module free.
    private readonly List<EmptyMove> drives = [];
    private int station;
    private int free;

    public override int? Reach(Shift shift, Trip trip, int deadlineSeconds)
    {
        ref var state = ref shift.Today;
        if (state.Load > 0)
        {
            return Day.Now;
        }

        if (!TryErrands(shift, trip.ErrandsBefore, deadlineSeconds, heedsOutages: true)
            || !TryDrive(shift, trip.First.Station, shift.InServiceFrom(free), deadlineSeconds, trip.Slot))
        {
            return null;
        }

        // Where one trip follows straight on another, boarding can begin before the first has quite ended.
        var followsOn = state.ErrandsDone == trip.ErrandsBefore && !state.OffCourse;
        var ready = InService(shift, trip, followsOn ? Day.Now : free, deadlineSeconds);
        if (ready is not null)
        {
            MakeDrives(shift, trip.Bus);
        }

        return ready;
    }

    public override void GoHome(Shift shift)
    {
        ref var state = ref shift.Today;
        if (!state.OffCourse && TryErrands(shift, shift.Errands.Length, EventQueue.HorizonSeconds, heedsOutages: false))
        {
            MakeDrives(shift, 0);
            state.EndedSeconds = Math.Max(state.EndedSeconds, shift.Duty!.EndSeconds);
            return;
        }

        EmptyMove? soonest = null;
        Consider(shift);
        foreach (var depot in depots.Contains(station) ? [] : depots)
        {
            if (TryDrive(shift, depot, free, EventQueue.HorizonSeconds, state.Slot) && !(soonest?.ArriveSeconds <= free))
            {
                soonest = drives[0];
            }

            Consider(shift);
        }

        if (soonest is { } drive)
        {
            drives.Add(drive);
            MakeDrives(shift, 0);
        }
    }

    private void Consider(Shift shift)
    {
        drives.Clear();
        (station, free) = (shift.Today.Station!.Value, shift.Today.FreeSeconds);
    }

    private bool TryErrands(Shift shift, int end, int latestSeconds, bool heedsOutages)
    {
        Consider(shift);
        foreach (var errand in shift.Errands.AsSpan(shift.Today.ErrandsDone..end))
        {
            var moves = errand.Kind == ErrandKind.Move;
            if (moves ? !shift.Today.OffCourse : errand.Kind == ErrandKind.Recharge)
            {
                var leave = moves ? Math.Max(free, errand.StartSeconds) : free;
                leave = heedsOutages ? shift.InServiceFrom(leave) : leave;
                if (!TryDrive(shift, errand.Station, leave, latestSeconds, errand.Slot, moves ? errand.Path : null))
                {
                    return false;
                }
            }

            free = moves ? free : Math.Min(Math.Max(free, errand.StartSeconds) + errand.RestSeconds, EventQueue.HorizonSeconds);
        }

        return true;
    }

    private bool TryDrive(Shift shift, int to, int leaveSeconds, int latestSeconds, ScheduledSlot slot, Road[]? planned = null)
    {
        if (station == to)
        {
            return true;
        }

        if (drives.Count == 0 && shift.Today.ArrivedOn?.Today.BusModules > 1)
        {
            leaveSeconds = Math.Max(leaveSeconds, shift.Today.ArrivedSeconds!.Value + UncoupleSeconds);
        }

        if (Drive(station, to, leaveSeconds, latestSeconds, slot, planned) is not { } drive)
        {
            return false;
        }

        drives.Add(drive);
        (station, free) = (to, drive.ArriveSeconds);
        return true;
    }

    private void MakeDrives(Shift shift, int bus)
    {
        ref var state = ref shift.Today;
        for (var index = 0; index < drives.Count; index++)
        {
            var drive = drives[index];
            Make(shift, drive, index == drives.Count - 1 ? bus : 0);
            state.StartedSeconds ??= Math.Min(shift.InServiceFrom(shift.Duty!.StartSeconds), drive.LeaveSeconds);
            (state.ArrivedSeconds, state.ArrivedOn, state.EndedSeconds) = (drive.ArriveSeconds, null, drive.ArriveSeconds);
        }
    }
}
