using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>What every import is told, whatever it reads.</summary>
/// <param name="Folder">Where the scenario and its tables go.</param>
public sealed record ImportRequest(string Folder)
{
    /// <summary>
    /// Scenario keys that the user has decided. The import reads its files by them, and proposes only the rest.
    /// </summary>
    public IReadOnlyList<GivenSetting> Settings { get; init; } = [];

    /// <summary>How to read the table of riders, where there is one.</summary>
    public TableFormat DemandFormat { get; init; } = new();

    /// <summary>Decides made-up and sampled riders.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Where modules start and end a whole day. Each place becomes a station.</summary>
    public IReadOnlyList<Position> Depots { get; init; } = [];

    /// <summary>Whether to replace files in the folder that a user wrote or edited.</summary>
    public bool Force { get; init; }
}

/// <param name="Assignment"><c>KEY=VALUE</c>, as for <c>--set</c>.</param>
/// <param name="Source">The option as the user typed it, for errors.</param>
public sealed record GivenSetting(string Assignment, string Source);

/// <param name="File">The scenario file that was written.</param>
/// <param name="Scenario">That file, loaded.</param>
/// <param name="Notes">What was assumed or left out. The file starts with the same notes.</param>
public sealed record ImportedScenario(string File, Scenario Scenario, IReadOnlyList<string> Notes);

/// <summary>The unit of lengths in a file that does not state it.</summary>
public enum LengthUnit
{
    Km,
    Miles,
    Metres,
    Feet,
}

/// <summary>The unit of running times in a file that does not state it.</summary>
public enum TimeUnit
{
    Minutes,
    Hours,
    Seconds,
}
