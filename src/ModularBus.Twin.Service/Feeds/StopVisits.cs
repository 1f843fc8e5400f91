using System.Globalization;
using System.Text;

namespace ModularBus.Twin.Service;

/// <summary>
/// The service's record as the TIDES table stop_visits, which <c>bustwin observe</c> reads. It has the trips for which any
/// arrival was reported, and an actual time only where one was. Modules report no departures.
/// </summary>
internal sealed class StopVisits(IFleet fleet, SlotCalendar calendar, IClock clock)
{
    private const int MostDays = 92;

    public string Table(string? from, string? to)
    {
        var last = to is null ? calendar.Today(clock.GetCurrentInstant()) : TimeText.Date(to);
        var first = from is null ? last : TimeText.Date(from);
        if (first > last || first.PlusDays(MostDays) <= last)
        {
            throw new InputException(
                $"from is {Columns.Text(first)} and to is {Columns.Text(last)}.", $"Ask for 1 to {MostDays} days, the first in from.");
        }

        var table = new StringBuilder(
            "service_date,trip_id_performed,trip_stop_sequence,vehicle_id,stop_id,"
            + "schedule_arrival_time,schedule_departure_time,actual_arrival_time,actual_departure_time\r\n");
        foreach (var run in new DateInterval(first, last).SelectMany(fleet.RecordOf).Where(run => run.Stops.Any(stop => stop.IsReported)))
        {
            string Time(int seconds) => calendar.Show(run.At(seconds)).ToString("yyyy-MM-ddTHH:mm:sszzz", CultureInfo.InvariantCulture);
            foreach (var stop in run.Stops)
            {
                table.AppendJoin(
                    ',',
                    Columns.Text(run.Scenario.Day.Date),
                    run.Name,
                    stop.Sequence,
                    run.Modules.Min(),
                    $"\"{run.StationOf(stop).Id.Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
                    Time(stop.Planned.ArriveSeconds),
                    Time(stop.Planned.DepartSeconds),
                    stop.IsReported ? Time(stop.ExpectedArriveSeconds) : "",
                    "\r\n");
            }
        }

        return table.ToString();
    }
}
