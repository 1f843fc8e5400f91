namespace ModularBus.Twin.Planning;

/// <summary>
/// Does without modules that do not earn their cost. It drops the least used, and finds their riders other places, favouring
/// those who were left out most often. Annealing alone seldom gets there, since only a duty's last ride frees its module.
/// </summary>
/// <param name="heat">In mean costs of a ride.</param>
internal sealed class FleetShrinking(DayProblem problem, Rounds rounds, Pace pace, double heat)
{
    // The share of the whole search for which it tries to do without one more module, while no fewer riders are left out.
    private const double Patience = 0.25;

    private readonly int[] absences = new int[problem.Requests.Length];

    public Roster Shrink(Roster roster, double untilProgress)
    {
        // With every module in use, riders who have no place yet come first.
        if (roster.Unserved.Length > 0 && roster.Tours.Length == problem.Modules)
        {
            var (reached, _) = Refit(roster, _ => true, untilProgress, Patience / 4, found => found.Unserved.Length == 0);
            roster = roster.OrCheaper(reached);
        }

        var batch = 1 + (roster.Tours.Length / 25);
        while (problem.ModuleCost > 0 && batch > 0 && roster.Tours.Length > 0 && pace.Progress < untilProgress)
        {
            var (before, dropped) = (roster, Math.Min(batch, roster.Tours.Length));
            var (saving, refused) = (dropped * problem.ModuleCost, before.Unserved.ToHashSet());
            if (rounds.Without(before, before.Tours.OrderBy(tour => tour.Length).Take(dropped)) is not { } fewer)
            {
                break;
            }

            var (reached, pays) = Refit(
                fewer,
                request => !refused.Contains(request),
                untilProgress,
                batch == 1 ? Patience : Patience / 20,
                found => Penalty(found) - Penalty(before) < saving / 2 && found.Cost < before.Cost + (saving / 4));
            (roster, batch) = pays ? (reached, batch) : (before.OrCheaper(reached), batch / 2);
        }

        return roster;
    }

    private double Penalty(Roster roster) => roster.Unserved.Sum(request => problem.Requests[request].Penalty);

    /// <param name="patience">The progress after which it gives up, if no fewer riders are left out.</param>
    private (Roster Cheapest, bool IsEnough) Refit(
        Roster roster, Func<int, bool> wanted, double untilProgress, double patience, Func<Roster, bool> isEnough)
    {
        var (cheapest, modules, fewest, since) = (roster, roster.Tours.Length, int.MaxValue, pace.Progress);
        Array.Clear(absences);
        while (pace.Progress < Math.Min(untilProgress, since + patience))
        {
            roster = rounds.Next(roster, new Aim(heat * problem.RideCost, absences), modules, wanted);
            if (isEnough(roster))
            {
                return (roster, true);
            }

            cheapest = cheapest.OrCheaper(roster);
            (fewest, since) = roster.Unserved.Length < fewest ? (roster.Unserved.Length, pace.Progress) : (fewest, since);
        }

        return (cheapest, false);
    }
}
