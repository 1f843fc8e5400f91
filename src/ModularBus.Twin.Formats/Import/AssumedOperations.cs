using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Proposes an ordinary day's traffic and dwell, so that an import does not simulate a perfect one.</summary>
internal static class AssumedOperations
{
    private const string Assumed = "Assumed, not observed: ";

    /// <summary>Nothing that it proposes changes a plan. It comes after the fleet, by which it sizes the standbys.</summary>
    /// <param name="ownFleet">Whether the user gave the number of modules, and so has no others.</param>
    public static void Add(ScenarioDraft draft, Scenario bare, bool ownFleet, Notes notes)
    {
        var (assumed, scenario) = (new List<string>(), draft.Bind(bare));
        void Assume(string what, string key, object value, string reason)
        {
            assumed.AddRange(draft.Has(key) ? [] : [what]);
            draft.Propose(key, value, Assumed + reason);
        }

        if (!draft.Has("operations.traffic.linkSd") && !draft.Has("operations.traffic.sharedSd"))
        {
            Assume("traffic", "operations.traffic.linkSd", 0.2, "how much a link's time varies. `bustwin observe` fits your own.");
            Assume("traffic", "operations.traffic.linkSdMinutes", 5, "the length of a link that varies by that much.");
            Assume("traffic", "operations.traffic.sharedSd", 0.05, "how much all links vary together.");
        }

        if (!bare.Bookings.Any(booking => booking.BoardingSeconds + booking.AlightingSeconds > 0))
        {
            Assume("dwell", "operations.dwellSecondsPerRider", 3, "the time that each rider takes to board or alight.");
        }

        if (!ownFleet)
        {
            Assume("recovery", "operations.standbyModules", Math.Clamp(scenario.Fleet.Modules / 10, 2, 500), "a tenth of the fleet, or two.");
        }

        Assume(
            "recovery",
            "operations.maxRebookWaitMinutes",
            draft.Horizon == Horizon.Day ? 45 : Math.Min(240, draft.Document.Timetable.EveryMinutes + 5),
            "a rider who loses a seat waits for the next bus.");
        if (assumed.Count > 0)
        {
            var what = string.Join(", ", assumed.Distinct());
            draft.Put("description", $"{draft.Document.Description} {Assumed}{what}.".TrimStart());
            notes.Add($"{Assumed}{what}, as on an ordinary day. Set them under operations, or fit traffic and dwell to your own "
                + "records with: bustwin observe");
        }
    }
}
