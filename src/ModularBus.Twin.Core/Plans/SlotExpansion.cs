namespace ModularBus.Twin.Core;

/// <summary>Slot plans as runs and journeys. Each group of riders stands as a booking, though its riders answer one by one.</summary>
internal sealed class SlotExpansion
{
    /// <summary>The buses come first, slot by slot in the plan's order, and then the empty runs.</summary>
    public SlotExpansion(Scenario scenario, DayPlan plan)
    {
        foreach (var slot in plan.Slots)
        {
            Add(scenario, slot);
        }

        Runs.AddRange(EmptyRun.In(scenario, plan).Select(run => new Run(
            run.SlotSeconds,
            null,
            [run.Module],
            [new(run.From, run.DepartSeconds, run.DepartSeconds), new(run.To, run.ArriveSeconds, run.ArriveSeconds)])));
    }

    public List<Booking> Bookings { get; } = [];

    public List<Run> Runs { get; } = [];

    /// <summary>One for each itinerary, in the plan's order.</summary>
    public List<Journey> Journeys { get; } = [];

    private void Add(Scenario scenario, SlotPlan slot)
    {
        var (label, stations) = (scenario.Day.Label(slot.SlotSeconds), scenario.Network.Stations);
        var bookingOf = new Dictionary<(int, int), int>();
        foreach (var (origin, destination, riders) in scenario.FindSlot(slot.SlotSeconds)!.Groups)
        {
            bookingOf[(origin, destination)] = Bookings.Count;
            var id = $"{label} {stations[origin].Id} > {stations[destination].Id}";
            Bookings.Add(new Booking(id, origin, destination, riders, slot.SlotSeconds) { TimeSeconds = slot.SlotSeconds });
        }

        var buses = slot.Buses.Index().ToDictionary(bus => bus.Item.Number, bus => (Run: Runs.Count + bus.Index, Bus: bus.Item));
        Runs.AddRange(slot.Buses.Select(bus => new Run(slot.SlotSeconds, bus.Number, bus.ModuleIds, bus.Stops)));
        Journeys.AddRange(slot.Itineraries.Select(itinerary => new Journey(
            bookingOf[(itinerary.Origin, itinerary.Destination)],
            itinerary.Riders,
            [.. itinerary.Legs.Select((leg, index) => RideOf(leg, changes: index < itinerary.Legs.Count - 1))])));

        Ride RideOf(Leg leg, bool changes)
        {
            var (run, bus) = buses[leg.Bus];
            return bus.RideAlong(leg, run) with { Incentive = changes ? slot.OfferAfter(leg).Incentive : 0 };
        }
    }
}
