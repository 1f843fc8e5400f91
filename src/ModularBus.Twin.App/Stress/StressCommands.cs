using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary>
/// Spells the commands that follow up a stress test. Each writes to a folder of its own, so that these findings stay.
/// </summary>
/// <param name="planFile">Where the plan that was tested is kept.</param>
internal sealed class StressCommands(Invocation call, string planFile, string folder)
{
    /// <summary>It extends the name of the tested plan, so it never overwrites that plan.</summary>
    public string PlanName(Remedy remedy) => $"{Path.GetFileNameWithoutExtension(planFile)}-{remedy.Name}.json";

    /// <summary>Traces one day of a stress.</summary>
    public string Replay(string stress, int replication) =>
        Spell(planFile, [], [stress], "replay", "--trace", $"{replication}", "--gate-only");

    /// <summary>Puts a remedy through the same gate.</summary>
    public string Gate(Remedy remedy) =>
        Spell(Path.Combine(folder, PlanName(remedy)), remedy.Settings, call.Get(StressOptions.Stress) ?? [], remedy.Name);

    private static IEnumerable<string> Each(string option, IEnumerable<string> values) =>
        values.SelectMany(value => new[] { option, value });

    private static string Quote(string word) =>
        word.All(character => char.IsLetterOrDigit(character) || "-_./=:,+".Contains(character)) ? word
        : OperatingSystem.IsWindows() ? $"\"{word.Replace("\"", "\\\"", StringComparison.Ordinal)}\""
        : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private string Spell(
        string plan, IReadOnlyList<string> settings, IReadOnlyList<string> stresses, string subfolder, params string[] rest)
    {
        string[] words =
        [
            "bustwin", "stress", call.Get(SharedOptions.Scenario), "--plan", plan,
            .. Each("--set", [.. call.Get(SharedOptions.Set) ?? [], .. settings]),
            .. Each("--seed", call.Get(SharedOptions.Seed) is { } seed ? [$"{seed}"] : []),
            .. Each("--replications", call.Get(StressOptions.Replications) is { } days ? [$"{days}"] : []),
            .. Each("--stress", stresses),
            .. rest,
            "--out", Path.Combine(folder, subfolder),
        ];
        return string.Join(' ', words.Select(Quote));
    }
}
