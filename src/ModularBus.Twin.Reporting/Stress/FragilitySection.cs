using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>The transfers and buses that lose the most riders.</summary>
internal static class FragilitySection
{
    public static Section Of(StressFindings findings)
    {
        var scenario = findings.Scenario;
        var byStress = findings.Gate.Stresses.Where(stress => stress.Transfers.Count + stress.Buses.Count > 0)
            .Select(stress => Blocks.Details(
                $"Only under {stress.Name}",
                Rankings(
                    scenario,
                    [.. stress.Transfers.Select(transfer => (stress, transfer))],
                    [.. stress.Buses.Select(bus => (stress, bus))])));
        return new Section("fragile", "What breaks first", Html.Join(
            Blocks.Paragraph("Ranked by the riders lost on an average day, who had a seat and never arrive, each under the "
                + "stress that is worst for it."
                + (IsWholeDay(scenario) ? " Runs that lose nobody are ranked by how late they end." : "")),
            Rankings(scenario, findings.FragileTransfers, findings.FragileBuses),
            Html.Join(byStress)));
    }

    private static bool IsWholeDay(Scenario scenario) => scenario.Planning.Horizon == Horizon.Day;

    private static Html Rankings(
        Scenario scenario,
        IReadOnlyList<(StressResult, FragileTransfer)> transfers,
        IReadOnlyList<(StressResult, FragileBus)> buses) => Html.Join(
        Blocks.Heading("Transfers"),
        transfers.Count == 0 ? Blocks.Note("No transfer lets a rider down.") : Transfers(scenario, transfers),
        Blocks.Heading(IsWholeDay(scenario) ? "Runs" : "Buses"),
        buses.Count == 0 ? Blocks.Note("No bus lets a rider down.") : Buses(scenario, buses));

    private static Html Transfers(Scenario scenario, IReadOnlyList<(StressResult Stress, FragileTransfer Transfer)> rows) =>
        Table.Of("Fragile transfers", rows)
            .Text(IsWholeDay(scenario) ? "Time" : "Slot", row => row.Transfer.When(scenario))
            .Text("Station", row => scenario.Network.Stations[row.Transfer.Station].Name)
            .Text(IsWholeDay(scenario) ? "Modules" : "Buses", row => row.Transfer.Which(scenario))
            .Text("Stress", row => row.Stress.Name)
            .Number("Incentive", row => Show.Short(row.Transfer.Incentive))
            .Number("Planned transfers", row => Show.Number(row.Transfer.Planned, 1))
            .Number("Miss the bus", row => Show.Number(row.Transfer.Missed, 2))
            .Number("Riders lost", row => Html.Of($"<b>{Show.Number(row.Transfer.Lost, 2)}</b>"))
            .ToHtml();

    private static Html Buses(Scenario scenario, IReadOnlyList<(StressResult Stress, FragileBus Bus)> rows) =>
        Table.Of("Fragile buses", rows)
            .Text(IsWholeDay(scenario) ? "Leaves" : "Slot", row => row.Bus.When(scenario))
            .Text(IsWholeDay(scenario) ? "Module" : "Bus", row => $"{row.Bus.Which(scenario)}: "
                + $"{scenario.Network.Stations[row.Bus.From].Name} to {scenario.Network.Stations[row.Bus.To].Name}")
            .Text("Stress", row => row.Stress.Name)
            .Number("Late at its end, min", row => Show.Number(row.Bus.EndDelayMinutes, 1))
            .Number("Ends early or is cancelled", row => Show.Percent(row.Bus.Unfinished))
            .Number(IsWholeDay(scenario) ? "Riders left behind" : "Riders let down", row => Show.Number(row.Bus.Failed, 2))
            .Number("Riders lost", row => Html.Of($"<b>{Show.Number(row.Bus.Lost, 2)}</b>"))
            .ToHtml();
}
