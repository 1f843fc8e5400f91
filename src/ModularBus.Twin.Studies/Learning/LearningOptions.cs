namespace ModularBus.Twin.Studies;

/// <summary>How many days are run one after another, and what the planner makes of their answers.</summary>
public sealed record LearningOptions
{
    public int Days { get; init; } = 10;

    /// <summary>Whether each day's answers update the belief. Without, the first day's plan runs every day.</summary>
    public bool Learn { get; init; } = true;

    /// <summary>
    /// The share of offers, over time, that may be made at another incentive in order to learn. 0 never explores.
    /// </summary>
    public double Explore { get; init; } = 0.2;
}
