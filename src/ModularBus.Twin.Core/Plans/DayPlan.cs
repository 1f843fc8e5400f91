namespace ModularBus.Twin.Core;

/// <summary>The plan of a service day: that of each slot, or else runs and journeys for the whole day.</summary>
/// <param name="Slots">In order of time. A whole-day plan has none.</param>
public sealed record DayPlan(IReadOnlyList<SlotPlan> Slots)
{
    public Horizon Horizon { get; init; }

    /// <summary>Every move of every module in a whole-day plan. A module's runs, in order of time, are its duty.</summary>
    public IReadOnlyList<Run> Runs { get; init; } = [];

    /// <summary>The seats of a whole-day plan. A booking with no journey is refused.</summary>
    public IReadOnlyList<Journey> Journeys { get; init; } = [];

    /// <summary>What the planner of a whole day took riders' willingness to be; null where the plan has no transfer.</summary>
    public Belief? Belief { get; init; }

    /// <summary>Whether a time limit or an interruption ended the search for a whole day, so another may give another plan.</summary>
    public bool CutShort { get; init; }

    /// <summary>
    /// Where some bookings are made before the day and others during it, the plan of the first alone, from which the day starts.
    /// The whole plan is then what the dispatcher makes of it if nothing goes wrong.
    /// </summary>
    public DayPlan? Opening { get; init; }

    /// <summary>How its slack was chosen; null where <c>promise.reliability</c> was not set, or the plan was read from a file.</summary>
    public SlackChoice? Slack { get; init; }
}
