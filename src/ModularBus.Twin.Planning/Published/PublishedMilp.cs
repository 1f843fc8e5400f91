using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>
/// The paper's MILP (1)-(45) for one slot. Variables have the paper's letters, and count stations and buses from 1.
/// </summary>
internal sealed class PublishedMilp
{
    private const int MostStations = 14;
    private const double MostVariables = 1e6;

    private readonly SlotProblem problem;
    private readonly Milp milp;
    private readonly PublishedBus[] buses;
    private readonly PublishedFlow[] flows;

    public PublishedMilp(SlotProblem problem, Milp milp)
    {
        (this.problem, this.milp) = (problem, milp);
        buses = [.. Enumerable.Range(0, problem.BusCount).Select(bus => new PublishedBus(problem, milp, bus))];
        flows = [.. Enumerable.Range(0, problem.Groups.Length).Select(group => new PublishedFlow(problem, milp, group, buses))];
        milp.AddCost(problem.CostOfNoService);
        KeepLoadWithinSeats();
        KeepModulesWithinFleet();
        StartWhereModulesCanReach();
        GovernTransfers();
    }

    /// <summary>The solver's routes, sizes and seats.</summary>
    public (Route?[] Routes, int[] Sizes, Seats[] Seats) Solution()
    {
        var chosen = Array.ConvertAll(buses, bus => bus.Solution());
        var routes = Array.ConvertAll(chosen, bus => bus.Route);
        return (routes, Array.ConvertAll(chosen, bus => bus.Size), [.. flows.SelectMany(flow => flow.Solution(routes))]);
    }

    /// <exception cref="InputException">The model does not cover this kind of offer, or would be too large.</exception>
    public static void RefuseWhatItCannotHold(SlotProblem problem)
    {
        const string Option = "--method published";
        if (problem.Offers == OfferKind.Advance)
        {
            throw new InputException(
                "The paper's model has no \"advance\" offers.", "Add --set transfers.offers=onboard or none, or use the default method.", Option);
        }

        var (stations, draws) =
            (problem.Roads.StationCount, problem.Offers == OfferKind.None ? 0 : problem.Belief.Draws.Count ?? 1);
        if (stations > MostStations)
        {
            throw new InputException(
                $"The paper's model has a constraint for each set of stations, so it takes at most {MostStations}; the network has {stations}.",
                "Use the default method.",
                Option);
        }

        var variables =
            (double)problem.BusCount * (problem.Groups.Length + 3) * (problem.Roads.All.Length + ((double)stations * draws));
        if (variables > MostVariables)
        {
            throw new InputException(
                FormattableString.Invariant(
                    $"The paper's model would have about {variables:N0} variables, and the limit is {MostVariables:N0}."),
                "Lower transfers.draws or fleet.buses, or use the default method.",
                Option);
        }
    }

    /// <summary>(9).</summary>
    private void KeepLoadWithinSeats()
    {
        foreach (var (bus, road) in buses.SelectMany(_ => problem.Roads.All, (bus, road) => (bus, road.Index)))
        {
            milp.AtMost(
                [.. flows.Select(flow => new Term(flow.OnRoad[bus.Index][road])), .. bus.Modules(-problem.SeatsPerModule)],
                0,
                equation: 9);
        }
    }

    /// <summary>(17).</summary>
    private void KeepModulesWithinFleet() =>
        milp.AtMost(buses.SelectMany(bus => bus.Modules(1)), problem.Supply.Count, equation: 17);

    /// <summary>
    /// Not in the paper, whose slots are independent. It is left out wherever every module can reach every station.
    /// </summary>
    private void StartWhereModulesCanReach()
    {
        if (problem.Supply.Unrestricted == problem.Supply.Count)
        {
            return;
        }

        var pools = problem.Supply.Pools;
        var given = Array.ConvertAll(
            buses,
            bus => pools.Select((pool, index) => milp.Integer(pool.Modules.Length, $"a_{index + 1}_{bus.Index + 1}")).ToArray());
        foreach (var (index, pool) in pools.Index())
        {
            milp.AtMost(given.Select(bus => new Term(bus[index])), pool.Modules.Length);
            foreach (var bus in buses)
            {
                var reached = bus.Starts.Where((_, station) => pool.Reaches(station));
                milp.AtMost([new(given[bus.Index][index]), .. Term.Sum(reached, -pool.Modules.Length)], 0);
            }
        }

        Array.ForEach(buses, bus => milp.Exactly([.. Term.Sum(given[bus.Index]), .. bus.Modules(-1)], 0));
    }

    /// <summary>(11)-(15) in their linear form. With no offers, and where nobody may change, (11) is held at 0.</summary>
    private void GovernTransfers()
    {
        foreach (var (bus, station) in buses.SelectMany(_ => Enumerable.Range(0, problem.Roads.StationCount), (bus, station) => (bus.Index, station)))
        {
            var passing = flows.Where(flow => flow.Origin != station && flow.Destination != station);
            if (problem.Offers == OfferKind.Onboard && problem.Roads.AllowsTransfers[station])
            {
                PublishedOffer.Add(problem, milp, bus, station, passing);
                continue;
            }

            foreach (var flow in passing)
            {
                milp.AtMost(
                    [.. Term.Sum(flow.Arriving(bus, station)), .. Term.Sum(flow.Leaving(bus, station), -1)], 0, equation: 11);
            }
        }
    }
}
