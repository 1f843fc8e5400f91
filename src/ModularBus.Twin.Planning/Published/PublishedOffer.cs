using Google.OrTools.LinearSolver;

namespace ModularBus.Twin.Planning;

/// <summary>The incentive and the transfers of one bus at one station, in the paper's MILP.</summary>
internal sealed class PublishedOffer
{
    private readonly SlotProblem problem;
    private readonly Milp milp;
    private readonly int bus;
    private readonly int station;
    private readonly string name;
    private readonly Variable[] levels;

    private PublishedOffer(SlotProblem problem, Milp milp, int bus, int station)
    {
        (this.problem, this.milp, this.bus, this.station, name) = (problem, milp, bus, station, $"{station + 1}_{bus + 1}");
        levels = [.. problem.Willingness.Levels.Select((_, level) => milp.Binary($"p_{name}_{level + 1}"))];
    }

    public static void Add(SlotProblem problem, Milp milp, int bus, int station, IEnumerable<PublishedFlow> passing)
    {
        var offer = new PublishedOffer(problem, milp, bus, station);
        var acceptance = offer.Acceptance();
        var transfers = new List<Variable>();
        foreach (var flow in passing)
        {
            transfers.Add(offer.CountTransfers(flow));
            offer.KeepTransfersWithinVolunteers(flow, transfers[^1], acceptance);
            offer.PayEachTransfer(flow, transfers[^1]);
        }

        offer.ChooseOneLevel(transfers);
    }

    /// <summary>(14) and (15).</summary>
    private void ChooseOneLevel(List<Variable> transfers)
    {
        milp.Exactly(Term.Sum(levels), 1, equation: 14);
        milp.AtMost([.. Term.Sum(levels.Skip(1)), .. Term.Sum(transfers, -1)], 0, equation: 15);
    }

    /// <summary>(22)-(25).</summary>
    private Variable CountTransfers(PublishedFlow flow)
    {
        var (transfers, any) =
            (milp.Continuous(0, double.PositiveInfinity, $"r_{flow.Name}_{name}"), milp.Binary($"b_{flow.Name}_{name}"));
        Term[] excess = [new(transfers), .. Term.Sum(flow.Arriving(bus, station), -1), .. Term.Sum(flow.Leaving(bus, station))];
        milp.AtLeast(excess, 0, equation: 23);
        milp.AtMost([.. excess, new(any, flow.Riders)], flow.Riders, equation: 24);
        milp.AtMost([new(transfers), new(any, -flow.Riders)], 0, equation: 25);
        return transfers;
    }

    /// <summary>
    /// D times (31), in whole numbers. Exact willingness has no draws, so each level's binary is weighted by (13) instead.
    /// </summary>
    private Term[] Acceptance() => problem.Belief.Draws.Count is { } draws
        ? [.. Enumerable.Range(0, draws).Select(draw => new Term(ChooseHigherUtility(draw)))]
        : [.. levels.Zip(problem.Willingness.At(bus, station), (level, willingness) => new Term(level, willingness))];

    /// <summary>(27), (29) and (30).</summary>
    /// <returns>Whether the rider of this draw transfers.</returns>
    private Variable ChooseHigherUtility(int draw)
    {
        var key = problem.Belief.Sample(problem.Slot.Seconds, bus + 1, problem.Scenario.Network.Stations[station]).With(draw);
        var utilities =
            Array.ConvertAll(problem.Willingness.Levels, incentive => problem.Belief.Model.Utilities(incentive, key, key));
        var big = Milp.WithMargin(utilities.Max(utility => Math.Abs(utility.Transfer - utility.Stay)));
        var highest = milp.Continuous(double.NegativeInfinity, double.PositiveInfinity, $"AU_{name}_{draw + 1}");
        Variable[] chosen = [milp.Binary($"w_{name}_{draw + 1}_1"), milp.Binary($"w_{name}_{draw + 1}_2")];
        milp.Exactly(Term.Sum(chosen), 1, equation: 27);
        foreach (var (choice, isChosen) in chosen.Index())
        {
            Term[] lead = [new(highest), .. levels.Zip(utilities, (level, utility) => new Term(level, choice == 0 ? -utility.Transfer : -utility.Stay))];
            milp.AtLeast(lead, 0, equation: 29);
            milp.AtMost([.. lead, new(isChosen, big)], big, equation: 30);
        }

        return chosen[0];
    }

    /// <summary>(33)-(36).</summary>
    private void KeepTransfersWithinVolunteers(PublishedFlow flow, Variable transfers, Term[] acceptance)
    {
        var spare = new List<Term> { new(transfers, -(problem.Belief.Draws.Count ?? 1)) };
        foreach (var (draw, (accepts, weight)) in acceptance.Index())
        {
            var willing = milp.Continuous(0, double.PositiveInfinity, $"T_{flow.Name}_{name}_{draw + 1}");
            milp.EqualOnlyIf(accepts, willing, [.. Term.Sum(flow.Arriving(bus, station))], flow.Riders, firstEquation: 34);
            spare.Add(new Term(willing, weight));
        }

        milp.AtLeast(spare, 0, equation: 33);
    }

    /// <summary>(41)-(44).</summary>
    private void PayEachTransfer(PublishedFlow flow, Variable transfers)
    {
        foreach (var (level, cost) in problem.IncentiveCosts.Index())
        {
            var paid = milp.Continuous(0, double.PositiveInfinity, $"R_{flow.Name}_{name}_{level + 1}");
            milp.EqualOnlyIf(levels[level], paid, [new(transfers, cost)], cost * flow.Riders, firstEquation: 42);
            milp.AddCost(paid, 1);
        }
    }
}
