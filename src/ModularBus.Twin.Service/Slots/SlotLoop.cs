using System.Diagnostics;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ModularBus.Twin.Service;

/// <summary>
/// Takes each booked slot through its states as they fall due. All that it knows is in the store, so after a restart
/// it catches up by doing what it always does. Slots are planned one at a time, in order, while the clock is watched.
/// </summary>
internal sealed class SlotLoop(
    Database database,
    ServiceSetup setup,
    SlotCalendar calendar,
    IClock clock,
    SlotDesk desk,
    SlotPlanning planning,
    Remedies remedies,
    BookingDesk bookings,
    Demo demo,
    FeedbackDesk feedback,
    ILogger<SlotLoop> log) : BackgroundService
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan PauseAfterFault = TimeSpan.FromSeconds(2);

    private Task solving = Task.CompletedTask;
    private (Task Work, SlotRow Slot, CancellationTokenSource Ending)? advising;
    private long lastRound = Stopwatch.GetTimestamp();

    /// <summary>The time since the loop last went round without a fault.</summary>
    public TimeSpan Silence => Stopwatch.GetElapsedTime(Volatile.Read(ref lastRound));

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            var sound = await log.SurviveAsync(() => GoRoundAsync(stoppingToken), stoppingToken);
            Volatile.Write(ref lastRound, sound ? Stopwatch.GetTimestamp() : lastRound);
            var pause = Task.Delay(sound ? Tick : PauseAfterFault, stoppingToken);
            await (solving.IsCompleted ? Task.WhenAny(pause) : Task.WhenAny(pause, solving));
        }

        await solving;
        await StopAdvisingAsync();
    }

    private async Task GoRoundAsync(CancellationToken stopping)
    {
        var now = clock.GetCurrentInstant();
        if (setup is { Demo: true, Scenario.Planning.Horizon: Horizon.Slot })
        {
            now = await demo.BookAsync(now, stopping);
        }

        bookings.AnnounceChanges();
        var lastDay = (now + Duration.FromMinutes(setup.Settings.CutOffMinutes)).InZone(calendar.Zone).Date;
        foreach (var key in database.Read(session => session.OpenSlots(lastDay)).Where(key => now >= calendar.Closes(key)))
        {
            stopping.ThrowIfCancellationRequested();
            await desk.ChangeAsync(key, open => open with { State = SlotState.Closed });
        }

        foreach (var slot in database.Read(session => session.SlotsUnderWay()).TakeWhile(_ => !stopping.IsCancellationRequested))
        {
            await log.SurviveAsync(() => AdvanceAsync(slot, now), stopping);
        }

        if (solving.IsCompleted)
        {
            await StartWorkAsync(database.Read(session => session.SlotsUnderWay()), stopping);
        }
    }

    /// <summary>A slot that waits for its plan comes before the remedies of a held one.</summary>
    private async Task StartWorkAsync(List<SlotRow> underWay, CancellationToken stopping)
    {
        var next = underWay.Where(slot => slot.State is SlotState.Closed or SlotState.Planned)
            .MinBy(slot => calendar.Departs(slot.Key));
        var held = next is null ? remedies.Next(underWay) : null;
        if (advising is { } under && (under.Work.IsCompleted || (under.Slot.Key, under.Slot.Revision) != (held?.Key, held?.Revision)))
        {
            await StopAdvisingAsync();
        }

        if (next is not null)
        {
            solving = SolveAsync(next, stopping);
        }
        else if (held is not null && advising is null)
        {
            var ending = CancellationTokenSource.CreateLinkedTokenSource(stopping);
            advising = (log.SurviveAsync(() => remedies.TryAsync(held, ending.Token), ending.Token), held, ending);
        }
    }

    private async Task StopAdvisingAsync()
    {
        if (advising is var (work, _, ending))
        {
            await ending.CancelAsync();
            await work;
            ending.Dispose();
            advising = null;
        }
    }

    private async Task SolveAsync(SlotRow slot, CancellationToken stopping)
    {
        if (!await log.SurviveAsync(() => planning.PlanAsync(slot, stopping), stopping))
        {
            await Task.WhenAny(Task.Delay(PauseAfterFault, stopping));
        }
    }

    private Task AdvanceAsync(SlotRow slot, Instant now) => slot.State switch
    {
        SlotState.Held when now >= calendar.DecisionDue(slot.Key) => desk.ChangeAsync(slot.Key, ByPolicy),
        SlotState.Released when now >= calendar.Day(slot.Key.Date).ToInstant(slot.Summary!.EndSeconds) => CompleteAsync(slot),
        _ => Task.CompletedTask,
    };

    // The operator may have decided since the slot was read.
    private SlotRow? ByPolicy(SlotRow slot)
    {
        var state = setup.Settings.HeldPlans == HeldPlanPolicy.Release ? SlotState.Released : SlotState.Cancelled;
        return slot.State == SlotState.Held ? desk.Decided(slot, state, Decider.Policy) : null;
    }

    private async Task CompleteAsync(SlotRow slot)
    {
        var happened = setup.Demo ? demo.Play(slot) : null;
        await desk.ChangeAsync(
            slot.Key, released => released with { State = SlotState.Completed }, session => happened?.Save(session, slot.Key));
        if (happened is not null)
        {
            feedback.Announce(slot.Key);
        }
    }
}
