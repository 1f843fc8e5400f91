using System.Text.Json.Nodes;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Formats;

/// <summary>A sweep as <c>sweep.json</c> shows it.</summary>
public static class SweepDocument
{
    public const string Name = "sweep.json";

    private const int Format = 1;

    /// <summary>The whole document, for <see cref="JsonOutput"/>.</summary>
    public static JsonNode Of(Sweep sweep) => JsonOutput.ToNode(new
    {
        Format,
        Scenario = sweep.Scenario.Name,
        sweep.Options.Planning.Seed,
        sweep.Options.Seeds,
        sweep.Options.Replications,
        Vary = sweep.Grid.Axes.Select(axis => new { axis.Key, axis.Values }),
        Against = new { sweep.Grid.Compared.Key, Value = sweep.Grid.Compared.Values[sweep.Grid.BaselineValue] },
        Verdict = SweepWords.Verdict(sweep),
        Caveats = SweepWords.Caveats(sweep),
        Versions = Versions.Current,
        Settings = sweep.Settings.Select(setting => Of(sweep, setting)),
    });

    private static JsonNode Of(Sweep sweep, SweepSetting setting)
    {
        var fields = JsonOutput.ToNode(new
        {
            Values = sweep.Grid.Axes.Select(axis => axis.Key).Zip(setting.Values).ToDictionary(),
            setting.Riders,
            setting.Proven,
            setting.Gap,
        });
        foreach (var indicator in sweep.Indicators)
        {
            fields[indicator.Name] = JsonOutput.ToNode(setting.Figures[indicator]);
        }

        fields["difference"] = setting.Differences is { } differences
            ? JsonOutput.ToNode(sweep.Indicators.ToDictionary(indicator => indicator.Name, indicator => differences[indicator]))
            : null;
        return fields;
    }
}
