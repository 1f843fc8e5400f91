using Google.OrTools.LinearSolver;

namespace ModularBus.Twin.Planning;

/// <summary>The riders of one group on each bus and link, in the paper's MILP.</summary>
internal sealed class PublishedFlow
{
    private readonly SlotProblem problem;
    private readonly int group;

    public PublishedFlow(SlotProblem problem, Milp milp, int group, PublishedBus[] buses)
    {
        (this.problem, this.group) = (problem, group);
        (Origin, Destination, Riders) = problem.Groups[group];
        Name = $"{Origin + 1}_{Destination + 1}";

        // The printed model counts flow that returns to its origin, or leaves its destination, as served again.
        OnRoad = Array.ConvertAll(buses, bus => Array.ConvertAll(problem.Roads.All, road => milp.Integer(
            road.To == Origin || road.From == Destination ? 0 : Riders, $"z_{Name}_{road.From + 1}_{road.To + 1}_{bus.Index + 1}")));

        ConserveRiders(milp, buses);
        RideOnlyWhereTheBusRuns(milp, buses);
        CountRidingAndService(milp, buses);
    }

    public int Origin { get; }

    public int Destination { get; }

    public int Riders { get; }

    public string Name { get; }

    /// <summary>By bus and road.</summary>
    public Variable[][] OnRoad { get; }

    public IEnumerable<Variable> Arriving(int bus, int station) =>
        problem.Roads.To[station].Select(road => OnRoad[bus][road.Index]);

    public IEnumerable<Variable> Leaving(int bus, int station) =>
        problem.Roads.From[station].Select(road => OnRoad[bus][road.Index]);

    /// <summary>The solver's flow as single riders' pathways. Only as many leave a bus at a station as (11) counts.</summary>
    public IEnumerable<Seats> Solution(Route?[] routes)
    {
        var left = routes.Select((route, bus) => (route?.Calls ?? [])
            .Select(call => (int)Math.Round(Leaving(bus, call.Station).Sum(riders => riders.SolutionValue())))
            .ToArray()).ToArray();

        (int Bus, int Stop)? Boarding(int station) => routes
            .SelectMany((route, bus) => Enumerable.Range(0, left[bus].Length).Select(stop => (Bus: bus, Stop: stop)))
            .Where(place => routes[place.Bus]!.Calls[place.Stop].Station == station
                && left[place.Bus][place.Stop] > (place.Stop == 0 ? 0 : left[place.Bus][place.Stop - 1]))
            .Cast<(int, int)?>()
            .FirstOrDefault();

        while (Boarding(Origin) is { } place)
        {
            var hops = new List<Hop>();
            for ((int Bus, int Stop)? next = place; next is var (bus, board); next = Boarding(routes[bus]!.Calls[hops[^1].Alight].Station))
            {
                var alight = board + 1;
                while (left[bus][alight] >= left[bus][alight - 1])
                {
                    alight++;
                }

                for (var link = board; link < alight; link++)
                {
                    left[bus][link]--;
                }

                hops.Add(new Hop(bus, board, alight));
            }

            yield return new Seats(new Pathway(group, [.. hops]), 1);
        }
    }

    /// <summary>(5)-(7).</summary>
    private void ConserveRiders(Milp milp, PublishedBus[] buses)
    {
        IEnumerable<Term> Balance(int into, int outOf) =>
            buses.SelectMany(bus => Term.Sum(Arriving(bus.Index, into)).Concat(Term.Sum(Leaving(bus.Index, outOf), -1)));

        milp.AtMost(buses.SelectMany(bus => Term.Sum(Leaving(bus.Index, Origin))), Riders, equation: 5);
        foreach (var station in Enumerable.Range(0, problem.Roads.StationCount).Except([Origin, Destination]))
        {
            milp.Exactly(Balance(station, station), 0, equation: 6);
        }

        milp.Exactly(Balance(Destination, Origin), 0, equation: 7);
    }

    /// <summary>(8).</summary>
    private void RideOnlyWhereTheBusRuns(Milp milp, PublishedBus[] buses)
    {
        foreach (var (riders, runs) in buses.SelectMany(bus => OnRoad[bus.Index].Zip(bus.Runs)))
        {
            milp.AtMost([new(riders), new(runs, -Riders)], 0, equation: 8);
        }
    }

    /// <summary>(20) and (21).</summary>
    private void CountRidingAndService(Milp milp, PublishedBus[] buses)
    {
        foreach (var (riders, road) in buses.SelectMany(bus => OnRoad[bus.Index].Zip(problem.Roads.All)))
        {
            milp.AddCost(
                riders, (road.Minutes * problem.Roads.RideCostPerMinute) - (road.From == Origin ? problem.UnservedCost : 0));
        }
    }
}
