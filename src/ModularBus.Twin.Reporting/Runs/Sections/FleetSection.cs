namespace ModularBus.Twin.Reporting;

/// <summary>What each module of a slot plan does through the day, and how many are in use at once.</summary>
internal static class FleetSection
{
    public static Section? Of(RunFacts facts)
    {
        var uses = ModuleUse.In(facts.Plan);
        if (uses.Count == 0)
        {
            return null;
        }

        var (fleet, counts) = (facts.Scenario.Fleet, ModuleUse.Count(uses));
        var peak = counts.MaxBy(count => count.Modules);
        var modules = facts.Plan.Duties.Count;
        var moduleKm = facts.ModuleDays.Sum(day => day.ServiceKm);
        var emptyKm = facts.Day.EmptyKm.Predicted;
        static string Unit(int count) => count == 1 ? "module" : "modules";
        return new Section("fleet", "Fleet", Html.Join(
            Blocks.Tiles(
                new Tile(
                    "Peak in use",
                    Show.Number(peak.Modules),
                    Unit(peak.Modules),
                    $"first at {Show.Minute(facts.Scenario.Day, peak.Seconds)}"),
                new Tile("Used in the day", Show.Number(modules), Unit(modules), $"of {Show.Number(fleet.Modules)} in the fleet"),
                new Tile(
                    "Empty running", Show.Number(emptyKm, 1), "km", $"{Show.Percent(emptyKm / (emptyKm + moduleKm))} of timetabled module km")),
            fleet.CarryOver || facts.Slots.Count == 1 ? Html.Empty : Blocks.Notice(Html.Of($"""
                <b>Independent slots.</b> Each slot was given the whole fleet, wherever it needed it. No module runs empty, and
                slots that overlap may together use more modules than there are.
                """)),
            facts.Slots.Count == 1 ? Html.Empty : Blocks.Figure(
                "Modules in use",
                InUse(facts, uses, counts),
                "As timetabled. A module is in use while it is on a route or runs empty. The plan may use more modules than the peak, "
                + "since one that stands idle may be far from where it is wanted."),
            Blocks.Heading("Module timeline"),
            Timeline.Of(facts.Plan, facts.ModuleDays)));
    }

    private static Html InUse(RunFacts facts, List<ModuleUse> uses, List<(int Seconds, int Modules)> all)
    {
        var chart = new Chart(
            "The number of modules in use through the day", Axis.Clock(facts.Scenario.Day), Axis.Numbers("Modules", whole: true), 170);
        static IEnumerable<(double, double)> Steps(List<(int Seconds, int Modules)> counts) => counts.SelectMany(
            (count, index) => new (double, double)[] { (count.Seconds, index == 0 ? 0 : counts[index - 1].Modules), count });
        if (uses.Exists(use => use.Empty))
        {
            chart.Area("Running empty", Palette.Orange, Steps(all));
        }

        return chart.Area("On a route", Palette.Blue, Steps(ModuleUse.Count(uses.Where(use => !use.Empty))))
            .Rule("Fleet", Palette.Ink, facts.Scenario.Fleet.Modules).ToHtml();
    }
}
