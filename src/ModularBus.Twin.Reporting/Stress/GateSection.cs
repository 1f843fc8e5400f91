using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>Every limit under every stress.</summary>
internal static class GateSection
{
    public static Html Terms(Horizon horizon) => Blocks.Definitions(
    [
        ("Service rate", "The share of riders delivered, of those who did not fail to come, on the worst day in 20."),
        ("Denied boarding", "The chance of a day on which any rider with a seat finds the bus full."),
        ("Missed connections", "The share of riders who find the onward bus gone, of those who leave a bus to change."),
        ("Lateness",
            "The minutes behind the timetable within which 95% of a day's delivered riders arrive, averaged over the days."),
        ("Cost overrun",
            "The share by which mean cost exceeds the plan's. Empty running counts, but not the charge for no-shows."),
        .. horizon == Horizon.Day
            ? [("Promises kept", "The share of riders picked up and delivered within their promise, over all the days. "
                + "Those who were refused, declined an offer or did not come are left out.")]
            : Array.Empty<(string, string)>(),
        ("Undecided",
            "The 95% interval lies on both sides of the limit. That does not pass; more simulated days narrow the interval."),
        ("Severity", "A multiple of a stress's strength: 0 is the ordinary day, and 1 is the stress as the gate has it."),
        ("Riders lost", "Riders who had a seat in the plan and are never delivered, on an average day."),
    ]);

    public static Section Of(StressFindings findings)
    {
        var stresses = findings.Gate.Stresses;
        var table = Table.Of("The gate", stresses).Text("Stress", Name).Text("Gate", stress => Badge(stress.Status));
        foreach (var usual in stresses[0].Limits)
        {
            table.Number($"{usual.Title}, {usual.Rule}", stress => Cell(stress.Limits[(int)usual.Limit], usual));
        }

        return new Section("gate", "The gate", Html.Join(
            Blocks.Paragraph(
                "The plan is held fixed, and every stress meets the same riders and traffic. 95% intervals are in small print."),
            table.ToHtml(),
            Blocks.Details("What becomes of riders and buses on an average day", Outcomes(stresses, findings.Plan.Horizon))));
    }

    public static Tone ToneOf(GateStatus status) =>
        status switch { GateStatus.Passed => Tone.Good, GateStatus.Failed => Tone.Bad, _ => Tone.Warning };

    public static Html Badge(GateStatus status) => Blocks.Badge($"{status}".ToLowerInvariant(), ToneOf(status));

    private static Html Name(StressResult stress) => Html.Of($"{stress.Name}<small>{stress.Description}</small>");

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
            ("Riders", Measure.Riders), ("Delivered", Measure.Served),
            .. horizon == Horizon.Day
                ? [("Within the promise", Measure.PromiseKept), ("Refused", Measure.NotPlanned)]
                : new[] { ("Not planned", Measure.NotPlanned) },
            ("Declined", Measure.Declined), ("No-show", Measure.NoShow), ("Denied boarding", Measure.DeniedBoarding),
            ("Missed connection", Measure.MissedConnection), ("Stranded", Measure.Stranded), ("Rebooked", Measure.Rebooked),
            ("Buses cancelled", Measure.CancelledBuses), ("System cost", Measure.Cost),
        ];
        return columns.Aggregate(
            Table.Of("An average day", stresses).Text("Stress", stress => stress.Name),
            (table, column) => table.Number(column.Heading, stress => Show.Number(stress.Day[column.Measure].Mean, 1))).ToHtml();
    }
}
