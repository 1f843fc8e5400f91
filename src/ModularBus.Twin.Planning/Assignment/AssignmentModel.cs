using Google.OrTools.LinearSolver;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>The riders on one pathway. With advance offers there is one such variable for each incentive level.</summary>
internal sealed record Allotment(Pathway Pathway, Variable Riders, int Most);

/// <summary>
/// The assignment MILP: riders, transfers, incentive levels and times on fixed routes. Its objective is a draft's cost.
/// </summary>
internal sealed class AssignmentModel
{
    private readonly SlotProblem problem;
    private readonly AssignmentTask task;
    private readonly Milp milp;
    private readonly int[][] room;
    private readonly List<Allotment> allotments = [];

    public AssignmentModel(SlotProblem problem, AssignmentTask task, Milp milp)
    {
        (this.problem, this.task, this.milp) = (problem, task, milp);
        room = FreeSeats();
        milp.AddCost((task.Kept?.RiderCost ?? problem.CostOfNoService) + problem.RunningCost(task.Routes, task.Sizes));

        var offered = task.Pathways.ToLookup(pathway => problem.Offers == OfferKind.Advance && pathway.Hops.Length > 1);
        foreach (var pathway in offered[false])
        {
            Allot(pathway, problem.UnservedCost - pathway.RideCost(task.Routes));
        }

        foreach (var leaving in offered[true].GroupBy(pathway => (pathway.Hops[0].Bus, pathway.Hops[0].Alight)))
        {
            OfferOneLevelInAdvance(leaving.Key, [.. leaving]);
        }

        KeepRidersWithinDemand();
        KeepLoadWithinSeats();
        if (problem.Offers == OfferKind.Onboard)
        {
            OnboardOffers.Add(problem, task, milp, allotments);
        }

        if (task.NeedsTiming)
        {
            InterchangeTimes.Add(problem, task, milp, allotments);
        }
    }

    /// <summary>The solver's seats, or null where they are not whole.</summary>
    public List<Seats>? Seating()
    {
        var riders = allotments.Select(allotment => (allotment.Pathway, Count: allotment.Riders.SolutionValue()))
            .Where(held => held.Count > 1e-5)
            .ToList();
        return riders.All(held => Math.Abs(held.Count - Math.Round(held.Count)) <= 1e-5)
            ? [.. riders.Select(held => new Seats(held.Pathway, (int)Math.Round(held.Count)))]
            : null;
    }

    private int[][] FreeSeats()
    {
        int[][] free = [.. task.Routes.Select((route, bus) => Enumerable.Repeat(task.Sizes[bus] * problem.SeatsPerModule, route?.LinkCount ?? 0).ToArray())];
        foreach (var (pathway, riders) in task.Kept?.Seats ?? [])
        {
            foreach (var (bus, link) in pathway.Links)
            {
                free[bus][link] -= riders;
            }
        }

        return free;
    }

    private Allotment? Allot(Pathway pathway, double saving)
    {
        var most = Math.Min(problem.Groups[pathway.Group].Riders, pathway.Links.Min(place => room[place.Bus][place.Link]));
        if (most == 0)
        {
            return null;
        }

        allotments.Add(new Allotment(pathway, milp.Integer(most), most));
        milp.AddCost(allotments[^1].Riders, -saving);
        return allotments[^1];
    }

    /// <summary>(14), among the levels that no other beats for both the shortest and the longest of these pathways.</summary>
    private void OfferOneLevelInAdvance((int Bus, int Stop) place, List<Pathway> leaving)
    {
        var willingness = problem.Willingness.At(place.Bus, task.Routes[place.Bus]!.Calls[place.Stop].Station);
        double Saving(int level, double rideCost) => problem.AdvanceSaving(willingness[level], level, rideCost);
        var rideCosts = leaving.ConvertAll(pathway => pathway.RideCost(task.Routes));
        var (shortest, longest) = (rideCosts.Min(), rideCosts.Max());
        var levels = new List<int>();
        foreach (var level in task.LevelsAt(problem, place).OrderByDescending(level => Saving(level, shortest)))
        {
            if (levels.Count == 0 || Saving(level, longest) > Saving(levels[^1], longest))
            {
                levels.Add(level);
            }
        }

        var chosen = levels.Count > 1 ? levels.ConvertAll(_ => milp.Binary()) : [];
        foreach (var (index, level) in levels.Index())
        {
            foreach (var (pathway, rideCost) in leaving.Zip(rideCosts))
            {
                if (Saving(level, rideCost) is > 0 and var saving && Allot(pathway, saving) is { } allotment && chosen.Count > 0)
                {
                    milp.AtMost([new(allotment.Riders), new(chosen[index], -allotment.Most)], 0);
                }
            }
        }

        if (chosen.Count > 0)
        {
            milp.AtMost(Term.Sum(chosen), 1);
        }
    }

    /// <summary>(5).</summary>
    private void KeepRidersWithinDemand()
    {
        foreach (var group in allotments.GroupBy(allotment => allotment.Pathway.Group, allotment => allotment.Riders).Where(group => group.Count() > 1))
        {
            milp.AtMost(Term.Sum(group), problem.Groups[group.Key].Riders);
        }
    }

    /// <summary>(9).</summary>
    private void KeepLoadWithinSeats()
    {
        var onLinks = allotments.SelectMany(allotment => allotment.Pathway.Links, (allotment, place) => (place, allotment))
            .GroupBy(use => use.place, use => use.allotment);
        foreach (var aboard in onLinks.Where(aboard => aboard.Sum(allotment => allotment.Most) > room[aboard.Key.Bus][aboard.Key.Link]))
        {
            milp.AtMost(aboard.Select(allotment => new Term(allotment.Riders)), room[aboard.Key.Bus][aboard.Key.Link]);
        }
    }
}
