using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>A small made-up scenario, for a user to edit into their own.</summary>
public static class StarterScenario
{
    private static readonly string[] Names = ["stations.csv", "links.csv", "demand.csv", ScenarioFile.DefaultName];

    /// <returns>The path of the scenario file.</returns>
    /// <exception cref="InputException">The folder cannot be written, or already has one of the files.</exception>
    public static string Write(string folder)
    {
        AtomicFile.PrepareFolder(folder);
        if (Names.Where(name => Path.Exists(Path.Combine(folder, name))).ToList() is [_, ..] taken)
        {
            throw new InputException(
                $"The folder already has {string.Join(", ", taken)}.", "Name a new or an empty folder.", folder);
        }

        JsonOutput.Write(Path.Combine(folder, ScenarioSchema.Name), ScenarioSchema.Document());
        foreach (var name in Names)
        {
            using var text = typeof(StarterScenario).Assembly.GetManifestResourceStream($"Starter.{name}")!;
            AtomicFile.Write(Path.Combine(folder, name), text.CopyTo);
        }

        return Path.Combine(folder, ScenarioFile.DefaultName);
    }
}
