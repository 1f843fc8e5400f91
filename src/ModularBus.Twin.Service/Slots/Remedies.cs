using System.Collections.Concurrent;
using System.ComponentModel;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Service;

/// <summary>A change to a held plan that was put through the same gate, on fresh simulated days.</summary>
internal sealed record RemedyView(
    string Name,
    string Description,
    [property: Description("The settings that it changes.")] IReadOnlyList<string> Set,
    GateVerdict Gate,
    [property: Description("What it adds to the slot's mean cost on an ordinary day.")] double ExtraCost,
    [property: Description("What it adds to the riders delivered on an ordinary day.")] double ExtraServed);

/// <summary>
/// Tries the remedies of <c>bustwin stress</c> on held plans, while no slot waits for the planner. They are not stored: after a
/// restart they are tried again.
/// </summary>
internal sealed class Remedies(Database database, Twin twin, PlanShelf shelf, SlotFleet fleet, EventFeed events, SlotCalendar calendar)
{
    private readonly ConcurrentDictionary<(SlotKey Slot, int Revision), IReadOnlyList<Remedy>> tried = [];
    private readonly ConcurrentDictionary<SlotKey, Remedy> chosen = [];

    /// <summary>Those that help, the best first; null until they have been tried.</summary>
    public IReadOnlyList<RemedyView>? Of(SlotRow slot) =>
        slot.State == SlotState.Held && tried.TryGetValue((slot.Key, slot.Revision), out var remedies)
            ? [.. remedies.Select(each => new RemedyView(
                each.Name, each.Description, each.Settings, Twin.VerdictOf(each.Gate), each.ExtraCost.Mean, each.ExtraServed))]
            : null;

    /// <summary>The first held plan whose remedies are still to be tried. Those of plans no longer held are forgotten.</summary>
    public SlotRow? Next(IReadOnlyList<SlotRow> underWay)
    {
        var held = underWay.Where(slot => slot.State == SlotState.Held).ToList();
        foreach (var old in tried.Keys.Except(held.Select(slot => (slot.Key, slot.Revision))))
        {
            tried.TryRemove(old, out _);
        }

        return held.Find(slot => !tried.ContainsKey((slot.Key, slot.Revision)));
    }

    public async Task TryAsync(SlotRow slot, CancellationToken cancellation)
    {
        IReadOnlyList<Remedy> found = [];
        try
        {
            var plan = database.Read(session => shelf.Of(session, slot));
            var before = fleet.ModulesFor(slot.Key, plan.Run.Scenario);
            found = await SlotPlanning.Apart(() => twin.RemediesFor(plan, before, cancellation), cancellation);
        }
        finally
        {
            // A search that fails would fail again, so only one that was interrupted is repeated.
            if (!cancellation.IsCancellationRequested)
            {
                tried[(slot.Key, slot.Revision)] = found;
                events.Publish("remedies", new { Date = Columns.Text(slot.Key.Date), Slot = calendar.Label(slot.Key) });
            }
        }
    }

    /// <summary>Keeps the remedy's own plan for the slot's next turn with the planner.</summary>
    /// <returns>The settings that it changes.</returns>
    public IReadOnlyList<string> Choose(SlotRow slot, string name) =>
        (chosen[slot.Key] = tried.GetValueOrDefault((slot.Key, slot.Revision))?.FirstOrDefault(each => each.Name == name)
            ?? throw Refusal.NotFound($"The plan has no tested remedy {Refusal.Quote(name)}. The slot's remedies lists them."))
        .Settings;

    public Remedy? TakeChosen(SlotKey slot) => chosen.TryRemove(slot, out var remedy) ? remedy : null;
}
