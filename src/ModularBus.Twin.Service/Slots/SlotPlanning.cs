using System.Diagnostics;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Service;

/// <summary>Takes one closed slot to a plan that is released or held.</summary>
internal sealed class SlotPlanning(
    Database database,
    SlotCalendar calendar,
    IClock clock,
    Twin twin,
    SlotDesk desk,
    PlanShelf shelf,
    SlotFleet fleet,
    Remedies remedies,
    ServiceMetrics metrics,
    ILogger<SlotPlanning> log)
{
    // The rest of the time to the deadline is left for the gate.
    private const double ShareForPlanner = 0.7;

    // A slot that is already overdue, as after an outage, still gets this long; and on the fastest clock, the second figure.
    private const double LeastSeconds = 5;
    private const double LeastRealSeconds = 0.25;

    /// <summary>Runs work that takes a core for long on a thread of its own, so that requests keep theirs.</summary>
    public static Task<T> Apart<T>(Func<T> work, CancellationToken cancellation) =>
        Task.Factory.StartNew(work, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>
    /// Whatever goes wrong in planning stays with this slot. Trouble with the store does not: the slot is tried again.
    /// </summary>
    public async Task PlanAsync(SlotRow slot, CancellationToken stopping)
    {
        var started = Stopwatch.GetTimestamp();
        try
        {
            var (bookings, outages, earlier) = database.Read(session => (
                session.BookingsOf(slot.Key).FindAll(booking => booking.CancelledAt is null),
                session.OutagesOn(slot.Key.Date),
                slot.Summary is null ? null : shelf.Of(session, slot)));
            var remedy = remedies.TakeChosen(slot.Key);
            var scenario = remedy?.Scenario
                ?? ReportedTroubles.With(Twin.With(twin.ScenarioOf(slot.Key, twin.GroupsOf(bookings)), slot.Overrides), outages);
            var plan = remedy?.Plan.Slots[0] ?? await Apart(
                () => twin.Plan(scenario, fleet.ModulesFor(slot.Key, scenario), earlier, TimeFor(slot), stopping), stopping);
            await desk.ChangeAsync(slot.Key, current => current with { State = SlotState.Planned });
            var (run, summary) = await Apart(() => twin.Try(scenario, plan, slot.Overrides, stopping), stopping);
            var stored = new StoredPlan(run, Seating.Of(new GeneralPlan(scenario, run.Plan), bookings));
            var packed = Packed.ToBytes(stored);
            await desk.ChangeAsync(
                session => Adopt(session, slot.Key, stored, summary), session => session.SavePlan(slot.Key, packed));
            metrics.Planned(Stopwatch.GetElapsedTime(started));
        }
        catch (Exception failure) when (failure is not SqliteException && !stopping.IsCancellationRequested)
        {
            log.PlanningFailed(failure is InputException ? null : failure, calendar.Name(slot.Key), failure.Message);
            await desk.ChangeAsync(slot.Key, current => current with
            {
                State = current.Summary is null ? SlotState.Failed : SlotState.Held,
                Problem = failure.Message,
            });
        }
    }

    private TimeSpan TimeFor(SlotRow slot)
    {
        var due = slot.Summary is null && slot.Overrides.Count == 0 ? calendar.PlanDue(slot.Key) : calendar.DecisionDue(slot.Key);
        var speed = clock is SimulatedClock { Speed: > 1 } simulated ? simulated.Speed : 1;
        var left = (due - clock.GetCurrentInstant()).TotalSeconds * ShareForPlanner;
        return TimeSpan.FromSeconds(Math.Max(LeastRealSeconds, (left > 0 ? left : LeastSeconds) / speed));
    }

    /// <summary>
    /// The slot with its new plan, and each later slot that must be planned again because its modules now end elsewhere.
    /// </summary>
    private List<SlotRow> Adopt(Session session, SlotKey key, StoredPlan plan, PlanSummary summary)
    {
        var current = session.FindSlot(key);
        var planned = current with { State = SlotState.Held, Revision = current.Revision + 1, Summary = summary, Problem = null };
        List<SlotRow> changed =
            [summary.Gate.Status == GateStatus.Passed ? desk.Decided(planned, SlotState.Released, Decider.Gate) : planned];
        var day = shelf.Day(session, key.Date);
        List<StoredPlan> standing = [.. day.Where(each => each.Slot.Key.Seconds < key.Seconds).Select(each => each.Plan), plan];
        foreach (var (later, laterPlan) in day.Where(each => each.Slot.Key.Seconds > key.Seconds))
        {
            if (DayFleet.Reaches(laterPlan, standing))
            {
                standing.Add(laterPlan);
            }
            else if (later.IsReleased)
            {
                throw new InputException(
                    $"The new plan would keep modules from the {calendar.Label(later.Key)} slot, which is already released.",
                    "Try other settings, such as a shorter fleet.maxRouteMinutes.");
            }
            else
            {
                changed.Add(later with { State = SlotState.Closed, Summary = null });
            }
        }

        return changed;
    }
}
