namespace ModularBus.Twin.Core;

/// <summary>One module's day.</summary>
/// <param name="Runs">Positions in <see cref="GeneralPlan.Runs"/>, in order of time.</param>
/// <param name="Pauses">The waits between its runs that count as a break or a recharge, where the scenario asks for those.</param>
internal sealed record Duty(int Module, IReadOnlyList<int> Runs, int StartSeconds, int EndSeconds, IReadOnlyList<Pause> Pauses)
{
    /// <summary>When the module has done with each of its runs.</summary>
    public required IReadOnlyList<int> FreeSeconds { get; init; }

    public static IReadOnlyList<Duty> In(GeneralPlan plan)
    {
        var dwell = plan.Scenario.Operations.DwellSecondsPerStop;
        var rides = (
            from journey in plan.Journeys
            let alighting = plan.Bookings.ElementAtOrDefault(journey.Booking)?.AlightingSeconds ?? 0
            from ride in journey.Rides
            select (Ride: ride, EndSeconds: ride.AlightSeconds + alighting + dwell)).ToLookup(each => each.Ride.Module);
        return
        [
            .. from run in plan.Runs.Index()
               from module in run.Item.Modules
               orderby run.Item.Stops[0].DepartSeconds, run.Item.Stops[^1].ArriveSeconds
               group run.Index by module into duty
               orderby duty.Key
               select Of(plan, duty.Key, [.. duty], [.. rides[duty.Key]]),
        ];
    }

    private static Duty Of(GeneralPlan plan, int module, int[] runs, (Ride Ride, int EndSeconds)[] rides)
    {
        // A coupled module is busy with a run for as long as its own riders need, whatever those of its partners do.
        int Starts(int run) => plan.Runs[run] is { Modules.Count: > 1 } bus && plan.Horizon == Horizon.Day
            ? rides.Where(each => each.Ride.Board.Run == run).Select(each => each.Ride.BoardSeconds).Append(bus.Stops[0].DepartSeconds).Min()
            : plan.Runs[run].Stops[0].ArriveSeconds;
        int Ends(int run) => plan.Runs[run] is { Modules.Count: > 1 } bus && plan.Horizon == Horizon.Day
            ? rides.Where(each => each.Ride.Alight.Run == run).Select(each => each.EndSeconds).Append(bus.Stops[^1].ArriveSeconds).Max()
            : plan.Runs[run].Stops[^1].DepartSeconds;

        IEnumerable<Pause> Pauses(DutyLimits limits) =>
            from pair in limits is { BreakAfterSeconds: null, RangeKm: null } ? [] : runs.Zip(runs.Skip(1))
            let station = plan.Runs[pair.First].Stops[^1].Station
            let start = Ends(pair.First)
            let end = Starts(pair.Second)
            let isBreak = limits.BreakAfterSeconds is not null && end - start >= limits.BreakSeconds
            let isRecharge = limits.RangeKm is not null && end - start >= limits.RechargeSeconds && limits.Depots.Contains(station)
            where (isBreak || isRecharge) && !rides.Any(each => each.Ride.BoardSeconds < end && start < each.Ride.AlightSeconds)
            select new Pause(pair.First, station, start, end, isBreak, isRecharge);

        return new Duty(module, runs, Starts(runs[0]), Ends(runs[^1]), plan.Horizon == Horizon.Day ? [.. Pauses(plan.Limits)] : [])
        {
            FreeSeconds = [.. runs.Select(Ends)],
        };
    }
}

/// <summary>A time for which a module stands with nobody aboard.</summary>
/// <param name="AfterRun">The run that it follows.</param>
internal readonly record struct Pause(int AfterRun, int Station, int StartSeconds, int EndSeconds, bool IsBreak, bool IsRecharge);
