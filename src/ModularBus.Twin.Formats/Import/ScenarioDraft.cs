using System.Text;
using System.Text.Json;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>The keys of a scenario being imported: those that the user gave, and those proposed with their reasons.</summary>
internal sealed class ScenarioDraft
{
    public const string LinksName = "links.csv";
    public const string StationsName = "stations.csv";
    public const string DemandName = "demand.csv";

    private const string Proposer = "the import";
    private const int CommentWidth = 116;

    private readonly Dictionary<string, string> reasons = [];

    public ScenarioDraft(IReadOnlyList<GivenSetting> given, TableFormat demandFormat)
    {
        foreach (var key in SettingKey.Of(typeof(TableFormat)))
        {
            if (key.Property.GetValue(demandFormat) is { } value)
            {
                var json = ScenarioSettings.ToNode(value)!.ToJsonString();
                SettingOverride.Apply(Root, $"demand.{key.Name}={json}", OptionNames.Flags.Give(key.Name, "").TrimEnd());
            }
        }

        foreach (var setting in given)
        {
            SettingOverride.Apply(Root, setting.Assignment, setting.Source);
        }

        SectionBinder.RefuseUnknownKeys(Root, SettingKey.Top, "");
        foreach (var key in ((string[])["network.links", "network.stations", "network.streets", "demand.file"]).Where(Has))
        {
            throw Root.At(key).Error(
                $"{key} is written by the import.", "Leave it out; the command's --help names its input files.");
        }

        // A section given as a plain value is refused here, before it is written over.
        foreach (var key in ((string[])["network", "demand"]).Where(key => Has(key) && Root.At(key).Kind != JsonValueKind.Object))
        {
            SectionBinder.RefuseUnknownKeys(
                Root.At(key), SettingKey.Top.First(section => section.Name == key).Children, key + ".");
        }

        Put("$schema", ScenarioSchema.Name);
        Put("format", ScenarioDocument.CurrentFormat);
        Put("network.links", LinksName);
        Put("network.stations", StationsName);
        Put("demand.file", DemandName);
    }

    public SettingNode Root { get; } = SettingNode.Parse("{}", Proposer, hasLines: false);

    public ScenarioDocument Document => SectionBinder.BindTop(Root, new ScenarioDocument());

    public Timetable Timetable => new(Document.Timetable, Root.At("timetable"));

    public Horizon Horizon =>
        Bind(new Scenario { Name = "", Network = new([], []), Day = Timetable.Day(DemandCounts.None, new()), Slots = [] })
            .Planning.Horizon;

    public bool Has(string key) => Root.Has(key);

    /// <summary>Sets a key, unless the user has.</summary>
    public void Propose(string key, object value, string? reason = null)
    {
        if (!Has(key))
        {
            Put(key, value, reason);
        }
    }

    public void Put(string key, object value, string? reason = null)
    {
        SettingOverride.Put(
            Root, key.Split('.'), SettingNode.Parse(ScenarioSettings.ToNode(value)!.ToJsonString(), Proposer, hasLines: false));
        if (reason is not null)
        {
            reasons[key] = reason;
        }
    }

    public void Explain(string key, string reason) => reasons[key] = reason;

    public void Remove(string section, string name) => Root.At(section).Members.Remove(name);

    /// <summary>The scenario with the settings as they stand.</summary>
    public Scenario Bind(Scenario scenario) => SectionBinder.BindTop(Root, scenario);

    /// <summary>The file: the heading as comments, then each key that is set, below the reason for it.</summary>
    public string ToText(Scenario scenario, IEnumerable<string> heading)
    {
        var text = new StringBuilder();
        foreach (var paragraph in heading)
        {
            Comment(text, "", paragraph);
        }

        var (document, bound) = (Document, Bind(scenario));
        Append(
            text,
            Root,
            SettingKey.Top,
            key => key.Property.GetValue(key.Property.ReflectedType == typeof(Scenario) ? bound : document),
            "",
            "");
        return text.Append('\n').ToString();
    }

    // Line breaks in a user's names must not end the comment.
    private static void Comment(StringBuilder text, string indent, string paragraph)
    {
        var line = $"{indent}//";
        foreach (var word in paragraph.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length + word.Length > CommentWidth)
            {
                text.Append(line).Append('\n');
                line = paragraph.StartsWith('-') ? $"{indent}//  " : $"{indent}//";
            }

            line += " " + word;
        }

        text.Append(line).Append('\n');
    }

    private void Append(
        StringBuilder text,
        SettingNode node,
        IReadOnlyList<SettingKey> keys,
        Func<SettingKey, object?> valueOf,
        string prefix,
        string indent)
    {
        var separator = "{\n";
        foreach (var key in keys.Where(key => node.Members.ContainsKey(key.Name)))
        {
            var (member, value, inner) = (node.Members[key.Name], valueOf(key), indent + "  ");
            var isSection = key.Children.Count > 0 && member is { Kind: JsonValueKind.Object, Members.Count: > 0 };
            text.Append(separator).Append(isSection && indent.Length == 0 ? "\n" : "");
            if (reasons.TryGetValue(prefix + key.Name, out var reason))
            {
                Comment(text, inner, reason);
            }

            text.Append(inner).Append('"').Append(key.Name).Append("\": ");
            if (isSection)
            {
                Append(text, member, key.Children, child => child.Property.GetValue(value), $"{prefix}{key.Name}.", inner);
            }
            else
            {
                var json = ScenarioSettings.ToNode(value) is { } tree ? JsonOutput.ToText(tree).TrimEnd() : "null";
                text.Append(json.Replace("\n", "\n" + inner, StringComparison.Ordinal));
            }

            separator = ",\n";
        }

        text.Append('\n').Append(indent).Append('}');
    }
}
