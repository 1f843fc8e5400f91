using System.Collections.Concurrent;

namespace ModularBus.Twin.Service;

/// <summary>Keeps recent plans unpacked, since every rider of a slot asks for the same one.</summary>
internal sealed class PlanShelf
{
    private const int MostKept = 256;

    private readonly ConcurrentDictionary<(SlotKey Slot, int Revision), StoredPlan> kept = [];

    /// <param name="slot">One that has a plan, read in this session's transaction.</param>
    public StoredPlan Of(Session session, SlotRow slot)
    {
        if (kept.Count > MostKept)
        {
            kept.Clear();
        }

        return kept.GetOrAdd((slot.Key, slot.Revision), _ => session.PlanOf(slot.Key));
    }

    /// <summary>The plans of a day that hold modules, in order of time.</summary>
    public List<(SlotRow Slot, StoredPlan Plan)> Day(Session session, LocalDate date) =>
        [.. session.SlotsOn(date).Where(slot => slot.HoldsModules).Select(slot => (slot, Of(session, slot)))];
}
