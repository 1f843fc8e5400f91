using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>A scenario, and what was assumed or left out in reading it.</summary>
public sealed record LoadedScenario(Scenario Scenario, IReadOnlyList<string> Warnings);

/// <summary>Reads a scenario file and the tables beside it.</summary>
public static class ScenarioFile
{
    /// <summary>The scenario file in a scenario's folder.</summary>
    public const string DefaultName = "scenario.json";

    /// <param name="path">The file or its folder.</param>
    /// <param name="overrides">Each <c>KEY=VALUE</c>, applied in order.</param>
    /// <param name="seed">Decides the sample, where <c>demand.ridersPerSlot</c> asks for one.</param>
    /// <exception cref="InputException">The first fault found, with its file, line and remedy.</exception>
    public static LoadedScenario Load(string path, IReadOnlyList<string> overrides, long seed)
    {
        var notes = new Notes();
        return new LoadedScenario(new ScenarioReader(path, overrides, seed, notes).ChosenDay(), notes.All);
    }

    /// <summary>The scenario with its riders in slots, and for a whole day also as single bookings.</summary>
    internal static Scenario WithRiders(
        Scenario scenario, DemandCounts counts, IReadOnlyList<int> slotSeconds, DemandSection demand, long seed, Notes notes)
    {
        if (scenario.Planning.Horizon == Horizon.Day)
        {
            return new BookingList(scenario, counts, slotSeconds, demand).Fill(notes);
        }

        var (slots, skipped) = SlotFiller.Fill(counts, scenario.Day, slotSeconds, demand, seed, notes);
        return scenario with { Slots = slots, Skipped = skipped };
    }
}
