namespace ModularBus.Twin.Planning;

/// <summary>Takes off the links that buses would run empty at the ends of their routes.</summary>
internal static class Trimming
{
    /// <summary>
    /// An empty start stays where the bus needs it to be on time for a connection, or to be within its modules' reach.
    /// </summary>
    public static Draft Of(SlotProblem problem, Draft draft, Budget budget, double untilShare)
    {
        for (var bus = 0; bus < draft.Routes.Length && !budget.IsPast(untilShare); bus++)
        {
            if (draft.Seats.SelectMany(held => held.Pathway.Hops).Where(hop => hop.Bus == bus).ToList() is [_, ..] hops)
            {
                var (first, last) = (hops.Min(hop => hop.Board), hops.Max(hop => hop.Alight));
                draft = draft.OrBetter(Cut(problem, draft, bus, first, last) ?? Cut(problem, draft, bus, 0, last));
            }
        }

        return draft;
    }

    private static Draft? Cut(SlotProblem problem, Draft draft, int bus, int first, int last)
    {
        if (last - first == draft.Routes[bus]!.LinkCount)
        {
            return null;
        }

        Route?[] routes = [.. draft.Routes];
        routes[bus] = problem.Roads.RouteThrough([.. draft.Routes[bus]!.Calls[first..(last + 1)].Select(call => call.Station)]);
        Hop Moved(Hop hop) => hop.Bus == bus ? new Hop(bus, hop.Board - first, hop.Alight - first) : hop;
        var seats = draft.Seats.Select(
            held => held with { Pathway = held.Pathway with { Hops = Array.ConvertAll(held.Pathway.Hops, Moved) } });
        var cut = new Draft(problem, routes, draft.Sizes, seats);
        return cut.CanRun(problem) ? cut : null;
    }
}
