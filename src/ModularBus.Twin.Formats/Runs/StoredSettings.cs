using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Applies <c>--set</c> to the scenario of a stored run, whose tables are already read.</summary>
internal static class StoredSettings
{
    /// <exception cref="InputException">A key is unknown, has a bad value, or decides how the tables are read.</exception>
    public static Scenario Override(Scenario scenario, IReadOnlyList<string> overrides)
    {
        var root = SettingNode.Parse("{}", "--set", hasLines: false);
        foreach (var assignment in overrides)
        {
            SettingOverride.Apply(root, assignment);
        }

        SectionBinder.RefuseUnknownKeys(root, SettingKey.Top, "");
        var changed = SectionBinder.BindTop(root, scenario);
        var tables = SettingKey.Of(typeof(ScenarioDocument)).Select(each => each.Name).Where(root.Members.ContainsKey);
        if ((changed.Planning.Horizon == scenario.Planning.Horizon ? tables.FirstOrDefault() : "planning.horizon") is { } key)
        {
            throw root.At(key).Error($"{key} cannot be changed in a stored run.", "Name the scenario instead, with --plan RUN.");
        }

        ScenarioRules.Check(changed, root);
        return changed;
    }
}
