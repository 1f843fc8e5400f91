namespace ModularBus.Twin.Planning;

/// <summary>A state of the search, copied cheaply so that the best can be kept.</summary>
internal sealed class Snapshot
{
    private readonly Working?[] workings;
    private readonly List<(int Group, int Riders, Hop First, Hop? Second)> rides = [];

    public Snapshot(SearchState state)
    {
        Cost = state.Cost;
        workings = Array.ConvertAll(state.Buses, bus => bus.Working);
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
        var routes = Array.ConvertAll(workings, working => working?.Route);
        var sizes = Array.ConvertAll(workings, working => working?.Modules ?? 0);
        var seats = rides
            .Select(ride => new Seats(new Pathway(ride.Group, ride.Second is { } second ? [ride.First, second] : [ride.First]), ride.Riders))
            .ToList();
        var draft = new Draft(problem, routes, sizes, seats);

        // Parties that each find their volunteers with the confidence asked for may fail to do so as one group.
        return double.IsFinite(draft.Cost)
            ? draft
            : new Draft(problem, routes, sizes, seats.Where(held => held.Pathway.Hops.Length == 1));
    }
}
