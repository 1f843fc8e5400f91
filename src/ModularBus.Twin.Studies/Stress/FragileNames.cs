using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>How people find a bus in a plan: by its slot and number or, in a whole day, by its time and modules.</summary>
public static class FragileNames
{
    public static string When(this FragileBus bus, Scenario scenario) => When(scenario, bus.SlotSeconds, bus.DepartSeconds);

    public static string When(this FragileTransfer transfer, Scenario scenario) =>
        When(scenario, transfer.SlotSeconds, transfer.ArriveSeconds);

    public static string Which(this FragileBus bus, Scenario scenario) =>
        IsWholeDay(scenario) ? string.Join('+', bus.Modules) : $"{bus.Bus}";

    public static string Which(this FragileTransfer transfer, Scenario scenario) => IsWholeDay(scenario)
        ? $"{string.Join('+', transfer.Modules)} to {string.Join(", ", transfer.OnwardModules)}"
        : $"{transfer.Bus} to {string.Join(", ", transfer.OnwardBuses)}";

    private static bool IsWholeDay(Scenario scenario) => scenario.Planning.Horizon == Horizon.Day;

    private static string When(Scenario scenario, int slotSeconds, int seconds) =>
        scenario.Day.Label(IsWholeDay(scenario) ? seconds - (seconds % 60) : slotSeconds);
}
