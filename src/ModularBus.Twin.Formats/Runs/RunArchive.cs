using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Formats;

/// <summary>Reads and writes <c>run.msgpack</c>, which holds a run's scenario, plan and results.</summary>
public static class RunArchive
{
    public const string Name = "run.msgpack";

    private const long MostBytes = 1000 << 20;

    public static void Write(string path, DayRun run) => AtomicFile.WriteBytes(path, Packed.ToBytes(run));

    /// <summary>Whether a path that may name a scenario names a run instead.</summary>
    internal static bool IsAt(string path) => Directory.Exists(path)
        ? File.Exists(Path.Combine(path, Name)) && !File.Exists(Path.Combine(path, ScenarioFile.DefaultName))
        : Path.GetExtension(path) == Path.GetExtension(Name);

    /// <param name="path">The file, or the folder that holds it.</param>
    /// <exception cref="InputException">The file is missing, damaged, no run, or from a newer release.</exception>
    public static DayRun Load(string path)
    {
        var file = Directory.Exists(path) ? Path.Combine(path, Name) : path;
        if (!File.Exists(file))
        {
            throw new InputException(
                file == path ? "There is no such file or folder." : $"The folder has no {Name}, so it holds no run.",
                $"Give the folder or the {Name} that `bustwin run` or `bustwin simulate` wrote.",
                path);
        }

        if (Path.GetExtension(file).ToLowerInvariant() is ".html" or ".json" or ".csv")
        {
            var folder = Path.GetDirectoryName(file) is [_, ..] parent ? parent : ".";
            throw File.Exists(Path.Combine(folder, Name))
                ? new InputException("This is one of the files that a run wrote, not the run.", $"Give its folder: {folder}", file)
                : new InputException("This is not a stored run.", $"Give the {Name} that `bustwin run` wrote, or its folder.", file);
        }

        using var stream = InputFile.At(file, MostBytes).Open();
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return Packed.FromBytes<DayRun>(bytes, file);
    }
}
