using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ModularBus.Twin.Service;

/// <summary>
/// The one thread on which every day's dispatcher runs. It does whatever requests have queued up, stores the days that changed in
/// one commit, and only then lets those requests answer. So nothing is told that a crash could take back. Where anything fails, the
/// days are read from disk again. In between it moves the days on with the clock, and improves their plans in short steps.
/// </summary>
internal sealed class DayLoop(
    Database database,
    ServiceSetup setup,
    SlotCalendar calendar,
    IClock clock,
    DayTwins twins,
    DayDemo demo,
    EventFeed events,
    ServiceMetrics metrics,
    ILogger<DayLoop> log) : BackgroundService
{
    private const int MostWaiting = 2000;
    private const int MostDaysKept = 32;

    // After each change, at the default effort. A step takes about three milliseconds.
    private const int StepsOfImprovement = 300;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LongestTurn = TimeSpan.FromMilliseconds(25);
    private static readonly TimeSpan LongestUnsaved = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan BetweenEvents = TimeSpan.FromMilliseconds(250);

    private readonly BlockingCollection<IRequest> queue = new(MostWaiting);
    private readonly Dictionary<LocalDate, RunningDay> days = [];
    private readonly HashSet<LocalDate> unannounced = [];
    private long lastRound = Stopwatch.GetTimestamp();
    private long lastSave;
    private long lastEvent;

    private interface IRequest
    {
        void Apply(Turn turn);

        void Finish(Exception? turnFailure);
    }

    /// <summary>The time since the loop last went round without a fault.</summary>
    public TimeSpan Silence => Stopwatch.GetElapsedTime(Volatile.Read(ref lastRound));

    private bool PlansDays => setup.Scenario.Planning.Horizon == Horizon.Day;

    /// <summary>Ends once all that the work has seen or changed is on disk.</summary>
    /// <param name="work">What it has changed before it refuses is kept.</param>
    public Task<T> RunAsync<T>(Func<Turn, T> work)
    {
        var request = new Request<T>(work);
        try
        {
            return queue.TryAdd(request)
                ? request.Done.Task
                : throw new Refusal(429, "busy", $"{MostWaiting:N0} requests wait for the dispatcher. Wait a moment, and try again.");
        }
        catch (InvalidOperationException)
        {
            throw new OperationCanceledException();
        }
    }

    /// <summary>Deletes a day's bookings and its plan, and keeps its totals.</summary>
    /// <returns>How many bookings it had.</returns>
    public Task<int> ForgetAsync(LocalDate date) => RunAsync(turn =>
    {
        var day = turn.Day(date);
        var totals = DayTotals.Of(day);
        Save(turn);
        days.Remove(date);
        database.WriteAsync(session => session.Forget(date, totals)).GetAwaiter().GetResult();
        return totals.Bookings;
    });

    public override void Dispose()
    {
        base.Dispose();
        queue.CompleteAdding();
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => SlotPlanning.Apart(
        () =>
        {
            for (var busy = true; !stoppingToken.IsCancellationRequested;)
            {
                busy = GoRound(queue.TryTake(out var first, busy ? TimeSpan.Zero : Tick) ? first : null);
            }

            queue.CompleteAdding();
            queue.ToList().ForEach(request => request.Finish(new OperationCanceledException()));
            return true;
        },
        CancellationToken.None);

    /// <returns>Whether there is more to do at once.</returns>
    private bool GoRound(IRequest? first)
    {
        List<IRequest> batch = first is null ? [] : [first];
        Exception? failure = null;
        var busy = false;
        try
        {
            var turn = new Turn(database, clock.GetCurrentInstant(), Open);
            busy = setup.Demo && PlansDays && demo.Play(turn);
            var started = Stopwatch.GetTimestamp();
            first?.Apply(turn);
            while (first is not null && Stopwatch.GetElapsedTime(started) < LongestTurn && queue.TryTake(out var next))
            {
                batch.Add(next);
                next.Apply(turn);
            }

            busy |= first is not null || (PlansDays && Improve(turn));
            if (first is not null || turn.Answers.Count > 0 || Stopwatch.GetElapsedTime(lastSave) > LongestUnsaved)
            {
                Save(turn);
            }

            Announce();
            Volatile.Write(ref lastRound, Stopwatch.GetTimestamp());
        }
        catch (Exception thrown)
        {
            (failure, busy) = (thrown, false);
            days.Clear();
            if (first is null)
            {
                log.LoopFailed(thrown);
                Thread.Sleep(LongestUnsaved);
            }
        }

        batch.ForEach(request => request.Finish(failure));
        return busy;
    }

    private RunningDay Open(LocalDate date)
    {
        if (!days.TryGetValue(date, out var day))
        {
            days[date] = day = database.Read(session => RunningDay.Load(session, date)) ?? twins.Begin(date);
        }

        return day;
    }

    /// <summary>Moves the running days on, and takes one step on the first day that may still gain by it.</summary>
    private bool Improve(Turn turn)
    {
        var today = calendar.Today(turn.Now);
        turn.Day(today);
        var day = days.Keys.Where(date => date >= today.PlusDays(-1)).Order().ToList().ConvertAll(turn.Day)
            .Find(each => each.IsStored && each.StepsTaken < StepsOfImprovement * setup.Planning.Effort);
        day?.Improve();
        return day is not null;
    }

    private void Save(Turn turn)
    {
        var changed = days.Values.Where(day => day.IsDirty).ToList();
        List<Action<Session>> writes =
        [
            .. changed.Where(day => !day.IsStored).Select(day => DayTable.Begin(day.Scenario)),
            .. changed.Select(day => DayTable.Save(day.Date, day.Dispatcher.Save(), turn.Now)),
            .. changed.SelectMany(day => day.Unsaved),
        ];
        if (writes.Count > 0)
        {
            database.WriteAsync(session => writes.ForEach(write => write(session))).GetAwaiter().GetResult();
        }

        foreach (var day in changed)
        {
            (day.IsStored, day.IsDirty) = (true, false);
            day.Unsaved.Clear();
            unannounced.Add(day.Date);
        }

        turn.Answers.ForEach(metrics.Answered);
        turn.Answers.Clear();
        lastSave = Stopwatch.GetTimestamp();
        var today = calendar.Today(turn.Now);
        days.Keys.OrderBy(date => Math.Abs(Period.DaysBetween(today, date))).Skip(MostDaysKept).ToList()
            .ForEach(date => days.Remove(date));
    }

    private void Announce()
    {
        if (unannounced.Count > 0 && Stopwatch.GetElapsedTime(lastEvent) > BetweenEvents)
        {
            unannounced.ToList().ForEach(date => events.Publish("day", new { Date = Columns.Text(date) }));
            unannounced.Clear();
            lastEvent = Stopwatch.GetTimestamp();
        }
    }

    private sealed class Request<T>(Func<Turn, T> work) : IRequest
    {
        private T? result;
        private Exception? refusal;

        public TaskCompletionSource<T> Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public void Apply(Turn turn)
        {
            try
            {
                result = work(turn);
            }
            catch (Exception own) when (own is Refusal or InputException)
            {
                refusal = own;
            }
        }

        public void Finish(Exception? turnFailure) =>
            _ = (turnFailure ?? refusal) is { } thrown ? Done.TrySetException(thrown) : Done.TrySetResult(result!);
    }
}
