using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Reporting;

/// <summary>Something that the replay flags on the map and writes in its log.</summary>
/// <param name="Kind">The class of its flag: transfer, refusal or trouble.</param>
internal sealed record ReplayEvent(int Seconds, int Station, string Kind, int Riders, string Text)
{
    /// <summary>In order of time. Riders who do one thing at one bus together make one event.</summary>
    public static List<ReplayEvent> In(DayTrace trace) =>
    [
        .. from entry in trace.Events
           group entry by (entry.Seconds, entry.Station, entry.Kind, entry.SlotSeconds, entry.Bus) into together
           let at = together.Key
           let riders = together.Count(entry => entry.Rider is not null)
           let text = Describe(at.Kind, Show.Count(riders, "rider"), at.Bus)
           where text is not null
           select new ReplayEvent(
               at.Seconds,
               at.Station,
               at.Kind switch { TraceEventKind.Transfer => "transfer", TraceEventKind.Refuse => "refusal", _ => "trouble" },
               riders,
               text),
    ];

    private static string? Describe(TraceEventKind kind, string riders, int bus) => kind switch
    {
        TraceEventKind.Transfer => $"{riders} changed to bus {bus}",
        TraceEventKind.Refuse => $"{riders} refused a change from bus {bus}",
        TraceEventKind.DeniedBoarding => $"{riders} found bus {bus} full",
        TraceEventKind.MissedConnection => $"{riders} missed the connection to bus {bus}",
        TraceEventKind.Stranded => $"{riders} stranded by bus {bus}",
        TraceEventKind.Breakdown => $"bus {bus} leaves, and breaks down before its next stop",
        TraceEventKind.Cancel => $"bus {bus} is cancelled, for want of a module",
        TraceEventKind.Blocked => $"bus {bus} ends its route at a closed link",
        TraceEventKind.Detour => $"bus {bus} drives round a closed link",
        _ => null,
    };
}
