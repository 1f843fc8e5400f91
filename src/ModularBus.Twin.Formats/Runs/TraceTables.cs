using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Formats;

/// <summary>One simulated day as CSV tables.</summary>
public static class TraceTables
{
    public const string EventsName = "trace.csv";
    public const string RidersName = "riders.csv";

    /// <summary>Writes every event to <c>trace.csv</c>, and every rider's outcome to <c>riders.csv</c>.</summary>
    public static void Write(string folder, Scenario scenario, DayTrace trace)
    {
        CsvTable.Of(trace.Events)
            .Column("replication", _ => trace.Totals.Number)
            .Column("time", happening => scenario.Day.Format(happening.Seconds))
            .Column("seconds", happening => happening.Seconds)
            .Column("event", happening => happening.Kind)
            .Column("slot", happening => scenario.Day.Label(happening.SlotSeconds))
            .Column("bus", happening => happening.Bus)
            .Column("station", happening => scenario.StationId(happening.Station))
            .Column("rider", happening => happening.Rider)
            .Column("module", happening => happening.Module)
            .Column("load", happening => happening.Load)
            .Write(folder, EventsName);
        CsvTable.Of(trace.Riders)
            .Column("replication", _ => trace.Totals.Number)
            .Column("rider", rider => rider.Rider)
            .Column("slot", rider => scenario.Day.Label(rider.SlotSeconds))
            .Column("origin", rider => scenario.StationId(rider.Origin))
            .Column("destination", rider => scenario.StationId(rider.Destination))
            .Column("outcome", rider => rider.Outcome)
            .Column("reason", rider => rider.Reason)
            .Column("bookedLate", rider => rider.BookedLate)
            .Column("rebooked", rider => rider.Rebooked)
            .Column("transfers", rider => rider.Transfers)
            .Column("paid", rider => rider.Paid)
            .Column("arrive", rider => rider.ArriveSeconds is { } seconds ? scenario.Day.Format(seconds) : null)
            .Column("lateSeconds", rider => rider.LateSeconds)
            .Column("booking", rider => scenario.BookingId(rider.Booking))
            .Column("board", rider => rider.BoardSeconds is { } seconds ? scenario.Day.Format(seconds) : null)
            .Column("promiseKept", rider => rider.PromiseKept)
            .Write(folder, RidersName);
    }
}
