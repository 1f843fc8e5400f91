using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Proposes a route length, a fleet and costs under which most of a scenario's riders can be served.</summary>
internal static class FleetProposal
{
    /// <summary>Ends the description of an imported scenario, which its reports show.</summary>
    public const string Caveat = " The fleet and the costs were proposed by the import.";

    private static readonly int[] ModuleSeats = [10, 20, 40, 80];

    public static void Add(ScenarioDraft draft, Scenario bare, Notes notes)
    {
        var scenario = draft.Bind(bare);
        var rides = Rides(scenario);
        double Usual(Func<FastestRide, double> measure, double share) =>
            Measures.Quantile(rides.Select(ride => (measure(ride), (double)ride.Riders)), share) ?? 0;

        draft.Propose(
            "fleet.maxRouteMinutes",
            Math.Clamp(5 * Math.Ceiling(1.25 * Usual(ride => ride.Minutes, 0.98) / 5), 20, 1440),
            "A quarter more than the ride that 98% of riders stay within.");
        ProposeFleet(draft, draft.Bind(bare), notes);

        var (fleet, costs, weights) = (draft.Bind(bare).Fleet, scenario.Costs, scenario.Costs.Weights);
        var alone = Usual(ride => costs.Weigh(ride.Km * fleet.CostPerKm[0], 0, ride.Minutes, 0).Total, 0.98);
        draft.Propose("costs.ridingPerHour", costs.RidingPerHour, "The paper's value of one rider's hour on board.");
        draft.Propose(
            "costs.unservedRider",
            weights.Unserved == 0
                ? costs.UnservedRider
                : Math.Min(1e6, Math.Max(costs.UnservedRider, Math.Ceiling(1.25 * alone / weights.Unserved))),
            "High enough that 98% of riders are worth a module of their own. With less, the planner turns more of them away.");
        draft.Propose(
            "transfers.offers",
            scenario.Transfers.Offers,
            "Or \"onboard\", or \"none\". Willingness is the paper's until you calibrate it.");
        draft.Propose("transfers.incentives", scenario.Transfers.Incentives);
        notes.Add("The fleet, the longest route and the costs are proposals from the demand, and not your own figures. "
            + "Set them under fleet and costs.");
    }

    /// <summary>Proposes the smallest module that will do, with its costs, and gives the seats that then apply.</summary>
    public static int ProposeSeats(ScenarioDraft draft, Scenario scenario, Func<int, bool> willDo)
    {
        draft.Propose("fleet.seatsPerModule", ModuleSeats.FirstOrDefault(willDo, ModuleSeats[^1]));
        var seats = draft.Bind(scenario).Fleet.SeatsPerModule;
        draft.Propose(
            "fleet.costPerKm",
            scenario.Fleet.CostPerKm.Select(cost => Math.Round(cost * Math.Sqrt(seats / 10.0), 2)).ToList(),
            "For a bus of one, two and three modules. These are the paper's"
                + (seats == 10 ? "." : ", raised by the square root of the seats."));
        return seats;
    }

    private static void ProposeFleet(ScenarioDraft draft, Scenario scenario, Notes notes)
    {
        var busiest = scenario.Slots.OrderByDescending(slot => slot.Riders).Take(3).ToList();
        FleetNeed Need(int seats) => busiest.Select(slot => FleetNeed.Of(scenario, slot, seats)).MaxBy(need => need.Buses);

        // Small modules suit the service, unless crowds would need far more buses with them.
        var fewest = Need(ModuleSeats[^1]).Buses;
        var seats = ProposeSeats(draft, scenario, seats => Need(seats).Buses <= Math.Max(12, 1.3 * fewest));
        var need = Need(seats);
        draft.Propose(
            "fleet.buses", Math.Clamp(need.Buses, 2, 500), "The most in one slot: enough to cover the rides of the busiest.");
        if (scenario.Slots.Count > 1 && !draft.Has("fleet.carryOver") && !CanReturn(scenario))
        {
            draft.Put(
                "fleet.carryOver",
                false,
                "The links do not lead back from everywhere, so each slot has all modules wherever it needs them.");
            notes.Add("The links do not lead from every station with riders to every other, "
                + "so modules are not followed from slot to slot.");
        }

        var fleet = draft.Bind(scenario).Fleet;
        var slotsAway = fleet.CarryOver ? SlotsAway(scenario) : 1;
        draft.Propose(
            "fleet.modules",
            (int)Math.Clamp(Math.Ceiling(fleet.Buses * need.ModulesPerBus * slotsAway), 2, 5_000),
            slotsAway > 1
                ? "One fleet serves the day, so this covers those still on earlier routes, or on their way to the next."
                : null);
    }

    // How many busiest slots' worth of riders fall within the time that a module takes to run a route and reach another.
    private static double SlotsAway(Scenario scenario)
    {
        var seconds = 60 * ((1.25 * scenario.Fleet.MaxRouteMinutes) + scenario.Transfers.MaxStartDelayMinutes);
        var riders = scenario.Slots.Select(slot => (slot.Seconds, slot.Riders)).ToList();
        return riders.Max(
            first => riders.Where(slot => slot.Seconds >= first.Seconds && slot.Seconds < first.Seconds + seconds)
                .Sum(slot => slot.Riders))
            / (double)riders.Max(slot => slot.Riders);
    }

    private static bool CanReturn(Scenario scenario)
    {
        var network = scenario.Network;
        var used = scenario.Slots.SelectMany(slot => slot.Groups)
            .Where(group => network.FastestFrom(group.Origin).MinutesTo(group.Destination) is not null)
            .SelectMany(group => new[] { group.Origin, group.Destination })
            .Distinct().ToList();
        var reversed = new Network(
            network.Stations, [.. network.Links.Select(link => link with { From = link.To, To = link.From })]);
        return used.TrueForAll(station =>
            network.FastestFrom(used[0]).MinutesTo(station) is not null && reversed.FastestFrom(used[0])
                .MinutesTo(station) is not null);
    }

    private static List<FastestRide> Rides(Scenario scenario) =>
    [
        .. scenario.Slots.SelectMany(slot => slot.Groups)
            .AggregateBy(group => (group.Origin, group.Destination), 0, (riders, group) => riders + group.Riders)
            .Select(pair => FastestRide.Of(scenario, new RiderGroup(pair.Key.Origin, pair.Key.Destination, pair.Value)))
            .OfType<FastestRide>(),
    ];
}
