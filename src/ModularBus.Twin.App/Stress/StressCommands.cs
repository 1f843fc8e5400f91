using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary>
/// Spells the commands that follow up a stress test. Each writes to a folder of its own, so that these findings stay.
/// </summary>
/// <param name="planFile">Where the plan that was tested is kept; null for a stored run's own.</param>
internal sealed class StressCommands(Invocation call, string? planFile, string folder)
{
    /// <summary>It extends the name of the tested plan, so it never overwrites that plan.</summary>
    public string PlanName(Remedy remedy) => $"{Path.GetFileNameWithoutExtension(planFile) ?? "plan"}-{remedy.Name}.json";

    private string[] Named => call.Get(StressOptions.Stress) ?? [];

    /// <summary>Traces one day of a stress.</summary>
    public string Replay(string stress, int replication) =>
        Spell(planFile, [], [stress], null, Path.Combine(folder, "replay"), "--trace", $"{replication}", "--gate-only");

    /// <summary>Puts a remedy through the same gate.</summary>
    public string Confirm(Remedy remedy) =>
        Spell(Path.Combine(folder, PlanName(remedy)), remedy.Settings, Named, null, Path.Combine(folder, remedy.Name));

    /// <summary>Repeats the test with its remedies, on so many days.</summary>
    public string Again(int days) => Spell(planFile, [], Named, days, Path.Combine(folder, "full"), [.. PlanningOptions.Given(call)]);

    private static IEnumerable<string> Each(string option, IEnumerable<string> values) =>
        values.SelectMany(value => new[] { option, value });

    private string Spell(
        string? plan, IReadOnlyList<string> settings, IReadOnlyList<string> stresses, int? days, string into, params string[] rest)
    {
        days ??= call.Get(StressOptions.Replications);
        return Spelled.Command(
        [
            "stress", call.Get(SharedOptions.Scenario),
            .. Each("--plan", plan is null ? [] : [plan]),
            .. Each("--set", [.. call.Get(SharedOptions.Set) ?? [], .. settings]),
            .. Each("--seed", call.Get(SharedOptions.Seed) is { } seed ? [$"{seed}"] : []),
            .. Each("--replications", days is null or Gate.UsualReplications ? [] : [$"{days}"]),
            .. Each("--stress", stresses),
            .. rest,
            "--out", into,
        ]);
    }
}
