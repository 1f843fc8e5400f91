using System.Diagnostics.Metrics;

namespace ModularBus.Twin.Service;

/// <summary>The instruments of the meter <c>ModularBus.Twin.Service</c>, beside those of ASP.NET Core and the runtime.</summary>
internal sealed class ServiceMetrics
{
    private readonly Counter<long> bookings;
    private readonly Counter<long> changes;
    private readonly Histogram<double> planning;

    public ServiceMetrics(IMeterFactory meters, Database database)
    {
        var meter = meters.Create("ModularBus.Twin.Service");
        bookings = meter.CreateCounter<long>("bustwin.bookings", "{booking}", "Bookings stored.");
        changes = meter.CreateCounter<long>("bustwin.slot.changes", "{change}", "Slots that entered the state in the tag.");
        planning = meter.CreateHistogram<double>("bustwin.plan.duration", "s", "The time to plan, simulate and gate a slot.");
        meter.CreateObservableGauge(
            "bustwin.slots.held",
            () => database.Read(session => session.SlotsUnderWay()).Count(slot => slot.State == SlotState.Held),
            "{slot}",
            "Plans that wait for the operator.");
    }

    public void Booked() => bookings.Add(1);

    public void SlotChanged(string state) => changes.Add(1, new KeyValuePair<string, object?>("state", state));

    public void Planned(TimeSpan time) => planning.Record(time.TotalSeconds);
}
