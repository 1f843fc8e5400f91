using ModularBus.Twin.Core;

namespace ModularBus.Twin.App;

/// <summary>Says when a slot plan breaks up riders who booked together.</summary>
internal static class PartyWarning
{
    private const int Named = 3;

    public static void WarnIfPartiesSplit(this Invocation call, Scenario scenario, IReadOnlyList<SlotPlan> slots)
    {
        var stations = scenario.Network.Stations;
        var split = (
            from plan in slots
            from riders in SplitParties.In(scenario.FindSlot(plan.SlotSeconds)!, plan)
            select $"{stations[riders.Origin].Name} to {stations[riders.Destination].Name} at "
                + $"{scenario.Day.Label(plan.SlotSeconds)}")
            .ToList();
        if (split.Count > 0)
        {
            call.Warn($"The plan splits a party over buses, or leaves part of one behind: {string.Join(", ", split.Take(Named))}"
                + $"{(split.Count > Named ? $" and {split.Count - Named:N0} more" : "")}. "
                + "To keep each party whole, add --set planning.horizon=day.");
        }
    }
}
