using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>Every limit under every stress.</summary>
internal static class GateSection
{
    /// <param name="more">What follows the table.</param>
    public static Section Of(GateResult gate, Html more = default)
    {
        var stresses = gate.Stresses;
        var table = Table.Of("The gate", stresses).Text("Stress", Name).AsCards();
        foreach (var usual in stresses[0].Limits)
        {
            table.Number($"{usual.Title}, {usual.Rule}", stress => Cell(stress.Limits[(int)usual.Limit], usual));
        }

        return new Section("gate", "The gate", Html.Join(
            Blocks.Paragraph(
                $"The plan is held fixed, and tried on the same {Show.Count(gate.Replications, "day")} under each stress. "
                + "No figure counts no-shows against it. Small print gives 95% intervals."),
            table.ToHtml(),
            Blocks.Details("What each limit means, and the key that sets it", Terms(stresses[0].Limits)),
            more));
    }

    public static Section Of(StressFindings findings) => Of(
        findings.Gate,
        Blocks.Details(
            "What becomes of riders and buses on an average day", Outcomes(findings.Gate.Stresses, findings.Plan.Horizon)));

    public static Tone ToneOf(GateStatus status) =>
        status switch { GateStatus.Passed => Tone.Good, GateStatus.Failed => Tone.Bad, _ => Tone.Warning };

    public static Html Badge(GateStatus status) => Blocks.Badge($"{status}".ToLowerInvariant(), ToneOf(status));

    private static Html Terms(IEnumerable<LimitCheck> limits) => Blocks.Definitions(
    [
        .. limits.Select(check => ($"{check.Title}: {check.Key}", check.Limit switch
        {
            Limit.ServiceRate => "The share of riders served, of those who did not fail to come, on the worst day in 20.",
            Limit.DeniedBoarding => "The share of days on which any rider with a seat finds the bus full.",
            Limit.MissedConnections => "The share of riders who find the onward bus gone, of those who leave a bus to change.",
            Limit.Lateness => "The minutes behind the timetable within which 19 in 20 of a day's riders arrive, on average.",
            Limit.PromisesKept => "The share of riders picked up and delivered within their promise, of those who had a seat "
                + "and came.",
            _ => "The share by which the mean system cost exceeds the plan's, with empty running and without the charge for "
                + "no-shows.",
        })),
        ("Undecided", "The 95% interval lies on both sides of the limit. That does not pass; more days narrow the interval."),
    ]);

    private static Html Name(StressResult stress) =>
        Html.Of($"{stress.Name} {Badge(stress.Status)}<small>{stress.Description}</small>");

    private static Html Cell(LimitCheck check, LimitCheck usual)
    {
        var sign = check.Status switch { GateStatus.Failed => "✕ ", GateStatus.Undecided => "? ", _ => "" };
        var interval = double.IsFinite(check.High)
            ? $"{check.Spell(check.Low).Replace(" min", "", StringComparison.Ordinal)} to {check.Spell(check.High)}"
            : Show.Nothing;
        var own = check.Allowed == usual.Allowed ? Html.Empty : Html.Of($"<small>{check.Rule}</small>");
        var tone = $"{ToneOf(check.Status)}".ToLowerInvariant();
        return Html.Of($"""<span class="check {tone}">{sign}{check.Spell(check.Value)}<small>{interval}</small>{own}</span>""");
    }

    private static Html Outcomes(IReadOnlyList<StressResult> stresses, Horizon horizon)
    {
        (string Heading, Measure Measure)[] columns =
        [
            ("Riders", Measure.Riders), ("Served", Measure.Served),
            .. horizon == Horizon.Day ? [("Within their promise", Measure.PromiseKept)] : Array.Empty<(string, Measure)>(),
            ("Refused", Measure.NotPlanned),
            ("Declined", Measure.Declined), ("No-show", Measure.NoShow), ("Denied boarding", Measure.DeniedBoarding),
            ("Missed connection", Measure.MissedConnection), ("Stranded", Measure.Stranded), ("Rebooked", Measure.Rebooked),
            ("Buses cancelled", Measure.CancelledBuses), ("System cost", Measure.Cost),
        ];
        return columns.Aggregate(
            Table.Of("An average day", stresses).Text("Stress", stress => stress.Name),
            (table, column) => table.Number(column.Heading, stress => Show.Number(stress.Day[column.Measure].Mean, 1))).ToHtml();
    }
}
