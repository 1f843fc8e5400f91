using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Fills settings records from JSON, by reflection, so that a new setting needs only its property.</summary>
internal static class SectionBinder
{
    /// <summary>A copy of a record with the top-level keys that belong to it. The caller has refused unknown keys.</summary>
    public static T BindTop<T>(SettingNode root, T defaults)
        where T : class => (T)Fill(root, defaults, "");

    public static void RefuseUnknownKeys(SettingNode node, IReadOnlyList<SettingKey> keys, string prefix)
    {
        if (node.Kind != JsonValueKind.Object)
        {
            throw node.Error(
                $"{(prefix.Length == 0 ? "A scenario" : prefix[..^1])} must be an object in braces, "
                    + $"not {Spelling.Quote(node.Text)}.",
                $"Its keys are {string.Join(", ", keys.Select(key => key.Name))}.");
        }

        foreach (var (name, member) in node.Members.Where(member => keys.All(key => key.Name != member.Key)))
        {
            throw member.Error($"{Spelling.Quote(prefix + name)} is not a known key.", Suggest(name, keys, prefix));
        }
    }

    public static object Bind(SettingNode node, Type type, object? defaults, string path)
    {
        RefuseUnknownKeys(node, SettingKey.Of(type), path + ".");
        return Fill(node, defaults ?? Activator.CreateInstance(type)!, path + ".");
    }

    private static object Fill(SettingNode node, object defaults, string prefix)
    {
        var section = defaults.GetType().GetMethod("<Clone>$")!.Invoke(defaults, null)!;
        foreach (var key in SettingKey.Of(section.GetType()))
        {
            if (node.Members.TryGetValue(key.Name, out var member) && member.Kind != JsonValueKind.Null)
            {
                key.Property.SetValue(
                    section, ValueBinder.Bind(member, key.Type, key, key.Property.GetValue(section), prefix + key.Name));
            }
            else if (key.IsRequired)
            {
                throw node.Error($"{prefix}{key.Name} is missing.", $"Add it. {key.Description}".TrimEnd());
            }
            else if (member is not null && key.MayBeNull)
            {
                key.Property.SetValue(section, null);
            }
        }

        if ((section as IValidatableObject)?.Validate(new ValidationContext(section)).FirstOrDefault() is { } fault)
        {
            throw Explain(fault, node, prefix);
        }

        return section;
    }

    // A record's own rule gives its cause in the first sentence, and its remedy in the rest.
    private static InputException Explain(ValidationResult fault, SettingNode node, string prefix)
    {
        var place = node.At(SettingKey.Spell(fault.MemberNames.FirstOrDefault() ?? ""));
        var sentences = (fault.ErrorMessage ?? "The settings do not fit together.").Split(". ", 2);
        var cause = (prefix.Length == 0 ? "" : $"In {prefix[..^1]}: ") + sentences[0].TrimEnd('.') + ".";
        return place.Error(cause, sentences.ElementAtOrDefault(1) ?? "Change it; docs/scenario.md describes each key.");
    }

    private static string Suggest(string name, IReadOnlyList<SettingKey> keys, string prefix)
    {
        var everywhere = SettingKey.Below(SettingKey.Top).Select(key => key.Path).ToList();
        var nearest = Spelling.Nearest(name, keys.Select(key => key.Name)) is { } sibling ? prefix + sibling : null;
        var misplaced = everywhere.Find(path => path == name || path.EndsWith("." + name, StringComparison.Ordinal));
        return (misplaced is not null && !(nearest?.Length <= prefix.Length + name.Length + 1) ? misplaced : nearest) is { } meant
            ? $"Did you mean \"{meant}\"?"
            : $"The keys here are {string.Join(", ", keys.Select(key => key.Name))}.";
    }
}
