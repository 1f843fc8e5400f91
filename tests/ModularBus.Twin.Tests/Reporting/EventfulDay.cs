using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Tests.Reporting;

/// <summary>
/// A whole day of two modules, written out, with all that a duty can hold: coupling and parting, a party in both modules, a
/// wheelchair, a change of module, a wait, a break, a recharge, and two refused bookings. Riders accept every offer.
/// </summary>
internal static class EventfulDay
{
    private const int Depot = 0, Hub = 1, Market = 2, North = 3, South = 4, Island = 5;

    private static readonly Booking[] Bookings =
    [
        Book("anna", Hub, North, 3, 0) with { Wheelchairs = 1, BoardingSeconds = 60, AlightingSeconds = 45 },
        Book("ben", Hub, South, 2, 0) with { MaxRideMinutes = 20 },
        Book("choir", Hub, Market, 12, 0),
        Book("dora", North, Hub, 2, 10),
        Book("emil", Hub, Depot, 1, 65),
        Book("fay", Hub, North, 4, 95) with { TimeSeconds = null, ArriveBySeconds = At(110) },
        Book("gus", Hub, Island, 1, 35),
        Book("hal", Depot, North, 2, 35) with { ArriveBySeconds = At(40) },
    ];

    public static Scenario Scenario { get; } = Relay.Scenario with
    {
        Name = "Eventful day",
        Network = new Network(
            [
                Station("DEP", "Depot", 0, 0), Station("HUB", "Hub", 2, 0), Station("MKT", "Market", 5, 0),
                Station("N", "North", 6.4, 1.4), Station("S", "South", 6.4, -1.4), Station("I", "Island", 1, 1.4),
            ],
            [
                .. Road(Depot, Hub, 2, 5), .. Road(Hub, Market, 3, 6), .. Road(Market, North, 2, 4), .. Road(Market, South, 2, 4),
            ]),
        Planning = new() { Horizon = Horizon.Day },
        Bookings = Bookings,
        Costs = new() { Weights = new() { Operator = 1, Riding = 1, Unserved = 1 } },
        Transfers = Relay.Scenario.Transfers with { Constant = 40 },
        Slots =
        [
            .. Bookings.GroupBy(booking => booking.SlotSeconds).OrderBy(slot => slot.Key).Select(slot => new Slot(
                slot.Key, [.. slot.Select(booking => new RiderGroup(booking.Origin, booking.Destination, booking.Riders))])),
        ],
        Fleet = new()
        {
            Modules = 3,
            CostPerKm = [0.6, 0.85],
            CostPerModuleDay = 10,
            Depots = ["DEP"],
            BreakAfterMinutes = 60,
            RangeKm = 20,
        },
    };

    public static DayPlan Plan { get; } = new([])
    {
        Horizon = Horizon.Day,
        Belief = new Belief(Scenario.BelievedRiders, Draws.Exact, 1),
        Runs =
        [
            Run(null, [1], (Depot, -5, -5), (Hub, 0, 0)),
            Run(null, [2], (Depot, -5, -5), (Hub, 0, 0)),
            Run(1, [1, 2], (Hub, 0, 2), (Market, 8, 8)),
            Run(2, [1], (Market, 8, 9), (North, 13, 14), (Market, 18, 18)),
            Run(3, [2], (Market, 8, 9), (South, 13, 13)),
            Run(null, [2], (South, 13, 13), (Market, 17, 17)),
            Run(4, [2], (Market, 21, 21), (Hub, 27, 27)),
            Run(null, [1], (Market, 18, 18), (Depot, 29, 29)),
            Run(1, [2], (Hub, 70, 70), (Depot, 75, 75)),
            Run(null, [1], (Depot, 90, 90), (Hub, 95, 95)),
            Run(1, [1], (Hub, 95, 95), (North, 105, 105)),
            Run(null, [1], (North, 105, 105), (Depot, 120, 120)),
        ],
        Journeys =
        [
            new(0, 3, [new(1, new(2, 0), new(3, 1), At(0), At(13))]) { Wheelchairs = 1 },
            new(1, 2, [new(2, new(2, 0), new(4, 1), At(1), At(13))]),
            new(2, 6, [new(1, new(2, 0), new(2, 1), At(1), At(8))]),
            new(2, 6, [new(2, new(2, 0), new(2, 1), At(1), At(8))]),
            new(3, 2, [new(1, new(3, 1), new(3, 2), At(14), At(18), 2), new(2, new(6, 0), new(6, 1), At(21), At(27))]),
            new(4, 1, [new(2, new(8, 0), new(8, 1), At(70), At(75))]),
            new(5, 4, [new(1, new(10, 0), new(10, 1), At(95), At(105))]),
        ],
    };

    public static DayRun Simulated(DayPlan plan = null, Scenario scenario = null, int days = 2)
    {
        (plan, scenario) = (plan ?? Plan, scenario ?? Scenario);
        return new DayRun(
            scenario, plan, Simulator.Run(scenario, plan, new SimulationOptions { Replications = days, Threads = 1 }));
    }

    /// <summary>That many minutes after 08:00.</summary>
    public static int At(int minutes) => (480 + minutes) * 60;

    private static int SlotOf(int minutes) => At(Math.Max(0, minutes) / 30 * 30);

    private static Station Station(string id, string name, double x, double y) => new(id, name, new Position(x, y, false));

    private static Link[] Road(int from, int to, int km, int minutes) => [new(from, to, km, minutes), new(to, from, km, minutes)];

    private static Booking Book(string id, int origin, int destination, int riders, int minute) =>
        new(id, origin, destination, riders, SlotOf(minute)) { TimeSeconds = At(minute) };

    private static Run Run(int? bus, int[] modules, params (int Station, int Arrives, int Leaves)[] stops) => new(
        SlotOf(stops[0].Leaves),
        bus,
        modules,
        [.. stops.Select(stop => new Stop(stop.Station, At(stop.Arrives), At(stop.Leaves)))]);
}
