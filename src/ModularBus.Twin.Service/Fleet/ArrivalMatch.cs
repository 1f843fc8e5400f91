namespace ModularBus.Twin.Service;

/// <summary>The stop that a module's report is about, and how the report stands to those before it.</summary>
/// <param name="Seconds">The reported time, on the run's service day.</param>
internal sealed record ArrivalMatch(LiveRun Run, int Stop, int Seconds, ReportOutcome Outcome)
{
    // Coupled modules report one arrival, each by its own clock.
    private const int SameArrivalSeconds = 60;
    private const int FurthestSeconds = 6 * 3600;

    // A bus is far more often late than early.
    private const int WeightOfEarly = 4;

    /// <summary>Takes the module's call at the station whose expected time is nearest.</summary>
    /// <param name="runs">In order of time.</param>
    /// <param name="sequence">The call's position in its run, where the module gives it.</param>
    /// <exception cref="Refusal">There is no such call, or the report contradicts another.</exception>
    public static ArrivalMatch Of(IEnumerable<LiveRun> runs, int module, Station station, Instant at, int? sequence)
    {
        var calls = runs.Where(run => run.Modules.Contains(module))
            .SelectMany(run => run.Stops.Select((stop, index) => new Call(run, index, stop))).ToList();
        var match = calls.Where(call => call.Station.Id == station.Id && Math.Abs(call.Behind(at)) <= FurthestSeconds)
            .Where(call => sequence is null || call.Stop.Sequence == sequence)
            .MinBy(call => Math.Max(call.Behind(at), -WeightOfEarly * call.Behind(at)))
            ?? throw Refusal.Conflict(
                "no-such-stop",
                $"Module {module} has no call {(sequence is null ? "" : $"{sequence} ")}at {station.Name} within six hours of that time. "
                + $"/api/modules/{module} lists them.");
        var seconds = match.Run.Scenario.Day.ToSeconds(at);
        if (match.Stop.IsReported)
        {
            return Math.Abs(match.Behind(at)) <= SameArrivalSeconds
                ? new(match.Run, match.Index, seconds, ReportOutcome.Repeated)
                : throw Refusal.Conflict(
                    "already-reported", $"Module {module} has already reported {match}, and the first report stands.");
        }

        var place = calls.FindIndex(call => ReferenceEquals(call, match));
        var before = calls.Take(place).LastOrDefault(call => call.Stop.IsReported);
        var after = calls.Skip(place).FirstOrDefault(call => call.Stop.IsReported);
        return before?.Behind(at) < 0 ? throw OutOfOrder("after", before)
            : after?.Behind(at) > 0 ? throw OutOfOrder("before", after)
            : new(match.Run, match.Index, seconds, after is null ? ReportOutcome.Taken : ReportOutcome.Late);

        Refusal OutOfOrder(string order, Call other) => Refusal.Conflict(
            "out-of-order",
            $"Module {module} calls at {station.Name} {order} {other}, which it has reported. Check the time, and the module's clock.");
    }

    private sealed record Call(LiveRun Run, int Index, LiveStop Stop)
    {
        public Station Station => Run.StationOf(Stop);

        public int Behind(Instant at) => Run.Scenario.Day.ToSeconds(at) - Stop.ExpectedArriveSeconds;

        public override string ToString() => $"{Station.Name} at {Run.Scenario.Day.Format(Stop.ExpectedArriveSeconds)}";
    }
}
