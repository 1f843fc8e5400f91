using Google.OrTools.LinearSolver;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>The riders on one journey. With advance offers there is one such variable for each incentive level.</summary>
internal sealed record Booking(Journey Journey, Variable Riders, int Most);

/// <summary>
/// The assignment MILP: riders, transfers, incentive levels and times on fixed routes. Its objective is a draft's cost.
/// </summary>
internal sealed class AssignmentModel
{
    private readonly SlotProblem problem;
    private readonly AssignmentTask task;
    private readonly Milp milp;
    private readonly int[][] room;
    private readonly List<Booking> bookings = [];

    public AssignmentModel(SlotProblem problem, AssignmentTask task, Milp milp)
    {
        (this.problem, this.task, this.milp) = (problem, task, milp);
        room = FreeSeats();
        milp.AddCost((task.Kept?.RiderCost ?? problem.CostOfNoService) + problem.RunningCost(task.Routes, task.Sizes));

        var offered = task.Journeys.ToLookup(journey => problem.Offers == OfferKind.Advance && journey.Hops.Length > 1);
        foreach (var journey in offered[false])
        {
            Book(journey, problem.UnservedCost - journey.RideCost(task.Routes));
        }

        foreach (var leaving in offered[true].GroupBy(journey => (journey.Hops[0].Bus, journey.Hops[0].Alight)))
        {
            OfferOneLevelInAdvance(leaving.Key, [.. leaving]);
        }

        KeepRidersWithinDemand();
        KeepLoadWithinSeats();
        if (problem.Offers == OfferKind.Onboard)
        {
            OnboardOffers.Add(problem, task, milp, bookings);
        }

        if (task.NeedsTiming)
        {
            ConnectionTimes.Add(problem, task, milp, bookings);
        }
    }

    /// <summary>The solver's seats, or null where they are not whole.</summary>
    public List<Seats>? Seating()
    {
        var riders = bookings.Select(booking => (booking.Journey, Count: booking.Riders.SolutionValue()))
            .Where(held => held.Count > 1e-5)
            .ToList();
        return riders.All(held => Math.Abs(held.Count - Math.Round(held.Count)) <= 1e-5)
            ? [.. riders.Select(held => new Seats(held.Journey, (int)Math.Round(held.Count)))]
            : null;
    }

    private int[][] FreeSeats()
    {
        int[][] free = [.. task.Routes.Select((route, bus) => Enumerable.Repeat(task.Sizes[bus] * problem.SeatsPerModule, route?.LinkCount ?? 0).ToArray())];
        foreach (var (journey, riders) in task.Kept?.Seats ?? [])
        {
            foreach (var (bus, link) in journey.Links)
            {
                free[bus][link] -= riders;
            }
        }

        return free;
    }

    private Booking? Book(Journey journey, double saving)
    {
        var most = Math.Min(problem.Groups[journey.Group].Riders, journey.Links.Min(place => room[place.Bus][place.Link]));
        if (most == 0)
        {
            return null;
        }

        bookings.Add(new Booking(journey, milp.Integer(most), most));
        milp.AddCost(bookings[^1].Riders, -saving);
        return bookings[^1];
    }

    /// <summary>(14), among the levels that no other beats for both the shortest and the longest of these journeys.</summary>
    private void OfferOneLevelInAdvance((int Bus, int Stop) place, List<Journey> leaving)
    {
        var willingness = problem.Willingness.At(place.Bus, task.Routes[place.Bus]!.Calls[place.Stop].Station);
        double Saving(int level, double rideCost) => problem.AdvanceSaving(willingness[level], level, rideCost);
        var rideCosts = leaving.ConvertAll(journey => journey.RideCost(task.Routes));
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
            foreach (var (journey, rideCost) in leaving.Zip(rideCosts))
            {
                if (Saving(level, rideCost) is > 0 and var saving && Book(journey, saving) is { } booking && chosen.Count > 0)
                {
                    milp.AtMost([new(booking.Riders), new(chosen[index], -booking.Most)], 0);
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
        foreach (var group in bookings.GroupBy(booking => booking.Journey.Group, booking => booking.Riders).Where(group => group.Count() > 1))
        {
            milp.AtMost(Term.Sum(group), problem.Groups[group.Key].Riders);
        }
    }

    /// <summary>(9).</summary>
    private void KeepLoadWithinSeats()
    {
        var onLinks = bookings.SelectMany(booking => booking.Journey.Links, (booking, place) => (place, booking))
            .GroupBy(use => use.place, use => use.booking);
        foreach (var aboard in onLinks.Where(aboard => aboard.Sum(booking => booking.Most) > room[aboard.Key.Bus][aboard.Key.Link]))
        {
            milp.AtMost(aboard.Select(booking => new Term(booking.Riders)), room[aboard.Key.Bus][aboard.Key.Link]);
        }
    }
}
