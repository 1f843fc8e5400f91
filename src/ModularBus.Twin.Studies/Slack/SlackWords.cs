using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>What came of <c>promise.reliability</c>, in the same words on the page and in the terminal.</summary>
internal static class SlackWords
{
    public static bool IsMet(SlackChoice slack) => slack.Fresh.Mean >= slack.Wanted;

    public static string Outcome(Scenario scenario, SlackChoice slack)
    {
        var (none, chosen) = (slack.Trials[0], slack.Trials[slack.Chosen]);
        var kept = $"{slack.Fresh.Mean:0.0%} of promises on {slack.Days:N0} fresh days";
        var extra = chosen.Cost - none.Cost;
        var price = slack.Chosen == 0 ? ""
            : $" Without slack it would keep {none.Kept.Mean:0.0%}, and cost {scenario.Costs.Money(Math.Abs(extra))} "
                + $"{(extra < 0 ? "more" : "less")} a day.";
        return IsMet(slack)
            ? $"The timetable keeps {kept}, where promise.reliability asks for {slack.Wanted:0.#%}.{price}"
            : $"The timetable keeps only {kept}, and no slack that was tried reaches the {slack.Wanted:0.#%} of promise.reliability."
                + $"{price} Slack cannot make up for breakdowns or closures: see what bustwin stress advises, or ask for less.";
    }
}
