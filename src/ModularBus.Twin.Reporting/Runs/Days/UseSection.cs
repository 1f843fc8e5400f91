using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Reporting;

/// <summary>How well a whole-day plan uses its modules and their seats.</summary>
internal static class UseSection
{
    private const int MostSteps = 100;

    public static Section? Of(RunFacts facts)
    {
        if (facts.ModuleDays.Count == 0)
        {
            return null;
        }

        var (emptyKm, serviceMinutes) = (facts.Mean(Measure.EmptyKm), facts.Mean(Measure.ServiceMinutes));
        var moduleKm = emptyKm + (facts.Mean(Measure.SeatKm) / facts.Scenario.Fleet.SeatsPerModule);
        var dutyMinutes = facts.Mean(Measure.DutyMinutes);
        return new Section("use", "Use of the fleet", Html.Join(
            Blocks.Tiles(
                new Tile(
                    "Occupancy",
                    Show.Percent(facts.Day.Occupancy),
                    Detail: "of the seat km in service"),
                new Tile("Empty running", Show.Number(emptyKm, 1), "km", $"{Show.Percent(emptyKm / moduleKm)} of all module km"),
                new Tile(
                    "Riders per hour",
                    Show.Number(facts.Day.RidersPerServiceHour, 1),
                    Detail: "of a module in service"),
                new Tile(
                    "Time in service",
                    Show.Percent(serviceMinutes / dutyMinutes),
                    Detail: $"of {Show.Number(dutyMinutes / 60, 1)} hours on duty")),
            Blocks.Columns(
                ThroughTheDay(facts),
                Blocks.Figure("Km in service, by riders aboard", ByLoad(facts), "As timetabled, for each module by itself."))));
    }

    private static Html ThroughTheDay(RunFacts facts)
    {
        var (duties, uses) = (facts.Plan.Duties, ModuleUse.In(facts.Plan));
        var (start, end) = (duties.Min(duty => duty.StartSeconds), duties.Max(duty => duty.EndSeconds));
        var step = 60 * (int)Math.Ceiling((end - start) / 60.0 / MostSteps);
        int Edge(int at) => Math.Min(end, start + (at * step));
        IEnumerable<(double, double)> Outline(IEnumerable<(int From, int To)> spans)
        {
            var means = new double[(end - start + step - 1) / step];
            foreach (var (from, to) in spans)
            {
                for (var at = (from - start) / step; Edge(at) < to; at++)
                {
                    var (left, right) = (Edge(at), Edge(at + 1));
                    means[at] += (double)(Math.Min(to, right) - Math.Max(from, left)) / (right - left);
                }
            }

            return means
                .SelectMany((mean, at) => new (double, double)[] { (Edge(at), mean), (Edge(at + 1), mean) })
                .Prepend((start, 0)).Append((end, 0));
        }

        var chart = new Chart(
            "What modules do through the day", Axis.Clock(facts.Scenario.Day), Axis.Numbers("Modules", whole: true), 190)
            .Area("Standing", Palette.Pale, Outline(duties.Select(duty => (duty.StartSeconds, duty.EndSeconds))))
            .Area("Running empty", Palette.Orange, Outline(uses.Select(use => (use.FromSeconds, use.ToSeconds))))
            .Area("In service", Palette.Blue, Outline(
                uses.Where(use => !use.Empty).Select(use => (use.FromSeconds, use.ToSeconds))));
        return Blocks.Figure(
            "Modules on duty", chart.ToHtml(), $"As timetabled. Each step is the mean over {Show.Duration(step)}.");
    }

    private static Html ByLoad(RunFacts facts) => Histogram.Of(
        "Km in service by the riders aboard a module",
        "Riders aboard",
        "Km",
        wholeNumbers: true,
        new Histogram.Series(
            "Timetabled",
            Palette.Blue,
            [
                .. facts.ModuleDays.SelectMany(day => day.Halts).Where(halt => halt.LeavesInService)
                    .Select(halt => ((double)halt.Riders, halt.Onward!.Value.Km)),
            ]));
}
