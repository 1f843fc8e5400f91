using System.Text.Json;

namespace ModularBus.Twin.Formats;

/// <summary>Spells an option as the user would give it, so that a remedy can be typed as it stands.</summary>
/// <param name="Section">The scenario section that holds the option, or null where it is a flag of a command.</param>
/// <param name="FlagPrefix">What such a flag starts with.</param>
public sealed record OptionNames(string? Section, string FlagPrefix = "--")
{
    public static OptionNames Flags { get; } = new((string?)null);

    /// <summary>For a table that has no options, such as one of a GTFS feed. The remedy is then to change the file.</summary>
    internal static OptionNames Fixed { get; } = new(null, "");

    /// <param name="key">The option in camel case.</param>
    public string Give(string key, string value) => Section is null
        ? $"{FlagPrefix}{JsonNamingPolicy.KebabCaseLower.ConvertName(key)} {value}"
        : $"--set {Section}.{key}={value}";

    /// <summary>The remedy that names an option, or the other where there are no options.</summary>
    internal string Either(string withOption, string without) => this == Fixed ? without : withOption;
}
