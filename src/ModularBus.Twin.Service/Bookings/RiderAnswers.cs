using static System.FormattableString;

namespace ModularBus.Twin.Service;

/// <summary>Tells a rider what has become of a booking.</summary>
internal sealed class RiderAnswers(Database database, SlotCalendar calendar, IClock clock, PlanShelf shelf)
{
    public BookingView Find(string id) => database.Read(session =>
    {
        var booking = BookingDesk.Find(session, id);
        var slot = session.FindSlot(booking.Slot);
        return View(booking, booking.CancelledAt is not null ? null : slot.State switch
        {
            SlotState.Cancelled => NoBus("slotCancelled", "This departure is cancelled."),
            SlotState.Failed when clock.GetCurrentInstant() >= calendar.DecisionDue(slot.Key) =>
                NoBus("noPlan", "This departure could not be planned."),
            _ when slot.IsReleased => Answer(booking, shelf.Of(session, slot)),
            _ => null,
        });
    });

    /// <summary>A booking that was just made, or repeated. Only one whose slot has closed can have an answer.</summary>
    public BookingView Of(Booking booking) =>
        clock.GetCurrentInstant() < calendar.Closes(booking.Slot) ? View(booking, null) : Find(booking.Id);

    /// <summary>The booking's seats that come with the offer of a transfer.</summary>
    public static List<(int Riders, Itinerary Itinerary)> Offered(Booking booking, StoredPlan plan) =>
        SeatsOf(booking, plan).FindAll(seat => seat.Itinerary.Legs.Count > 1);

    /// <summary>
    /// An advance offer stands until the first bus leaves, and one on board until that bus reaches the transfer.
    /// </summary>
    public static Instant AnswerBy(Itinerary itinerary, StoredPlan plan)
    {
        var first = itinerary.Legs[0];
        return plan.Run.Scenario.Day.ToInstant(
            plan.Slot.OfferKind == OfferKind.Onboard
                ? StopAt(plan, first.Bus, first.To).ArriveSeconds
                : StopAt(plan, first.Bus, first.From).DepartSeconds);
    }

    private static List<(int Riders, Itinerary Itinerary)> SeatsOf(Booking booking, StoredPlan plan) =>
        [.. plan.Seats.Where(seat => seat.Booking == booking.Id).Select(seat => (seat.Riders, plan.Slot.Itineraries[seat.Itinerary]))];

    private static Stop StopAt(StoredPlan plan, int number, int station)
    {
        var bus = plan.Slot.BusNumbered(number);
        return bus.Stops[bus.IndexOf(station)];
    }

    private static RiderAnswer NoBus(string reason, string message) => new(false, 0, reason, message, [], null);

    /// <summary>
    /// Who declines in advance does not travel. Who declines on board stays on, where the bus goes all the way.
    /// </summary>
    private static Itinerary? WithoutTransfer(Itinerary itinerary, SlotPlan plan)
    {
        var first = itinerary.Legs[0];
        var bus = plan.BusNumbered(first.Bus);
        return itinerary.Legs.Count == 1 ? itinerary
            : plan.OfferKind == OfferKind.Onboard && bus.IndexOf(itinerary.Destination) > bus.IndexOf(first.To)
                ? itinerary with { Legs = [first with { To = itinerary.Destination }] }
            : null;
    }

    private static string Describe(int riders, Itinerary itinerary, StoredPlan plan, bool split)
    {
        var (day, stations) = (plan.Run.Scenario.Day, plan.Run.Scenario.Network.Stations);
        string Clock(int seconds) => Invariant($"{day.ToInstant(seconds).InZone(day.Zone).TimeOfDay:HH:mm}");
        var (first, last) = (itinerary.Legs[0], itinerary.Legs[^1]);
        var changes = itinerary.Changes.Select(change =>
            $"change at {stations[change.Feeder.To].Name} to bus {change.Onward.Bus} "
            + Invariant($"for an incentive of {plan.Slot.OfferAfter(change.Feeder).Incentive}"));
        string[] steps =
        [
            $"{(split ? $"{riders} of you: take" : "Take")} bus {first.Bus} from {stations[first.From].Name} "
                + $"at {Clock(StopAt(plan, first.Bus, first.From).DepartSeconds)}",
            .. changes,
            $"and reach {stations[last.To].Name} at {Clock(StopAt(plan, last.Bus, last.To).ArriveSeconds)}.",
        ];
        var breaks = itinerary.Changes.Any(change =>
            StopAt(plan, change.Onward.Bus, change.Onward.From).DepartSeconds
            < StopAt(plan, change.Feeder.Bus, change.Feeder.To).ArriveSeconds);
        return string.Join(
            ", ", steps) + (breaks ? " The onward bus is timetabled to leave before yours arrives, so you may miss it." : "");
    }

