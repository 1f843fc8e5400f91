using static System.FormattableString;

namespace ModularBus.Twin.Core;

/// <summary>The rules on buses, their routes and their times.</summary>
internal static class BusRules
{
    /// <returns>Whether buses can be told apart and their routes followed.</returns>
    public static bool CheckRoutes(SlotReview review)
    {
        var (fleet, network) = (review.Scenario.Fleet, review.Scenario.Network);
        var before = review.Violations.Count;
        foreach (var twins in review.Plan.Buses.CountBy(bus => bus.Number).Where(number => number.Value > 1))
        {
            review.Report(PlanRule.Fleet, $"{twins.Value} buses have the number {twins.Key}. Give each its own.");
        }

        foreach (var bus in review.Plan.Buses)
        {
            if (bus.Stops.Count < 2)
            {
                review.Report(PlanRule.Route, $"Bus {bus.Number} has fewer than two stops. Add stops, or remove the bus.");
            }

            foreach (var repeat in bus.Stops.CountBy(stop => stop.Station).Where(station => station.Value > 1))
            {
                review.Report(
                    PlanRule.Route,
                    $"Bus {bus.Number} visits {review.Name(repeat.Key)} {repeat.Value} times; a route visits it once.");
            }

            foreach (var (from, to) in bus.Stops.Zip(bus.Stops.Skip(1)))
            {
                if (network.FindLink(from.Station, to.Station) is null)
                {
                    review.Report(
                        PlanRule.Route,
                        $"Bus {bus.Number} runs {review.Trip(from.Station, to.Station)}, where there is no link. List every station on its way.");
                }
            }
        }

        var sound = review.Violations.Count == before;
        foreach (var bus in review.Plan.Buses)
        {
            if (bus.Number < 1 || bus.Number > fleet.Buses)
            {
                review.Report(
                    PlanRule.Fleet, $"There is a bus {bus.Number}, but fleet.buses allows the numbers 1 to {fleet.Buses}.");
            }

            if (bus.Modules < 1 || bus.Modules > fleet.CostPerKm.Count)
            {
                review.Report(
                    PlanRule.Fleet, $"Bus {bus.Number} has {bus.Modules} modules, but fleet.costPerKm prices 1 to {fleet.CostPerKm.Count}.");
            }
        }

        if (review.Plan.Buses.Sum(bus => (long)bus.Modules) is var modules && modules > fleet.Modules)
        {
            review.Report(PlanRule.Fleet, $"The buses use {modules} modules, but fleet.modules is {fleet.Modules}.");
        }

        return sound;
    }

    public static void CheckTimetables(SlotReview review)
    {
        foreach (var bus in review.Plan.Buses)
        {
            CheckStart(review, bus);
            CheckStanding(review, bus);
            CheckRunning(review, bus);
        }
    }

    private static void CheckStart(SlotReview review, Bus bus)
    {
        var earliest = review.Plan.SlotSeconds;
        var latest = earliest + RunningTimes.WholeSeconds(review.Scenario.Transfers.MaxStartDelayMinutes);
        var start = bus.Stops[0].DepartSeconds;
        if (start < earliest || start > latest)
        {
            review.Report(
                PlanRule.Timetable,
                $"Bus {bus.Number} starts at {review.Clock(start)}, but transfers.maxStartDelayMinutes allows "
                + $"{review.Clock(earliest)} to {review.Clock(latest)}.");
        }
    }

    private static void CheckStanding(SlotReview review, Bus bus)
    {
        var longestHold = RunningTimes.WholeSeconds(review.Scenario.Transfers.MaxHoldMinutes);
        foreach (var (index, stop) in bus.Stops.Index())
        {
            var isEnd = index == 0 || index == bus.Stops.Count - 1;
            var earliest = stop.ArriveSeconds + (isEnd ? 0 : review.Scenario.Operations.DwellSecondsPerStop);
            if (stop.DepartSeconds < earliest || (!isEnd && stop.DepartSeconds > earliest + longestHold))
            {
                review.Report(
                    PlanRule.Timetable,
                    $"Bus {bus.Number} leaves {review.Name(stop.Station)} at {review.Clock(stop.DepartSeconds)}, but its arrival, dwell "
                    + $"and transfers.maxHoldMinutes allow {review.Clock(earliest)} to {review.Clock(earliest + longestHold)}.");
            }
        }
    }

    private static void CheckRunning(SlotReview review, Bus bus)
    {
        var times = review.Scenario.RunningTimesAt(review.Plan.SlotSeconds);
        var links = bus.LinksOn(review.Scenario.Network);
        foreach (var (index, link) in links.Index())
        {
            var earliest = bus.Stops[index].DepartSeconds + times.Seconds(link);
            if (bus.Stops[index + 1].ArriveSeconds < earliest)
            {
                review.Report(
                    PlanRule.Timetable,
                    $"Bus {bus.Number} is to reach {review.Name(link.To)} at {review.Clock(bus.Stops[index + 1].ArriveSeconds)}, "
                    + $"but cannot be there before {review.Clock(earliest)}.");
            }
        }

        // Running counts in exact minutes, so that rounding to seconds never decides whether a route fits.
        var extraSeconds = bus.Stops[^1].ArriveSeconds - bus.Stops[0].DepartSeconds - links.Sum(times.Seconds);
        var minutes = links.Sum(times.Minutes) + (Math.Max(0, extraSeconds) / 60.0);
        var limit = review.Scenario.Fleet.MaxRouteMinutes;
        if (minutes > limit + 1e-6)
        {
            review.Report(
                PlanRule.RouteLength,
                Invariant($"Bus {bus.Number} takes {minutes:0.###} minutes, but fleet.maxRouteMinutes is {limit}."));
        }
    }
}
