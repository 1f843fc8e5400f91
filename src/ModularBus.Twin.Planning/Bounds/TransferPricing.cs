using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>
/// One rider who changes bus, as a column of the route relaxation: any path will do, on any buses' spare seats.
/// </summary>
/// <param name="Gain">The saving less the prices of the seats.</param>
internal sealed record TransferPath(int Group, int[] Roads, double Saving, double Gain);

/// <summary>Finds, for each group, the most that a rider can gain by changing bus at given seat prices.</summary>
internal sealed class TransferPricing(SlotProblem problem)
{
    /// <summary>
    /// The share who travel, and what each of them saves before riding. On board, all travel at the lowest level.
    /// </summary>
    private readonly (double Share, double Saving)[] offers = problem.Offers switch
    {
        _ when problem.MostBuses < 2 || !problem.Roads.AllowsTransfers.Contains(true) => [],
        OfferKind.None => [],
        OfferKind.Onboard => [(1, problem.UnservedCost - problem.IncentiveCosts[0])],
        _ =>
            [.. problem.Willingness.Ceiling().Zip(problem.IncentiveCosts, (share, cost) => (share, problem.UnservedCost - cost))],
    };

    public bool HasTransfers => offers.Length > 0;

    /// <summary>In the units of pricing routes.</summary>
    public long Work { get; private set; }

    /// <summary>By group; null where nothing is gained.</summary>
    public TransferPath?[] Best(double[] seatPrices, Func<bool> timeIsUp)
    {
        var (best, roads) = (new TransferPath?[problem.Groups.Length], problem.Roads);
        foreach (var (origin, groups) in problem.GroupsFrom.Index().Where(from => from.Item.Length > 0 && !timeIsUp()))
        {
            foreach (var (share, saving) in offers)
            {
                double RideCost(int road) => share * roads.All[road].Minutes * roads.RideCostPerMinute;
                double Fare(int road) => RideCost(road) + seatPrices[road];
                var cheapest =
                    new FastestPaths(problem.Scenario.Network, origin, link => Fare(roads.Between(link.From, link.To)));
                Work += (8 * roads.All.Length) + (100 * groups.Length);
                foreach (var group in groups)
                {
                    var path = cheapest.LinksTo(problem.Groups[group].Destination)
                        .Select(link => roads.Between(link.From, link.To))
                        .ToList();
                    if ((share * saving) - path.Sum(Fare) is var gain && gain > (best[group]?.Gain ?? 0))
                    {
                        best[group] = new TransferPath(group, [.. path], (share * saving) - path.Sum(RideCost), gain);
                    }
                }
            }
        }

        return best;
    }
}
