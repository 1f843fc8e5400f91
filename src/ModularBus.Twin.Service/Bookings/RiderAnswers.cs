using static System.FormattableString;

namespace ModularBus.Twin.Service;

/// <summary>Tells a rider what has become of a slot's booking.</summary>
internal sealed class RiderAnswers(Database database, SlotCalendar calendar, IClock clock, PlanShelf shelf, SlotFleet fleet)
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
            _ when slot.IsReleased => Answer(booking, shelf.Of(session, slot), fleet.RunsOf(session, slot)),
            _ => null,
        });
    });

    /// <summary>A booking that was just made, or repeated. Only one whose slot has closed can have an answer.</summary>
    public BookingView Of(StoredBooking booking) =>
        clock.GetCurrentInstant() < calendar.Closes(booking.Slot) ? View(booking, null) : Find(booking.Id);

    /// <summary>The booking's seats that come with the offer of a transfer.</summary>
    public static List<Journey> Offered(StoredBooking booking, StoredPlan plan) =>
        SeatsOf(booking, plan).FindAll(journey => journey.Rides.Count > 1);

    /// <summary>
    /// An advance offer stands until the first bus leaves, and one on board until that bus reaches the transfer.
    /// </summary>
    public static Instant AnswerBy(Journey journey, GeneralPlan plan) => plan.Scenario.Day.ToInstant(
        plan.OffersIn(0) == OfferKind.Onboard ? journey.Rides[0].AlightSeconds : journey.Rides[0].BoardSeconds);

    public static string Words(UnplannedReason reason) => reason switch
    {
        UnplannedReason.Unreachable => "no road leads there",
        UnplannedReason.TooFar or UnplannedReason.NotWorthRiding => "the trip is too long for this service",
        UnplannedReason.NoBoarding => "buses do not pick up at that station",
        UnplannedReason.NoAlighting => "buses do not set down at that station",
        UnplannedReason.NoTransfer => "the trip needs a change of bus where none is allowed",
        UnplannedReason.NoSeat => "the buses that go there are full",
        UnplannedReason.PromiseTooTight => "even a direct ride cannot keep those times",
        UnplannedReason.OutsideDuty => "no module can make that trip within its hours",
        UnplannedReason.NotWorthServing or UnplannedReason.FleetBusy => "no module is free for it at that time",
        _ => "no bus of this departure offers that trip",
    };

    /// <summary>The plan's journeys on which the booking has seats, each with just its riders.</summary>
    private static List<Journey> SeatsOf(StoredBooking booking, StoredPlan plan) =>
    [
        .. from seat in plan.Seats
           where seat.Booking == booking.Id
           select plan.General.Journeys[seat.Itinerary] with { Riders = seat.Riders },
    ];

    private static int BusAt(GeneralPlan plan, Visit visit) => plan.Runs[visit.Run].Bus!.Value;

    private static Station StationAt(GeneralPlan plan, Visit visit) => plan.Scenario.Network.Stations[plan[visit].Station];

    private static RiderAnswer NoBus(string reason, string message) => new(false, 0, reason, message, [], null);

    /// <summary>
    /// Who declines in advance does not travel. Who declines on board stays on, where the bus goes all the way.
    /// </summary>
    private static Journey? WithoutTransfer(Journey journey, StoredPlan stored)
    {
        var (plan, first) = (stored.General, journey.Rides[0]);
        return journey.Rides.Count == 1 ? journey
            : plan.OffersIn(0) == OfferKind.Onboard
                && stored.FindVisit(BusAt(plan, first.Board), plan.Bookings[journey.Booking].Destination) is { } end
                && end.Stop > first.Alight.Stop
                ? journey with { Rides = [first with { Alight = end, AlightSeconds = plan[end].ArriveSeconds, Incentive = 0 }] }
            : null;
    }

    private static string Describe(Journey journey, GeneralPlan plan, bool split)
    {
        var (day, first, last) = (plan.Scenario.Day, journey.Rides[0], journey.Rides[^1]);
        string Clock(int seconds) => Invariant($"{day.ToInstant(seconds).InZone(day.Zone).TimeOfDay:HH:mm}");
        var changes = journey.Connections.Select(change =>
            $"change at {StationAt(plan, change.Feeder.Alight).Name} to bus {BusAt(plan, change.Onward.Board)} "
            + Invariant($"for an incentive of {change.Feeder.Incentive}"));
        string[] steps =
        [
            $"{(split ? $"{journey.Riders} of you: take" : "Take")} bus {BusAt(plan, first.Board)} "
                + $"from {StationAt(plan, first.Board).Name} at {Clock(first.BoardSeconds)}",
            .. changes,
            $"and reach {StationAt(plan, last.Alight).Name} at {Clock(last.AlightSeconds)}.",
        ];
        return string.Join(", ", steps) + (journey.Connections.Any(change => change.WaitSeconds < 0)
            ? " The onward bus is timetabled to leave before yours arrives, so you may miss it."
            : "");
    }

    /// <summary>What reports mean for a journey; null where it keeps within a minute of its timetable.</summary>
    private static string? Delay(Journey journey, List<LiveRun> runs)
    {
        LiveStop At(Visit visit) => runs[visit.Run].Stops[visit.Stop];
        var minutes = At(journey.Rides[^1].Alight).LateSeconds / 60;
        return journey.Rides.Any(ride => At(ride.Alight).IsLost) ? "Your bus has a fault, and is not expected to get there."
            : journey.Connections.Any(change => At(change.Feeder.Alight) is { LateSeconds: > 0 } feeder
                && feeder.ExpectedArriveSeconds > At(change.Onward.Board).ExpectedDepartSeconds)
                ? "Your bus is late, and is expected to miss the change."
            : minutes > 0 ? $"You are now expected to arrive {minutes} {(minutes == 1 ? "minute" : "minutes")} late."
            : null;
    }

    private static (string Code, string Words) WhyUnseated(StoredBooking booking, StoredPlan plan)
    {
        var network = plan.Run.Scenario.Network;
        var pair = (network.FindStation(booking.Origin), network.FindStation(booking.Destination));
        var reason =
            UnplannedRiders.In(plan.Run.Scenario, plan.Slot).First(left => (left.Origin, left.Destination) == pair).Reason;
        return (Json.Name(reason), Words(reason));
    }

    private RiderAnswer Answer(StoredBooking booking, StoredPlan plan, List<LiveRun> runs)
    {
        var (general, seats) = (plan.General, SeatsOf(booking, plan));
        var journeys = booking.Accepted == false
            ? [.. seats.Select(seat => WithoutTransfer(seat, plan)).OfType<Journey>()]
            : seats;
        var (seated, served) = (seats.Sum(seat => seat.Riders), journeys.Sum(journey => journey.Riders));
        var sentences = journeys.ConvertAll(journey => Describe(journey, general, split: journey.Riders < booking.Riders));
        sentences.AddRange(journeys.Select(journey => Delay(journey, runs)).OfType<string>().Distinct());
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

        var offer = seats.Where(seat => seat.Rides.Count > 1).Select(seat => new OfferView(
            general.OffersIn(0),
            StationAt(general, seat.Rides[0].Alight).Id,
            seat.Rides[0].Incentive,
            calendar.Show(AnswerBy(seat, general)),
            booking.Accepted));
        return new RiderAnswer(
            served > 0,
            served,
            reason,
            string.Join(' ', sentences),
            journeys.ConvertAll(journey => View(journey, general, runs)),
            offer.FirstOrDefault());
    }

    private JourneyView View(Journey journey, GeneralPlan plan, List<LiveRun> runs)
    {
        string Id(Visit visit) => StationAt(plan, visit).Id;
        DateTimeOffset At(int seconds) => calendar.Show(plan.Scenario.Day, seconds);
        return new JourneyView(
            journey.Riders,
            [
                .. from ride in journey.Rides
                   let board = runs[ride.Board.Run].Stops[ride.Board.Stop]
                   let alight = runs[ride.Alight.Run].Stops[ride.Alight.Stop]
                   select new RideLeg(
                       BusAt(plan, ride.Board),
                       Id(ride.Board),
                       Id(ride.Alight),
                       At(ride.BoardSeconds),
                       At(ride.AlightSeconds),
                       board.IsLost ? null : At(board.ExpectedDepartSeconds),
                       alight.IsLost ? null : At(alight.ExpectedArriveSeconds)),
            ],
            [
                .. journey.Connections.Select(change => new RideTransfer(
                    Id(change.Feeder.Alight),
                    BusAt(plan, change.Feeder.Alight),
                    BusAt(plan, change.Onward.Board),
                    change.Feeder.Incentive)),
            ]);
    }

    private BookingView View(StoredBooking booking, RiderAnswer? answer) => new(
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
