using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace ModularBus.Twin.Service;

/// <summary>Takes riders' answers and the operator's observations, and warns of drift.</summary>
internal sealed class FeedbackDesk(
    Database database,
    ServiceSetup setup,
    SlotCalendar calendar,
    IClock clock,
    PlanShelf shelf,
    SlotViews views,
    EventFeed events,
    ILogger<FeedbackDesk> log)
{
    private readonly ConcurrentDictionary<LocalDate, int> driftAnnounced = [];

    public static Refusal NotInDemo() =>
        Refusal.Conflict("demo", "Under --demo all outcomes are simulated, and observed ones are never mixed with them.");

    /// <summary>An answer is final. A party answers as one, so it is one observation however many riders it has.</summary>
    public async Task AnswerAsync(string id, bool accepted)
    {
        var (key, plan) = database.Read(session =>
        {
            var slot = session.FindSlot(BookingDesk.Find(session, id).Slot);
            return slot.IsReleased
                ? (slot.Key, shelf.Of(session, slot))
                : throw Refusal.Conflict("no-offer", "The booking has no offer: its plan is not released.");
        });
        await database.WriteAsync(session =>
        {
            var booking = BookingDesk.Find(session, id);
            var offered = RiderAnswers.Offered(booking, plan);
            if (booking.Accepted != accepted)
            {
                var isLate = offered.Count > 0 && clock.GetCurrentInstant() >= RiderAnswers.AnswerBy(offered[0], plan.General);
                RefuseUnlessOpen(booking, offered.Count > 0, isLate);
                session.AnswerBooking(booking, accepted);

                // A person's answer has no place among the demo's simulated ones.
                foreach (var (index, (_, riders, rides)) in setup.Demo ? [] : offered.Index())
                {
                    var (offer, decisions, yes) = (plan.General.OfferAfter(rides[0]), index == 0 ? 1 : 0, accepted ? 1 : 0);
                    var station = plan.Run.Scenario.Network.Stations[offer.Station].Id;
                    session.AddAnswers(
                        key,
                        new OfferTally(offer.Bus, station, offer.Incentive, decisions, decisions * yes, riders, riders * yes));
                }
            }
        });
        Announce(key);
    }

    public async Task ObserveAsync(SlotKey key, ObservationsRequest request)
    {
        if (setup.Demo)
        {
            throw NotInDemo();
        }

        var plan = database.Read(session => session.FindSlot(key) is { IsReleased: true } slot
            ? shelf.Of(session, slot)
            : throw Refusal.Conflict("not-released", $"The slot {calendar.Name(key)} has no released plan to observe."));
        var observations = Observations.Read(request, plan);
        await database.WriteAsync(session => observations.Save(session, key));
        Announce(key);
    }

    /// <summary>Tells of new feedback on a slot, and of drift when it begins or reaches another slot.</summary>
    public void Announce(SlotKey slot)
    {
        var date = Columns.Text(slot.Date);
        events.Publish("feedback", new { Date = date, Slot = calendar.Label(slot), setup.Source });
        if (Drift.In(views.Day(slot.Date), setup.Source) is not { } drift)
        {
            driftAnnounced.TryRemove(slot.Date, out _);
        }
        else if (driftAnnounced.GetValueOrDefault(slot.Date, -1) != drift.Slots.Count)
        {
            driftAnnounced[slot.Date] = drift.Slots.Count;
            log.Drifted(date, drift.Message);
            events.Publish("drift", new { Date = date, drift.Source, drift.Message, drift.Slots });
        }
    }

    public static void RefuseUnlessOpen(StoredBooking booking, bool hasOffer, bool isLate)
    {
        if (!hasOffer || booking.CancelledAt is not null)
        {
            throw Refusal.Conflict(
                "no-offer",
                $"The booking has no offer: {(booking.CancelledAt is null ? "it has no transfer" : "it is cancelled")}.");
        }

        if (booking.Accepted is { } given)
        {
            throw Refusal.Conflict(
                "already-answered", $"The offer was already {(given ? "accepted" : "declined")}, and an answer is final.");
        }

        if (isLate)
        {
            throw Refusal.Conflict("too-late", "The time to answer this offer has passed.");
        }
    }
}
