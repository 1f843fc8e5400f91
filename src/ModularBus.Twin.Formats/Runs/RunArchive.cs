using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Formats;

/// <summary>Reads and writes <c>run.msgpack</c>, which holds a run's scenario, plan and results.</summary>
public static class RunArchive
{
    public const string Name = "run.msgpack";

    private const long MostBytes = 1000 << 20;

    public static void Write(string path, DayRun run) => AtomicFile.WriteBytes(path, Packed.ToBytes(run));

    /// <param name="path">The file, or the folder that holds it.</param>
    /// <exception cref="InputException">The file is missing, damaged, no run, or from a newer release.</exception>
    public static DayRun Load(string path)
    {
        var file = Directory.Exists(path) ? Path.Combine(path, Name) : path;
        if (!File.Exists(file))
        {
            throw new InputException(
                "There is no such file.", $"Give the {Name} that `bustwin run` or `bustwin simulate` wrote.", file);
        }

        using var stream = InputFile.At(file, MostBytes).Open();
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return Packed.FromBytes<DayRun>(bytes, file);
    }
}
