using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Reporting;

/// <summary>Something that the replay flags on the map and writes in its log.</summary>
/// <param name="Kind">The class of its flag: transfer, refusal, trouble, couple or part.</param>
internal sealed record ReplayEvent(int Seconds, int Station, string Kind, int Riders, string Text)
{
    /// <summary>In order of time.</summary>
    public static List<ReplayEvent> OfSlots(DayTrace trace) => [.. Traced(trace, (_, bus) => $"bus {bus}")];

    /// <summary>In order of time. Run sheets know no bus numbers, so a bus is named by its modules.</summary>
    /// <param name="chains">Each module's runs.</param>
    public static List<ReplayEvent> OfDay(GeneralPlan plan, DayTrace trace, ILookup<int, ReplayTrip> chains)
    {
        var names = plan.Runs.Where(run => run.Bus is not null)
            .ToDictionary(run => (run.SlotSeconds, run.Bus!.Value), run => $"module {string.Join(" + ", run.Modules)}");
        var broken =
            from rider in trace.Riders
            where rider is { Outcome: RiderOutcome.Delivered, PromiseKept: false }
            group rider by (Seconds: rider.ArriveSeconds!.Value, rider.Destination) into late
            select new ReplayEvent(
                late.Key.Seconds, late.Key.Destination, "trouble", late.Count(),
                $"{Show.Count(late.Count(), "rider")} delivered outside the promise");
        return
        [
            .. Traced(trace, (slot, bus) => names.GetValueOrDefault((slot, bus), "a module"))
                .Concat(broken).Concat(chains.SelectMany(Joins).Distinct()).OrderBy(entry => entry.Seconds),
        ];
    }

    /// <summary>Riders who do one thing at one bus together make one event.</summary>
    private static IEnumerable<ReplayEvent> Traced(DayTrace trace, Func<int, int, string> nameOf) =>
        from entry in trace.Events
        group entry by (entry.Seconds, entry.Station, entry.Kind, entry.SlotSeconds, entry.Bus) into together
        let at = together.Key
        let riders = together.Count(entry => entry.Rider is not null)
        let text = Describe(at.Kind, Show.Count(riders, "rider"), nameOf(at.SlotSeconds, at.Bus))
        where text is not null
        select new ReplayEvent(
            at.Seconds,
            at.Station,
            at.Kind switch { TraceEventKind.Transfer => "transfer", TraceEventKind.Refuse => "refusal", _ => "trouble" },
            riders,
            text);

    private static IEnumerable<ReplayEvent> Joins(IEnumerable<ReplayTrip> chain)
    {
        ReplayTrip?[] trips = [null, .. chain, null];
        foreach (var (before, after) in trips.Zip(trips.Skip(1)))
        {
            if (before is { Modules.Count: > 1, Marks: [.., var end] } && before.Modules.Except(after?.Modules ?? []).Any())
            {
                yield return new ReplayEvent(end[0], end[1], "part", 0, $"{DutyWords.Modules(before.Modules)} part");
            }

            if (after is { Modules.Count: > 1, Marks: [var start, ..] } && after.Modules.Except(before?.Modules ?? []).Any())
            {
                yield return new ReplayEvent(
                    start[0], start[1], "couple", 0, $"{DutyWords.Modules(after.Modules)} leave coupled");
            }
        }
    }

    private static string? Describe(TraceEventKind kind, string riders, string bus) => kind switch
    {
        TraceEventKind.Transfer => $"{riders} changed to {bus}",
        TraceEventKind.Refuse => $"{riders} refused a change from {bus}",
        TraceEventKind.DeniedBoarding => $"{riders} found {bus} full",
        TraceEventKind.MissedConnection => $"{riders} missed the connection to {bus}",
        TraceEventKind.Stranded => $"{riders} stranded by {bus}",
        TraceEventKind.Breakdown => $"{bus} leaves, and breaks down before its next stop",
        TraceEventKind.Cancel => $"{bus} is cancelled, for want of a module",
        TraceEventKind.Blocked => $"{bus} ends its route at a closed link",
        TraceEventKind.Detour => $"{bus} drives round a closed link",
        _ => null,
    };
}
