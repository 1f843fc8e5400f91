using static System.FormattableString;

namespace ModularBus.Twin.Service;

/// <summary>Tells a rider of a whole day what was promised, and what is now expected.</summary>
internal sealed class DayAnswers(RunningDay day, StoredBooking booking, SlotCalendar calendar)
{
    private readonly Reservation reservation = day.Dispatcher.Reservations[booking.Place!.Value]!;

    public static BookingStatus StatusOf(Standing standing) => standing switch
    {
        Standing.Refused => BookingStatus.Unserved,
        Standing.Offered => BookingStatus.Offered,
        Standing.Promised => BookingStatus.Confirmed,
        Standing.Declined => BookingStatus.Declined,
        _ => BookingStatus.Cancelled,
    };

    public BookingView View() => new(
        booking.Id,
        booking.CancelledAt is null ? StatusOf(reservation.Standing) : BookingStatus.Cancelled,
        booking.Origin,
        booking.Destination,
        booking.Riders,
        Columns.Text(day.Date),
        calendar.Label(booking.Slot),
        Show(booking.Slot.Seconds),
        calendar.Show(booking.BookedAt),
        booking.CancelledAt is not null ? null
        : Prospect.Of(day, booking.Place!.Value) is { } prospect ? Promised(prospect)
        : reservation.Standing == Standing.Refused ? Refused()
        : new RiderAnswer(false, 0, "declined", "You declined the change, so you will not travel.", [], Offer()),
        booking.Place + 1);

    private RiderAnswer Refused()
    {
        var reason = reservation.Reason ?? UnplannedReason.FleetBusy;
        var times = booking.Shifts.Select(shift => booking.Slot.Seconds + shift).Order().ToList();
        var instead = times.Count == 0 ? "" : $" {string.Join(" or ", times.Select(day.Scenario.Day.Label))} would work now.";
        return new RiderAnswer(false, 0, Json.Name(reason), $"There is no seat for you: {RiderAnswers.Words(reason)}.{instead}", [], null)
        {
            NearestTimes = times.ConvertAll(Show),
        };
    }

    private RiderAnswer Promised(Prospect prospect)
    {
        var (promise, party) = (reservation.Promise, reservation.Booking);

        // Minutes are rounded outward, so that the words promise no more than the plan does.
        string?[] sentences =
        [
            $"You are picked up at {Name(party.Origin)} between {Clock(promise.BoardFrom)} and {Clock(promise.BoardBy + 59)}, "
                + $"and reach {Name(party.Destination)} by {Clock(promise.ArriveBy + 59)}.",
            reservation.Change is { } change
                ? Invariant($"You change at {Name(change.Station)}, for an incentive of {change.Incentive}.")
                : null,
            reservation is { Standing: Standing.Offered, Change: { } offer }
                ? $"If you decline, you {(offer.HasFallback ? "ride directly" : "do not travel")}."
                : null,
            !prospect.HasSeat ? "After trouble on the road, you have no seat just now. The service is looking for one."
                : prospect.IsAtRisk ? $"You are now expected to be {(prospect.LateSeconds + 59) / 60} min later than promised."
                : null,
        ];
        return new RiderAnswer(
            prospect.HasSeat,
            prospect.HasSeat ? party.Riders : 0,
            prospect.HasSeat ? null : "disrupted",
            string.Join(' ', sentences.OfType<string>()),
            Journeys(prospect.Rides),
            Offer())
        {
            Promise = PromiseView.Of(promise, day.Scenario.Day, calendar),
            Stage = prospect.Stage,
            AtRisk = prospect.IsAtRisk,
        };
    }

    /// <summary>One for each module that the party fills.</summary>
    private List<JourneyView> Journeys(IReadOnlyList<ModuleRide> rides)
    {
        RideLeg Leg(ModuleRide ride)
        {
            var (board, alight) = (Show(ride.Board.StartSeconds), Show(ride.Alight.StartSeconds));
            return new RideLeg(ride.Module, Id(ride.Board.Station), Id(ride.Alight.Station), board, alight, board, alight);
        }

        var modules = reservation.Booking.ModulesIn(day.Scenario.Fleet);
        return
        [
            .. from ride in rides
               group ride by modules == 1 ? 0 : ride.Board.Leg into legs
               select new JourneyView(
                   legs.First().Board.ShareOf(booking.Riders, modules),
                   [.. legs.Select(Leg)],
                   [
                       .. legs.Zip(legs.Skip(1), (feeder, onward) => new RideTransfer(
                           Id(feeder.Alight.Station),
                           feeder.Module,
                           onward.Module,
                           reservation.Change?.Station == feeder.Alight.Station ? reservation.Change.Incentive : 0)),
                   ]),
        ];
    }

    private OfferView? Offer() => reservation.Change is not { } change ? null : new OfferView(
        OfferKind.Advance, Id(change.Station), change.Incentive, Show(AnswerBy(reservation)), booking.Accepted, change.HasFallback);

    /// <summary>An offer stands until the party may have to board.</summary>
    public static int AnswerBy(Reservation reservation) =>
        Math.Max(reservation.Promise.BoardFrom, reservation.Change?.StartSeconds ?? 0);

    private string Id(int station) => day.Scenario.Network.Stations[station].Id;

    private string Name(int station) => day.Scenario.Network.Stations[station].Name;

    private DateTimeOffset Show(int seconds) => calendar.Show(day.Scenario.Day, seconds);

    private string Clock(int seconds) => Invariant($"{Show(seconds):HH:mm}");
}
