namespace ModularBus.Twin.Planning;

/// <summary>A state of the search, copied cheaply so that the best can be kept.</summary>
internal sealed class Snapshot
{
    private readonly Duty?[] duties;
    private readonly List<(int Group, int Riders, Hop First, Hop? Second)> rides = [];

    public Snapshot(SearchState state)
    {
        Cost = state.Cost;
        duties = Array.ConvertAll(state.Buses, bus => bus.Duty);
        foreach (var party in state.PartiesOf.SelectMany(parties => parties))
        {
            if (party.Staying > 0)
            {
                rides.Add((party.Group, party.Staying, party.Through, null));
            }

            if (party.Changing > 0)
            {
                rides.Add((party.Group, party.Changing, party.Feeder, party.Onward));
            }
        }
    }

    public double Cost { get; }

    public Draft ToDraft(SlotProblem problem)
    {
        var routes = Array.ConvertAll(duties, duty => duty?.Route);
        var sizes = Array.ConvertAll(duties, duty => duty?.Modules ?? 0);
        var seats = rides
            .Select(ride => new Seats(new Journey(ride.Group, ride.Second is { } second ? [ride.First, second] : [ride.First]), ride.Riders))
            .ToList();
        var draft = new Draft(problem, routes, sizes, seats);

        // Parties that each find their volunteers with the confidence asked for may fail to do so as one group.
        return double.IsFinite(draft.Cost)
            ? draft
            : new Draft(problem, routes, sizes, seats.Where(held => held.Journey.Hops.Length == 1));
    }
}
