using Microsoft.Extensions.Logging;

namespace ModularBus.Twin.Service;

/// <summary>Changes the states of slots, one change at a time, and announces each once it is stored.</summary>
internal sealed class SlotDesk(
    Database database,
    ServiceSetup setup,
    SlotCalendar calendar,
    IClock clock,
    Remedies remedies,
    EventFeed events,
    ServiceMetrics metrics,
    ILogger<SlotDesk> log)
    : IDisposable
{
    private readonly SemaphoreSlim turn = new(1);

    /// <param name="decide">Given the slot as it now stands. It returns null to leave it so.</param>
    /// <param name="alongside">Stored in the same commit.</param>
    /// <returns>Whether the slot was changed.</returns>
    public Task<bool> ChangeAsync(SlotKey key, Func<SlotRow, SlotRow?> decide, Action<Session>? alongside = null) =>
        ChangeAsync(session => decide(session.FindSlot(key)) is { } changed ? [changed] : [], alongside);

    /// <param name="decide">Returns the slots that change together, as they are to be.</param>
    public async Task<bool> ChangeAsync(Func<Session, IReadOnlyList<SlotRow>> decide, Action<Session>? alongside = null)
    {
        await turn.WaitAsync();
        try
        {
            var changed = database.Read(decide);
            if (changed.Count == 0)
            {
                return false;
            }

            await database.WriteAsync(session =>
            {
                foreach (var slot in changed)
                {
                    session.SaveSlot(slot, clock.GetCurrentInstant());
                }

                alongside?.Invoke(session);
            });
            foreach (var slot in changed)
            {
                Announce(slot);
            }

            return true;
        }
        finally
        {
            turn.Release();
        }
    }

    public SlotRow Decided(SlotRow slot, SlotState state, Decider by) =>
        slot with { State = state, DecidedBy = by, DecidedAt = clock.GetCurrentInstant() };

    /// <summary>Releases or cancels a held plan. To ask again for what has been done changes nothing.</summary>
    /// <param name="revision">The plan that the operator has looked at, where that is given.</param>
    public Task DecideAsync(SlotKey key, SlotState state, int? revision) => ChangeAsync(key, slot =>
        Seen(slot, revision).State == SlotState.Held ? Decided(slot, state, Decider.Operator)
        : slot.State == state || (state == SlotState.Released && slot.IsReleased) ? null
        : throw NotHeld(slot));

    /// <summary>Sends a held or failed slot back to the planner. A held plan stays until a new one replaces it.</summary>
    /// <exception cref="InputException">An override is wrong.</exception>
    public Task ReplanAsync(SlotKey key, IReadOnlyList<string> overrides)
    {
        Twin.StressesOf(Twin.With(setup.Scenario, overrides), setup.Settings);
        return ChangeAsync(key, slot =>
        {
            var reopened = Reopened(slot);
            remedies.TakeChosen(key);
            return reopened with { Overrides = overrides };
        });
    }

    /// <summary>Sends a held slot back to the gate with the plan of a tested remedy.</summary>
    public Task RemedyAsync(SlotKey key, string name, int? revision) => ChangeAsync(key, slot =>
        Reopened(Seen(slot, revision)) with { Overrides = [.. slot.Summary?.Overrides ?? [], .. remedies.Choose(slot, name)] });

    public void Dispose() => turn.Dispose();

    private static SlotRow Seen(SlotRow slot, int? revision) => revision is null || revision == slot.Revision
        ? slot
        : throw Refusal.Conflict(
            "plan-changed", $"The slot's plan is now revision {slot.Revision}, not {revision}. Look at it, and decide again.");

    private SlotRow Reopened(SlotRow slot) =>
        slot.State is not (SlotState.Held or SlotState.Failed) ? throw NotHeld(slot)
        : clock.GetCurrentInstant() >= calendar.DecisionDue(slot.Key)
            ? throw Refusal.Conflict("too-late", $"The slot {calendar.Name(slot.Key)} leaves too soon to be planned again.")
        : slot with { State = SlotState.Closed, Problem = null };

    private Refusal NotHeld(SlotRow slot) => Refusal.Conflict(
        "not-held",
        $"The slot {calendar.Name(slot.Key)} has no held plan{(slot.State == SlotState.Open ? "" : $": it is {Json.Name(slot.State)}")}.");

    private void Announce(SlotRow slot)
    {
        var (name, state) = (calendar.Name(slot.Key), Json.Name(slot.State));
        log.SlotChanged(
            slot is { State: SlotState.Held or SlotState.Cancelled } or { State: SlotState.Released, IsReleasedDespiteGate: true }
                ? LogLevel.Warning
                : LogLevel.Information,
            name,
            state,
            slot.Riders);
        metrics.SlotChanged(state);
        events.Publish(
            "slot", new { Date = Columns.Text(slot.Key.Date), Slot = calendar.Label(slot.Key), slot.State, slot.Revision });
    }
}
