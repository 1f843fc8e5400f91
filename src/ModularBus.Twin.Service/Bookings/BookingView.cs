using System.ComponentModel;

namespace ModularBus.Twin.Service;

internal enum BookingStatus
{
    /// <summary>Waiting for its slot's plan to be released.</summary>
    Booked,

    /// <summary>Its ride has a transfer, which waits to be accepted or declined.</summary>
    Offered,
    Confirmed,

    /// <summary>Some of its riders travel, and some do not.</summary>
    PartlyConfirmed,
    Declined,
    Unserved,
    Cancelled,
}

/// <summary>A booking as its rider sees it.</summary>
internal sealed record BookingView(
    string Id,
    BookingStatus Status,
    string Origin,
    string Destination,
    int Riders,
    string Date,
    string Slot,
    DateTimeOffset Time,
    DateTimeOffset BookedAt,
    [property: Description("Null until the slot's plan is released, and for a cancelled booking.")] RiderAnswer? Answer,
    [property: Description("In a whole day, the number under which modules and the operator see it.")] int? Reference = null);

/// <summary>Whether and how a booking's riders travel.</summary>
internal sealed record RiderAnswer(
    [property: Description("Whether any of the riders has a seat.")] bool Served,
    int RidersServed,
    [property: Description(
        "Why the others have none: unreachable, tooFar, notWorthRiding, noBus, noSeat, seatNotOffered, declined, "
        + "noBoarding, noAlighting, noTransfer, slotCancelled or noPlan. "
        + "In a whole day also promiseTooTight, outsideDuty, notWorthServing, fleetBusy or disrupted.")]
    string? Reason,
    [property: Description("The answer in plain words.")] string Message,
    [property: Description("More than one where the party is split over buses.")] IReadOnlyList<JourneyView> Rides,
    [property: Description("Null where no transfer is offered.")] OfferView? Offer)
{
    [Description("In a whole day, the limits that never change. The times in rides move within them.")]
    public PromiseView? Promise { get; init; }

    [Description("In a whole day, for a refused booking: the nearest times, earlier and later, that worked when it was made.")]
    public IReadOnlyList<DateTimeOffset> NearestTimes { get; init; } = [];

    [Description("In a whole day, how far the party has come.")]
    public Stage? Stage { get; init; }

    [Description("In a whole day, whether trouble has left the party without a seat, or later than promised.")]
    public bool AtRisk { get; init; }
}

internal sealed record PromiseView(DateTimeOffset PickUpFrom, DateTimeOffset PickUpBy, DateTimeOffset ArriveBy)
{
    public static PromiseView Of(Promise promise, ServiceDay day, SlotCalendar calendar) =>
        new(calendar.Show(day, promise.BoardFrom), calendar.Show(day, promise.BoardBy), calendar.Show(day, promise.ArriveBy));
}

internal sealed record JourneyView(int Riders, IReadOnlyList<RideLeg> Legs, IReadOnlyList<RideTransfer> Transfers);

internal sealed record RideLeg(
    int Bus,
    string From,
    string To,
    DateTimeOffset Depart,
    DateTimeOffset Arrive,
    [property: Description("After the delays reported. Null where a fault keeps the bus from there.")] DateTimeOffset? ExpectedDepart,
    DateTimeOffset? ExpectedArrive);

internal sealed record RideTransfer(
    string Station, int FromBus, int ToBus, [property: Description("Paid to each rider.")] double Incentive);

internal sealed record OfferView(
    OfferKind Kind,
    string Station,
    double Incentive,
    DateTimeOffset AnswerBy,
    [property: Description("Null until it is answered.")] bool? Accepted,
    [property: Description("In a whole day, whether a party that declines rides directly.")] bool HasFallback = false);
