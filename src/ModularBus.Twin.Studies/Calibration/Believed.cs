using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

internal static class Believed
{
    /// <summary>
    /// Changes the planner's belief. True riders default to that belief, so they are first pinned to what they were.
    /// </summary>
    public static Scenario Believing(this Scenario scenario, ChoiceModel belief) => scenario with
    {
        Riders = RiderSettings.Of(scenario.TrueRiders),
        Transfers = scenario.Transfers with
        {
            Constant = belief.Constant,
            PerIncentive = belief.PerIncentive,
            ConstantSd = belief.ConstantSd,
            PerIncentiveSd = belief.PerIncentiveSd,
            PerExtraMinute = belief.PerExtraMinute,
        },
    };
}
