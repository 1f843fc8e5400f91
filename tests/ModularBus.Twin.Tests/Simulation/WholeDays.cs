using ModularBus.Twin.Core;

namespace ModularBus.Twin.Tests.Simulation;

/// <summary>Whole-day plans written by hand, on the line of <see cref="Relay"/>. Times are minutes after 08:00.</summary>
internal static class WholeDays
{
    private const int Start = 8 * 3600;

    /// <summary>Three stations in a row, 3 km and six minutes apart, each a depot. Every cost counts in full.</summary>
    public static Scenario Line { get; } = Relay.Scenario with
    {
        Planning = new() { Horizon = Horizon.Day },
        Slots = [new Slot(Start, [])],
        Fleet =
            new() { Modules = 2, SeatsPerModule = 4, CostPerKm = [0.6, 0.85], CostPerModuleDay = 1, Depots = ["1", "2", "3"] },
        Costs = new() { RidingPerHour = 0, UnservedRider = 12, Weights = new() { Operator = 1, Riding = 1, Unserved = 1 } },
    };

    public static int At(double minute) => Start + (int)Math.Round(minute * 60);

    public static Booking Party(string id, int from, int to, int riders, double minute) =>
        new(id, from, to, riders, Start) { TimeSeconds = At(minute) };

    public static Run Run(int? bus, int[] modules, params (int Station, double Arrive, double Depart)[] stops) =>
        new(Start, bus, modules, [.. stops.Select(stop => new Stop(stop.Station, At(stop.Arrive), At(stop.Depart)))]);

    public static Ride Ride(int module, (int Run, int Stop, double Minute) board, (int Run, int Stop, double Minute) alight) =>
        new(module, new(board.Run, board.Stop), new(alight.Run, alight.Stop), At(board.Minute), At(alight.Minute));

    /// <summary>The scenario with these bookings, counted in its slots.</summary>
    public static Scenario Booked(Scenario scenario, IReadOnlyList<Booking> bookings) => scenario with
    {
        Bookings = bookings,
        Slots =
        [
            .. scenario.Slots.Select(slot => new Slot(
                slot.Seconds,
                [
                    .. from booking in bookings
                       where booking.SlotSeconds == slot.Seconds
                       group booking.Riders by (booking.Origin, booking.Destination) into pair
                       orderby pair.Key
                       select new RiderGroup(pair.Key.Origin, pair.Key.Destination, pair.Sum()),
                ])),
        ],
    };

    public static DayPlan Checked(Scenario scenario, Run[] runs, params Journey[] journeys)
    {
        var plan = new DayPlan([])
        {
            Horizon = Horizon.Day,
            Runs = runs,
            Journeys = journeys,
            Belief = new Belief(scenario.BelievedRiders, Draws.Exact, 1),
        };
        Assert.Empty(PlanCheck.Violations(scenario, plan));
        return plan;
    }

    /// <summary>Ten riders in parties of this size, who all change at the middle station for an incentive of 3.</summary>
    public static (Scenario Scenario, DayPlan Plan) Changing(int size)
    {
        var scenario = Booked(
            Line with { Fleet = Line.Fleet with { SeatsPerModule = 10, Depots = ["2"], MaxDutyMinutes = 15 } },
            [.. Enumerable.Range(0, 10 / size).Select(number => Party($"b{number}", 0, 2, size, 15))]);
        Run[] runs =
        [
            Run(null, [1], (1, 9, 9), (0, 15, 15)),
            Run(1, [1], (0, 15, 15), (1, 21, 21)),
            Run(2, [2], (1, 22, 22), (2, 28, 28)),
            Run(null, [2], (2, 28, 28), (1, 34, 34)),
        ];
        Ride[] rides = [Ride(1, (1, 0, 15), (1, 1, 21)) with { Incentive = 3 }, Ride(2, (2, 0, 22), (2, 1, 28))];
        Journey[] journeys = [.. scenario.Bookings.Select((_, booking) => new Journey(booking, size, rides))];
        return (scenario, Checked(scenario, runs, journeys));
    }
}
