using System.ComponentModel;

namespace ModularBus.Twin.Service;

/// <summary>Which slot, and when it leaves.</summary>
internal sealed record SlotName(string Date, string Slot, DateTimeOffset Time, DateTimeOffset ClosesAt)
{
    public static SlotName Of(SlotKey slot, SlotCalendar calendar) =>
        new(
            Columns.Text(slot.Date),
            calendar.Label(slot),
            calendar.Show(calendar.Departs(slot)),
            calendar.Show(calendar.Closes(slot)));
}

/// <summary>A slot as the API shows it.</summary>
internal sealed record SlotView(
    string Date,
    string Slot,
    SlotState State,
    DateTimeOffset Time,
    DateTimeOffset ClosesAt,
    [property: Description("When the policy decides on a plan that is still held.")] DateTimeOffset DecisionDueAt,
    int Bookings,
    int Riders,
    [property: Description("How many plans the slot has had.")] int Revision,
    [property: Description("What the planner predicts; null without a plan.")] PlanFacts? Plan,
    [property: Description("The settings with which the operator had it planned again.")] IReadOnlyList<string> Set,
    [property: Description("Simulated before release. Each range holds 99 runs in 100.")] Forecast? Forecast,
    GateVerdict? Gate,
    Decider? DecidedBy,
    DateTimeOffset? DecidedAt,
    [property: Description("Why the latest attempt to plan failed.")] string? Problem,
    Realized? Realized,
    [property: Description("Of a held plan: those that help, the best first. Null until they have been tried.")]
    IReadOnlyList<RemedyView>? Remedies = null,
    [property: Description("Whether its plan was released although it had not passed its gate.")] bool ReleasedDespiteGate = false);

/// <summary>Shows slots, the unbooked among them, which have no row and need no plan.</summary>
internal sealed class SlotViews(Database database, ServiceSetup setup, SlotCalendar calendar, IClock clock, Remedies remedies)
{
    public List<SlotView> Day(LocalDate date) => database.Read(session => session.SlotsOn(date)
        .UnionBy(Timetabled(date).Select(key => new SlotRow(key)), slot => slot.Key)
        .OrderBy(slot => slot.Key.Seconds)
        .Select(slot => View(session, slot))
        .ToList());

    public SlotView One(SlotKey key) => database.Read(session => View(session, session.FindSlot(key)));

    /// <summary>The slot that a route names: one of the timetable, or one stored under an earlier timetable.</summary>
    public SlotKey Find(string date, string slot)
    {
        var day = calendar.Day(TimeText.Date(date));
        var key = new SlotKey(day.Date, day.Parse(slot));
        return Timetabled(key.Date).Contains(key) || !database.Read(session => session.Occupancy(key)).IsOpen
            ? key
            : throw Refusal.NotFound(
                $"There is no slot at {calendar.Name(key)}. /api/slots?date={Columns.Text(key.Date)} lists that day's.");
    }

    // A whole day's timetable only divides its figures.
    private IReadOnlyList<SlotKey> Timetabled(LocalDate date) =>
        setup.Scenario.Planning.Horizon == Horizon.Slot ? calendar.SlotsOn(date) : [];

    private SlotView View(Session session, SlotRow slot)
    {
        var (name, now) = (SlotName.Of(slot.Key, calendar), clock.GetCurrentInstant());
        var state = slot.State != SlotState.Open || now < calendar.Closes(slot.Key) ? slot.State
            : slot.Bookings == 0 && now >= calendar.Departs(slot.Key) ? SlotState.Completed
            : SlotState.Closed;
        return new SlotView(
            name.Date,
            name.Slot,
            state,
            name.Time,
            name.ClosesAt,
            calendar.Show(calendar.DecisionDue(slot.Key)),
            slot.Bookings,
            slot.Riders,
            slot.Revision,
            slot.Summary?.Plan,
            slot.Summary?.Overrides ?? [],
            slot.Summary?.Forecast,
            slot.Summary?.Gate,
            slot.DecidedBy,
            slot.DecidedAt is { } decided ? calendar.Show(decided) : null,
            slot.Problem,
            Realized.Of(session, slot, setup.Source),
            remedies.Of(slot),
            slot.IsReleasedDespiteGate);
    }
}
