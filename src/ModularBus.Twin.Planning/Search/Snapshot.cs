using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>A state of the search, copied cheaply so that the best can be kept, and other chains can go on from it.</summary>
internal sealed class Snapshot
{
    private readonly Working?[] workings;
    private readonly List<Party> parties = [];

    public Snapshot(SearchState state)
    {
        Cost = state.Cost;
        workings = Array.ConvertAll(state.Buses, bus => bus.Working);
        foreach (var ofGroup in state.PartiesOf)
        {
            ofGroup.ForEach(party => parties.Add(party.Copy()));
        }
    }

    private Snapshot(Working?[] workings, IEnumerable<Party> parties) => (this.workings, this.parties) = (workings, [.. parties]);

    /// <summary>With the price of changing an earlier plan.</summary>
    public double Cost { get; }

    /// <summary>A draft that can run. Its riders who change on board are left for the search to find again.</summary>
    public static Snapshot Of(SlotProblem problem, Draft draft)
    {
        var delays = draft.Schedule(problem).Delays;
        var workings = draft.Routes.Select((route, bus) =>
            route is null ? null : new Working(route, draft.Sizes[bus], problem.Timing.Synchronize ? delays[bus] : null));
        var parties = draft.Seats.Select(held => held.Pathway.Hops switch
        {
            [var only] => new Party(held.Pathway.Group, only.Bus, held.Riders),
            [var feeder, var onward] when problem.Offers == OfferKind.Advance => new Party(
                held.Pathway.Group, feeder.Bus, 0, held.Riders, draft.Routes[feeder.Bus]!.Calls[feeder.Alight].Station, onward.Bus),
            _ => null,
        });
        var state = new Snapshot([.. workings], parties.OfType<Party>()).Restore(problem);
        return new Snapshot(state);
    }

    public SearchState Restore(SlotProblem problem)
    {
        var state = new SearchState(problem);
        foreach (var (bus, working) in workings.Index())
        {
            state.Assign(bus, working);
        }

        foreach (var party in parties.Select(party => party.Copy()).Where(state.Pricing.Follow))
        {
            state.Seat(party);
        }

        state.Keep();
        return state;
    }

    public Draft ToDraft(SlotProblem problem)
    {
        var seats = parties
            .SelectMany(party => new Seats[]
            {
                new(new Pathway(party.Group, [party.Through]), party.Staying),
                new(new Pathway(party.Group, [party.Feeder, party.Onward]), party.Changing),
            })
            .Where(held => held.Riders > 0);
        var draft = new Draft(
            problem,
            Array.ConvertAll(workings, working => working?.Route),
            Array.ConvertAll(workings, working => working?.Modules ?? 0),
            seats);

        // Parties that each find their volunteers with the confidence asked for may fail to do so as one group.
        return double.IsFinite(draft.Cost) ? draft : draft.WithoutTransfers(problem);
    }
}
