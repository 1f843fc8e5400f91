using ModularBus.Twin.Core;
using NodaTime;

namespace ModularBus.Twin.Tests;

/// <summary>
/// The smallest case with a transfer: stations 1, 2 and 3 in a row, six minutes apart, and ten riders from 1 to 3 whom no
/// single bus can carry. Its best plan costs 15.3070, with 7.3106 expected transfers.
/// </summary>
internal static class Relay
{
    public const int SlotSeconds = ((8 * 60) + 15) * 60;

    public static Scenario Scenario { get; } = new()
    {
        Name = "Relay",
        Network = new Network(
            [new("1", "1"), new("2", "2"), new("3", "3")], [new(0, 1, 3, 6), new(1, 0, 3, 6), new(1, 2, 3, 6), new(2, 1, 3, 6)]),
        Day = new ServiceDay(new LocalDate(2026, 3, 2), DateTimeZoneProviders.Tzdb["Asia/Tokyo"]),
        Slots = [new Slot(SlotSeconds, [new RiderGroup(0, 2, 10)])],
        Fleet = new() { Buses = 2, Modules = 2, MaxRouteMinutes = 6 },
        Costs = new() { UnservedRider = 12 },
        Transfers = new() { Draws = Draws.Exact },
    };

    /// <summary>The best synchronized plan, worked out from the model without the planner.</summary>
    public static SlotPlan Plan { get; } = new()
    {
        SlotSeconds = SlotSeconds,
        OfferKind = OfferKind.Advance,
        Belief = new Belief(Scenario.BelievedRiders, Draws.Exact, 1),
        Buses = [Bus(1, (0, 0), (1, 6)), Bus(2, (1, 7), (2, 13))],
        Itineraries = [new Itinerary(10, [new Leg(1, 0, 1), new Leg(2, 1, 2)])],
        Offers = [new Offer(1, 1, 2)],
    };

    /// <summary>
    /// A bus of one module, which has the bus's number, calling at each station that many minutes after the slot time.
    /// </summary>
    public static Bus Bus(int number, params (int Station, int Minute)[] stops) =>
        new(
            number,
            1,
            [.. stops.Select(stop => new Stop(stop.Station, SlotSeconds + (stop.Minute * 60), SlotSeconds + (stop.Minute * 60)))])
        {
            ModuleIds = [number],
        };
}
