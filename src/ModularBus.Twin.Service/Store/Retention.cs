using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ModularBus.Twin.Service;

/// <summary>
/// Deletes the bookings of service days older than <see cref="ServiceSettings.RetentionDays"/>. A whole day's plan holds its
/// bookings, and goes with them. Totals, slot plans and reported arrivals stay.
/// </summary>
internal sealed class Retention(
    Database database, DayLoop loop, ServiceSetup setup, SlotCalendar calendar, IClock clock, ILogger<Retention> log)
    : BackgroundService
{
    // So that no booking waits long behind a deletion.
    private const int MostAtOnce = 2000;

    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(1);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        for (var days = setup.Settings.RetentionDays; days is not null && !stoppingToken.IsCancellationRequested;)
        {
            await log.SurviveAsync(
                () => ForgetAsync(calendar.Today(clock.GetCurrentInstant()).PlusDays(-days.Value), stoppingToken), stoppingToken);
            await Task.WhenAny(Task.Delay(Tick, stoppingToken));
        }
    }

    private async Task ForgetAsync(LocalDate firstKept, CancellationToken stopping)
    {
        // After an outage an old slot may still be waiting for its plan, which is made from its bookings.
        const string Old = """
            SELECT number FROM bookings WHERE day < $1 AND place IS NULL AND NOT EXISTS (
                SELECT 1 FROM slots WHERE slots.day = bookings.day AND slots.seconds = bookings.seconds
                    AND state IN ('Open', 'Closed', 'Planned', 'Held', 'Released'))
            """;
        var deleted = 0;
        foreach (var date in database.Read(session => session.DaysFrom(new(1970, 1, 1))).TakeWhile(date => date < firstKept))
        {
            deleted += await loop.ForgetAsync(date);
        }

        while (!stopping.IsCancellationRequested && database.Read(session => session.Number($"SELECT EXISTS ({Old})", firstKept)) == 1)
        {
            deleted += await database.WriteAsync(
                session => session.Run($"DELETE FROM bookings WHERE number IN ({Old} LIMIT {MostAtOnce})", firstKept));
        }

        if (deleted > 0)
        {
            database.EmptyLog();
            var date = Columns.Text(firstKept);
            log.Forgot(deleted, date);
        }
    }
}
