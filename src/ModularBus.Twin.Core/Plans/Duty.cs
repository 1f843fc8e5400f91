namespace ModularBus.Twin.Core;

/// <summary>One module's day.</summary>
/// <param name="Runs">Positions in <see cref="GeneralPlan.Runs"/>, in order of time.</param>
/// <param name="Pauses">The waits between its runs that count as a break or a recharge, where the scenario asks for those.</param>
internal sealed record Duty(int Module, IReadOnlyList<int> Runs, int StartSeconds, int EndSeconds, IReadOnlyList<Pause> Pauses)
{
    public static IReadOnlyList<Duty> In(GeneralPlan plan) =>
    [
        .. from run in plan.Runs.Index()
           from module in run.Item.Modules
           orderby run.Item.Stops[0].DepartSeconds, run.Item.Stops[^1].ArriveSeconds
           group run.Index by module into duty
           orderby duty.Key
           select new Duty(
               duty.Key,
               [.. duty],
               plan.Runs[duty.First()].Stops[0].ArriveSeconds,
               plan.Runs[duty.Last()].Stops[^1].DepartSeconds,
               plan.Horizon == Horizon.Day ? [.. PausesOf(plan, duty.Key, [.. duty])] : []),
    ];

    private static IEnumerable<Pause> PausesOf(GeneralPlan plan, int module, int[] runs)
    {
        var limits = plan.Limits;
        if (limits.BreakAfterSeconds is null && limits.RangeKm is null)
        {
            yield break;
        }

        var rides = plan.Journeys.SelectMany(journey => journey.Rides)
            .Where(ride => ride.Module == module && ride.Board.Run != ride.Alight.Run).ToList();
        foreach (var (before, after) in runs.Zip(runs.Skip(1)))
        {
            var (station, _, start) = plan.Runs[before].Stops[^1];
            var end = plan.Runs[after].Stops[0].ArriveSeconds;
            var pause = new Pause(
                before,
                station,
                start,
                end,
                IsBreak: limits.BreakAfterSeconds is not null && end - start >= limits.BreakSeconds,
                IsRecharge: limits.RangeKm is not null && end - start >= limits.RechargeSeconds && limits.Depots.Contains(station));
            if ((pause.IsBreak || pause.IsRecharge) && !rides.Any(ride => ride.BoardSeconds <= start && end <= ride.AlightSeconds))
            {
                yield return pause;
            }
        }
    }
}

/// <summary>A time for which a module stands with nobody aboard.</summary>
/// <param name="AfterRun">The run that it follows.</param>
internal readonly record struct Pause(int AfterRun, int Station, int StartSeconds, int EndSeconds, bool IsBreak, bool IsRecharge);
