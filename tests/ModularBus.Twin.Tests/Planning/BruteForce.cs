using ModularBus.Twin.Core;

namespace ModularBus.Twin.Tests;

/// <summary>
/// The optimum of a slot with two buses, straight from the model: every pair of routes, every journey for each rider, every
/// incentive level and every timetable in whole minutes. It shares no code with the planner.
/// </summary>
internal sealed class BruteForce
{
    private readonly Scenario scenario;
    private readonly Slot slot;
    private readonly Belief belief;
    private readonly FleetState fleet;
    private readonly RiderGroup[] riders;
    private Link[][] routes;
    private double best = double.PositiveInfinity;

    private BruteForce(Scenario scenario, long seed, FleetState fleet)
    {
        (this.scenario, slot, this.fleet) = (scenario, scenario.Slots.Single(), fleet);
        belief = new Belief(scenario.BelievedRiders, scenario.Transfers.Draws, seed);
        riders = [.. slot.Groups.SelectMany(group => Enumerable.Repeat(group, group.Riders))];
    }

    public static double Optimum(Scenario scenario, long seed, FleetState fleet = null)
    {
        var search = new BruteForce(scenario, seed, fleet ?? FleetState.StartOfDay);
        Link[][] all = [[], .. scenario.Network.Links.SelectMany(link => search.RoutesFrom([link]))];
        foreach (var pair in all.SelectMany(_ => all, (first, second) => new[] { first, second }))
        {
            search.routes = pair;
            search.Seat([], [.. search.riders.Select(rider => search.Journeys(rider, []).Append([]).ToArray())], 0);
        }

        return search.best;
    }

    private IEnumerable<Link[]> RoutesFrom(Link[] route) => route.Sum(link => link.Minutes) > scenario.Fleet.MaxRouteMinutes
        ? []
        : scenario.Network.Links
            .Where(next => next.From == route[^1].To && route.All(link => link.From != next.To))
            .SelectMany(next => RoutesFrom([.. route, next]))
            .Append(route);

    private Link LinkOf(Step step) => routes[step.Bus][step.Link];

    private IEnumerable<Step[]> Journeys(RiderGroup rider, Step[] ridden)
    {
        var station = ridden.Length == 0 ? rider.Origin : LinkOf(ridden[^1]).To;
        var mostChanges = scenario.Transfers.Offers switch { OfferKind.None => 0, OfferKind.Advance => 1, _ => 9 };
        var stations = scenario.Network.Stations;
        if (Changes(ridden).Count() > mostChanges || (ridden.Length > 0 && station == rider.Origin)
            || !stations[rider.Origin].AllowsBoarding || !stations[rider.Destination].AllowsAlighting
            || Changes(ridden).Any(change => !stations[LinkOf(change.From).To].AllowsTransfers))
        {
            return [];
        }

        bool IsNew(Step next) => ridden.All(step => step.Bus != next.Bus || Math.Abs(step.Link - next.Link) > 1 || (step == ridden[^1] && step.Link + 1 == next.Link));
        return station == rider.Destination
            ? [ridden]
            : routes.SelectMany((route, bus) => route.Select((_, link) => new Step(bus, link)))
                .Where(next => LinkOf(next).From == station && IsNew(next))
                .SelectMany(next => Journeys(rider, [.. ridden, next]));
    }

    private static IEnumerable<(Step From, Step To)> Changes(Step[] journey) =>
        journey.Zip(journey.Skip(1)).Where(pair => pair.First.Bus != pair.Second.Bus);

    // The riders of one group are alike, so they take their journeys in order.
    private void Seat(Step[][] seated, Step[][][] choices, int previous)
    {
        var rider = seated.Length;
        var certain =
            RunningCost(seated) + (seated.Count(journey => journey.Length == 0) * scenario.Costs.Weigh(0, 0, 0, 1).Total);
        if (certain >= best)
        {
            return;
        }

        if (rider == riders.Length)
        {
            best = certain + CostOfSeated(seated) is var cost && cost < best && CanBeTimed(seated) ? cost : best;
            return;
        }

        for (var choice = rider > 0 && riders[rider - 1] == riders[rider] ? previous : 0; choice < choices[rider].Length; choice++)
        {
            Seat([.. seated, choices[rider][choice]], choices, choice);
        }
    }

    /// <summary>The smallest that seat everyone, since larger buses cost more here.</summary>
    private List<int> Sizes(Step[][] seated) =>
    [
        .. routes.Select((route, bus) => Enumerable.Range(0, route.Length)
            .Select(link => seated.Count(journey => journey.Contains(new Step(bus, link))))
            .Select(load => Math.Max(1, (int)Math.Ceiling((double)load / scenario.Fleet.SeatsPerModule)))
            .DefaultIfEmpty().Max()),
    ];