    private static (string Code, string Words) WhyUnseated(Booking booking, StoredPlan plan)
    {
        var network = plan.Run.Scenario.Network;
        var pair = (network.FindStation(booking.Origin), network.FindStation(booking.Destination));
        var reason =
            UnplannedRiders.In(plan.Run.Scenario, plan.Slot).First(left => (left.Origin, left.Destination) == pair).Reason;
        return (Json.Name(reason), reason switch
        {
            UnplannedReason.Unreachable => "no road leads there",
            UnplannedReason.TooFar or UnplannedReason.NotWorthRiding => "the trip is too long for this service",
            UnplannedReason.NoBoarding => "buses do not pick up at that station",
            UnplannedReason.NoAlighting => "buses do not set down at that station",
            UnplannedReason.NoTransfer => "the trip needs a change of bus where none is allowed",
            UnplannedReason.NoSeat => "the buses that go there are full",
            _ => "no bus of this departure offers that trip",
        });
    }

    private RiderAnswer Answer(Booking booking, StoredPlan plan)
    {
        var seats = SeatsOf(booking, plan);
        var rides = (
            from seat in seats
            let itinerary = booking.Accepted == false ? WithoutTransfer(seat.Itinerary, plan.Slot) : seat.Itinerary
            where itinerary is not null
            select (seat.Riders, Itinerary: itinerary)).ToList();
        var (seated, served) = (seats.Sum(seat => seat.Riders), rides.Sum(ride => ride.Riders));
        var sentences =
            rides.ConvertAll(ride => Describe(ride.Riders, ride.Itinerary, plan, split: ride.Riders < booking.Riders));
        string? reason = null;
        if (seated < booking.Riders)
        {
            (reason, var words) = WhyUnseated(booking, plan);
            sentences.Add($"There is no seat for {(seated == 0 ? "you" : $"{booking.Riders - seated} of you")}: {words}.");
        }

        if (served < seated)
        {
            reason = "declined";
            var who = seated - served == booking.Riders ? "you" : $"{seated - served} of you";
            sentences.Add($"You declined the transfer, so {who} will not travel.");
        }

        var offer = seats.Where(seat => seat.Itinerary.Legs.Count > 1).Select(seat => new OfferView(
            plan.Slot.OfferKind,
            plan.Run.Scenario.Network.Stations[seat.Itinerary.Legs[0].To].Id,
            plan.Slot.OfferAfter(seat.Itinerary.Legs[0]).Incentive,
            calendar.Show(AnswerBy(seat.Itinerary, plan)),
            booking.Accepted));
        return new RiderAnswer(
            served > 0,
            served,
            reason,
            string.Join(' ', sentences),
            rides.ConvertAll(ride => RideOf(ride.Riders, ride.Itinerary, plan)),
            offer.FirstOrDefault());
    }

    private Ride RideOf(int riders, Itinerary itinerary, StoredPlan plan)
    {
        string Id(int station) => plan.Run.Scenario.Network.Stations[station].Id;
        DateTimeOffset At(int seconds) => calendar.Show(plan.Run.Scenario.Day.ToInstant(seconds));
        return new Ride(
            riders,
            [
                .. itinerary.Legs.Select(leg => new RideLeg(
                    leg.Bus,
                    Id(leg.From),
                    Id(leg.To),
                    At(StopAt(plan, leg.Bus, leg.From).DepartSeconds),
                    At(StopAt(plan, leg.Bus, leg.To).ArriveSeconds))),
            ],
            [
                .. itinerary.Changes.Select(change => new RideTransfer(
                    Id(change.Feeder.To), change.Feeder.Bus, change.Onward.Bus, plan.Slot.OfferAfter(change.Feeder).Incentive)),
            ]);
    }

    private BookingView View(Booking booking, RiderAnswer? answer) => new(
        booking.Id,
        answer switch
        {
            null => booking.CancelledAt is null ? BookingStatus.Booked : BookingStatus.Cancelled,
            { Served: false } => answer.Reason == "declined" ? BookingStatus.Declined : BookingStatus.Unserved,
            { Offer: { Accepted: null } } => BookingStatus.Offered,
            _ => answer.RidersServed < booking.Riders ? BookingStatus.PartlyConfirmed : BookingStatus.Confirmed,
        },
        booking.Origin,
        booking.Destination,
        booking.Riders,
        Columns.Text(booking.Slot.Date),
        calendar.Label(booking.Slot),
        calendar.Show(calendar.Departs(booking.Slot)),
        calendar.Show(booking.BookedAt),
        answer);
}
