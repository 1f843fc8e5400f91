using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>What a scenario's settings must meet beyond the bounds of each key.</summary>
internal static class ScenarioRules
{
    private const int SmallNetwork = 10;

    public static void Check(Scenario scenario, SettingNode root)
    {
        var transfers = scenario.Transfers;
        if (transfers.Incentives.CountBy(amount => amount).FirstOrDefault(amount => amount.Value > 1) is { Value: > 1 } twice)
        {
            throw root.At("transfers.incentives").Error($"transfers.incentives has {twice.Key} twice.", "Give each amount once.");
        }

        if (DisruptionCheck.Faults(scenario) is [var fault, ..])
        {
            throw root.At(fault.Key).Error(fault.Cause, fault.Remedy);
        }

        DayRules.Check(scenario, root);
    }

    /// <summary>Settings that are allowed, but under which a run would disappoint.</summary>
    public static void Warn(Scenario scenario, SettingNode root, Notes notes)
    {
        var (fleet, transfers) = (scenario.Fleet, scenario.Transfers);
        var bySlots = scenario.Planning.Horizon == Horizon.Slot;
        DayRules.Warn(scenario, root, notes);
        if (bySlots && !root.Members.ContainsKey("fleet") && scenario.Network.Stations.Count > SmallNetwork)
        {
            notes.Add(
                $"The scenario has no fleet section, so it has the paper's {fleet.Buses} buses and {fleet.Modules} modules, "
                + "which were meant for seven stations. Set fleet.buses, fleet.modules and fleet.maxRouteMinutes.");
        }

        if ((bySlots && fleet.Buses == 0) || fleet.Modules == 0)
        {
            notes.Add("The fleet has no buses or no modules, so no rider can be served.");
        }

        if (transfers is { Synchronize: true, Offers: not OfferKind.None }
            && transfers.MinTransferMinutes + transfers.SlackMinutes > transfers.MaxTransferWaitMinutes)
        {
            notes.Add("transfers.minTransferMinutes and slackMinutes add up to more than maxTransferWaitMinutes, "
                + "so no transfer can be planned.");
        }
    }
}
