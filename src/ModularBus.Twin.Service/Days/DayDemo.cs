using System.Diagnostics;

namespace ModularBus.Twin.Service;

/// <summary>
/// Stands in for the world of a whole day: the scenario's parties book and answer offers, and modules drive in the scenario's
/// traffic and report each arrival. It goes in steps of simulated time, so that a fast clock leaves none of that out.
/// </summary>
internal sealed class DayDemo(ServiceSetup setup, SlotCalendar calendar, Twin twin)
{
    private const int StepSeconds = 30;
    private const int UsualLeadSeconds = 1800;

    private static readonly TimeSpan LongestPlay = TimeSpan.FromMilliseconds(50);

    /// <summary>The positions of the scenario's bookings, by the step in which each is made.</summary>
    private ILookup<int, int> BookedIn => field ??= Steps(setup.Scenario, new TrafficClock(setup.Scenario));

    /// <summary>Plays today up to the turn's time, or for a moment. It then puts that time back to where it has come.</summary>
    /// <returns>Whether it is behind the clock.</returns>
    public bool Play(Turn turn)
    {
        var (until, started) = (turn.Now, Stopwatch.GetTimestamp());
        var date = calendar.Today(until);
        turn.Now = calendar.Day(date).Start;
        var day = turn.Day(date);
        for (var step = day.Dispatcher.NowSeconds / StepSeconds; ; step++)
        {
            var next = day.Scenario.Day.ToInstant((step + 1) * StepSeconds);
            if (next > until || Stopwatch.GetElapsedTime(started) > LongestPlay)
            {
                turn.Now = next > until ? until : day.Now;
                return next <= until;
            }

            turn.Now = next;
            day.Follow(next);
            var key = RandomKey.For(twin.SeedOn(date), "demo");
            day.Dispatcher.Modules.ToList().ForEach(module => Drive(day, module, key.With("traffic")));
            BookedIn[step].ToList().ForEach(index => Book(turn, day, index, key.With("rider").With(index)));
        }
    }

    private static ILookup<int, int> Steps(Scenario scenario, TrafficClock traffic) => scenario.Bookings.Index().ToLookup(
        each => Math.Max(0, each.Item.BookedSeconds ?? (Promise.Of(scenario, traffic, each.Item).BoardFrom - UsualLeadSeconds))
            / StepSeconds,
        each => each.Index);

    private static void Drive(RunningDay day, int module, RandomKey key)
    {
        var traffic = day.Scenario.Operations.Traffic;
        var sigma = Math.Sqrt(Math.Log(1 + (traffic.LinkSd * traffic.LinkSd)));
        while (day.DutyOf(module).NextUnreported() is var (sequence, order))
        {
            var factor = traffic.Factor * Math.Exp(sigma * (key.With(module).With(sequence).Normal() - (sigma / 2)));
            var free = Way.Between(day.Scenario.Network, order.From, order.Station)!.Value.Seconds;
            var usual = day.Traffic.Arrival(order.LeaveSeconds, free) - order.LeaveSeconds;
            var seconds = Math.Max(order.LeaveSeconds + 1, order.ArriveSeconds + (int)Math.Round(usual * (factor - 1)));
            if (seconds > day.Dispatcher.NowSeconds)
            {
                return;
            }

            day.Arrive(module, day.Scenario.Network.Stations[order.Station], day.Scenario.Day.ToInstant(seconds), sequence);
        }
    }

    private void Book(Turn turn, RunningDay day, int index, RandomKey rider)
    {
        var booking = turn.Book(day, setup.Scenario.Bookings[index], null, null);
        if (day.Dispatcher.Reservations[booking.Place!.Value] is { Standing: Standing.Offered, Change: { } change })
        {
            var riders = setup.Scenario.TrueRiders.WithExtraMinutes(change.ExtraMinutes);
            turn.Reply(day, booking, riders.Accepts(change.Incentive, rider, rider.With("offer")), isEvidence: true);
        }

        day.Improve();
    }
}
