using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>The page of <c>bustwin sweep</c>.</summary>
public static class SweepPage
{
    // The paper's five, in the order of its Table III, with the count of transfers that its Figure 3 shows.
    private static readonly Indicator[] OfSlots =
    [
        Indicator.Km, Indicator.InVehicleMinutes, Indicator.Transfers,
        Indicator.TransferRatio, Indicator.ServiceRate, Indicator.Cost,
    ];

    private static readonly Indicator[] OfWholeDays =
    [
        Indicator.ModulesUsed, Indicator.TotalKm, Indicator.InVehicleMinutes, Indicator.Transfers,
        Indicator.ServiceRate, Indicator.PromisesKept, Indicator.Cost,
    ];

    /// <summary>One self-contained HTML page.</summary>
    /// <param name="warnings">What a reader of the results should know.</param>
    public static string Render(Sweep sweep, IReadOnlyList<string> warnings)
    {
        var (charts, options) = (new SweepCharts(sweep), sweep.Options);
        Section?[] sections =
        [
            sweep.Grid.Compared.Values.Count > 1
                ? new("differences", $"Against {sweep.Grid.Baseline}", Differences(sweep, charts))
                : null,
            Indicators(sweep, charts),
            Terms(sweep),
        ];
        return new Page(
            "Sweep",
            sweep.Scenario.Name,
            string.Join(
                " · ",
                $"{Show.Count(sweep.Settings.Count, "setting")} of {string.Join(" and ", sweep.Grid.Axes.Select(axis => axis.Key))}",
                $"{Show.Count(options.Replications, "simulated day")} for each plan",
                options.Seeds > 1 ? $"{Show.Number(options.Seeds)} seeds from {options.Planning.Seed}"
                    : $"seed {options.Planning.Seed}"),
            Html.Join(
            [
                Blocks.Verdict(SweepWords.Verdict(sweep)),
                .. warnings.Select(warning => Blocks.Notice(warning)),
                .. SweepWords.Caveats(sweep).Select(caveat => Blocks.Note(caveat)),
                sweep.Scenario.DemandIsMadeUp ? Blocks.Note("The demand is made up.") : Html.Empty,
            ]),
            [.. sections.OfType<Section>()]).Render();
    }

    private static Html Differences(Sweep sweep, SweepCharts charts) => Html.Join(
        Blocks.Note(charts.HowToRead),
        Blocks.Columns(
            Blocks.Figure("Change in system cost", charts.Differences(Indicator.Cost)),
            Blocks.Figure("Change in service rate", charts.Differences(Indicator.ServiceRate))),
        Blocks.Heading("Realized differences"),
        TableOf(sweep, "Realized differences", sweep.Settings.Where(setting => setting.Differences is not null), SpellChange),
        Blocks.Note("Each setting less its baseline, on the same riders and traffic. Ratios and rates differ in percentage points. "
            + "Each interval stands alone: of many that are truly zero, one in twenty will seem not to be."));

    private static Section Indicators(Sweep sweep, SweepCharts charts)
    {
        Html Pair(Indicator left, Indicator right) =>
            Blocks.Columns(Blocks.Figure(left.Title, charts.Levels(left)), Blocks.Figure(right.Title, charts.Levels(right)));

        return new Section("indicators", "The indicators", Html.Join(
            Blocks.Note(charts.HowToRead),
            Pair(Indicator.ServiceRate, Indicator.Transfers),
            Pair(Indicator.Cost, sweep.HasWholeDays ? Indicator.TotalKm : Indicator.Km),
            sweep.HasWholeDays ? Pair(Indicator.PromisesKept, Indicator.ModulesUsed) : Html.Empty,
            Pair(Indicator.InVehicleMinutes, Indicator.WaitMinutes),
            Blocks.Heading("As realized"),
            TableOf(sweep, "Realized indicators", sweep.Settings,
                (setting, indicator) => Spell(indicator, setting.Figures[indicator].Realized.Mean)),
            Blocks.Heading("As predicted"),
            TableOf(sweep, "Predicted indicators", sweep.Settings,
                (setting, indicator) => Spell(indicator, setting.Figures[indicator].Predicted))));
    }

    private static Section Terms(Sweep sweep)
    {
        string By(string slots, string day) =>
            !sweep.HasWholeDays ? slots : !sweep.HasSlots ? day : $"By slots: {slots} For a whole day: {day}";

        (string, string)[] fleetAndPromises =
        [
            ("Total distance", "The km that buses run in service, and that modules run empty."),
            ("Modules used", "Those to which the plan gives work. Standbys are not counted."),
            ("Promises kept", "Riders picked up and delivered within their promise, as a share of those who were given one, "
                + "did not decline an offer, and came."),
        ];
        return new("terms", "Terms", Blocks.Definitions(
        [
            ("System cost", By(
                "The weighted sum of running costs, incentives paid, riders' time on links and unserved riders.",
                "The weighted sum of all km, modules used, incentives paid, riders' time with waits, and unserved riders.")),
            ("Service rate", "Riders delivered, as a share of those who booked."),
            .. sweep.HasWholeDays ? fleetAndPromises :
            [
                ("Transfer ratio", "Changes of bus, as a share of the riders delivered."),
                ("Distance", "The km that buses run in service."),
            ],
            ("In-vehicle time", By(
                "Minutes on links for each rider delivered.", "Minutes from boarding to alighting, for each rider delivered.")),
            ("Waiting time", By(
                "Minutes from the slot time to the first departure, and between buses, for each rider delivered.",
                "Minutes from the time asked until boarding, and between modules, for each rider delivered.")),
            ("95% interval", sweep.Options.Seeds > 1
                ? "Its unit is a seed, so it covers the demand sample, the planner's draws and search, and the riders."
                : "Its unit is a simulated day, so it covers the riders and the traffic that these plans meet."),
        ]));
    }

    private static Html TableOf(
        Sweep sweep, string name, IEnumerable<SweepSetting> settings, Func<SweepSetting, Indicator, string> cell)
    {
        var table = Table.Of(name, settings);
        foreach (var (index, axis) in sweep.Grid.Axes.Index())
        {
            table.Text(axis.ShortKey, setting => setting.Values[index]);
        }

        Array.ForEach(
            sweep.HasWholeDays ? OfWholeDays : OfSlots,
            indicator => table.Number(indicator.Title, setting => cell(setting, indicator)));
        return table.ToHtml();
    }

    private static string SpellChange(SweepSetting setting, Indicator indicator)
    {
        var (change, scale) = (setting.Differences![indicator].Realized, indicator.IsShare ? 100 : 1);
        return EstimateMarks.Signed(new(change.Mean * scale, change.Low * scale, change.High * scale, change.Sd * scale));
    }

    private static string Spell(Indicator indicator, double value) =>
        indicator.IsShare ? Show.Percent(value) : Show.Number(value, indicator.Decimals);
}