    private double RunningCost(Step[][] seated)
    {
        var sizes = Sizes(seated);
        return sizes.Sum() > scenario.Fleet.Modules || sizes.Max() > scenario.Fleet.CostPerKm.Count
            ? double.PositiveInfinity
            : scenario.Costs.Weigh(routes.Zip(sizes, (route, size) => route.Sum(link => link.Km * scenario.Fleet.CostPerKm[size - 1])).Sum(), 0, 0, 0).Total;
    }

    private double CostOfSeated(Step[][] seated)
    {
        var advance = scenario.Transfers.Offers == OfferKind.Advance;
        double Minutes(Step[] journey) => journey.Sum(step => LinkOf(step).Minutes);
        var cost = scenario.Costs.Weigh(0, 0, seated.Where(journey => !advance || !Changes(journey).Any()).Sum(Minutes), 0).Total;
        foreach (var leaving in seated.SelectMany((journey, rider) => Changes(journey).Select(change => (change.From, rider))).GroupBy(exit => exit.From, exit => exit.rider))
        {
            cost += scenario.Transfers.Incentives.Min(incentive =>
            {
                var share = belief.Willingness(
                    slot.Seconds, leaving.Key.Bus + 1, scenario.Network.Stations[LinkOf(leaving.Key).To], incentive);
                int Aboard(RiderGroup group) =>
                    seated.Where((journey, rider) => riders[rider] == group && journey.Contains(leaving.Key)).Count();
                return advance ? leaving.Sum(rider => scenario.Costs.Weigh(0, share * incentive, share * Minutes(seated[rider]), 1 - share).Total)
                    : leaving.GroupBy(rider => riders[rider]).All(
                        group => group.Count() <= Volunteers.Plannable(Aboard(group.Key), share, scenario.Transfers.Confidence))
                        ? scenario.Costs.Weigh(0, incentive * leaving.Count(), 0, 0).Total
                        : double.PositiveInfinity;
            });
        }

        return cost;
    }

    private bool CanBeTimed(Step[][] seated)
    {
        var (rules, sizes) = (scenario.Transfers, Sizes(seated));
        var changes = rules.Synchronize ? seated.SelectMany(Changes).ToList() : [];
        bool Connects(double[][] times, Step from, Step to) =>
            times[to.Bus][to.Link] - times[from.Bus][from.Link] - LinkOf(from).Minutes is var gap
            && gap >= rules.MinTransferMinutes + rules.SlackMinutes && gap <= rules.MaxTransferWaitMinutes;
        return Departures(routes[0])
            .SelectMany(_ => Departures(routes[1]), (first, second) => new[] { first, second })
            .Any(times => changes.All(change => Connects(times, change.From, change.To))
                && HaveModules(times, 1, sizes[0], sizes[1]));
    }

    /// <summary>Gives each module, from this one on, to the first bus, the second or neither.</summary>
    private bool HaveModules(double[][] times, int module, int first, int second)
    {
        bool IsReady(int bus) => fleet.LastStop(scenario, module) is not { } last
            || FleetState.ReadySeconds(scenario, new RunningTimes(1), last, routes[bus][0].From)
                <= slot.Seconds + (60 * (times[bus][0] - scenario.Fleet.TurnaroundSlackMinutes));
        return first + second == 0 || (module <= scenario.Fleet.Modules
            && ((first > 0 && IsReady(0) && HaveModules(times, module + 1, first - 1, second))
                || (second > 0 && IsReady(1) && HaveModules(times, module + 1, first, second - 1))
                || HaveModules(times, module + 1, first, second)));
    }

    private IEnumerable<double[]> Departures(Link[] route)
    {
        var timetables = Enumerable.Range(0, (int)scenario.Transfers.MaxStartDelayMinutes + 1)
            .Select(delay => new double[] { delay });
        foreach (var link in route.SkipLast(1))
        {
            timetables = timetables.SelectMany(
                _ => Enumerable.Range(0, (int)scenario.Transfers.MaxHoldMinutes + 1), double[] (times, hold) => [.. times, times[^1] + link.Minutes + hold]);
        }

        return timetables.Where(
            times => route.Length == 0 || times[^1] + route[^1].Minutes - times[0] <= scenario.Fleet.MaxRouteMinutes);
    }

    private readonly record struct Step(int Bus, int Link);
}
