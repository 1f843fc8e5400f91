using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>
/// One key of a scenario file: a property of a settings record. Loading, the schema and the archive all go by these.
/// </summary>
internal sealed record SettingKey(PropertyInfo Property)
{
    // What a scenario holds beside its settings sections and its required data.
    private static readonly string[] NotSettings =
        [nameof(Scenario.Description), nameof(Scenario.DemandIsMadeUp), nameof(Scenario.Skipped), nameof(Scenario.Bookings)];

    /// <summary>The keys at the top of a scenario file.</summary>
    public static IReadOnlyList<SettingKey> Top => [.. Of(typeof(ScenarioDocument)), .. Of(typeof(Scenario))];

    public string Name => Property.GetCustomAttribute<JsonPropertyNameAttribute>()?.Name ?? Spell(Property.Name);

    public Type Type => Plain(Property.PropertyType);

    public string? Description => Property.GetCustomAttribute<DescriptionAttribute>()?.Description;

    /// <summary>The bounds of a number, or of each number in a list.</summary>
    public RangeAttribute? Range => Property.GetCustomAttribute<RangeAttribute>();

    public LengthAttribute? Length => Property.GetCustomAttribute<LengthAttribute>();

    /// <summary>The value where a file leaves the key out; null for a section, and where it depends on other keys.</summary>
    public object? Default =>
        IsRequired || Children.Count > 0 ? null : Property.GetValue(Activator.CreateInstance(Property.ReflectedType!));

    public bool IsRequired =>
        Property.IsDefined(typeof(RequiredMemberAttribute)) || Property.IsDefined(typeof(RequiredAttribute));

    public bool MayBeNull => new NullabilityInfoContext().Create(Property).ReadState == NullabilityState.Nullable;

    /// <summary>The keys inside this one, where it is a section or a list of sections.</summary>
    public IReadOnlyList<SettingKey> Children => (ItemType(Type) ?? Type) is var type && IsSection(type) ? Of(type) : [];

    public static IReadOnlyList<SettingKey> Of(Type section) =>
    [
        .. section.GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Where(property => property.SetMethod is { IsPublic: true })
            .OrderBy(property => property.DeclaringType != section)
            .ThenBy(property => property.MetadataToken)
            .Select(property => new SettingKey(property))
            .Where(key => section != typeof(Scenario) || !(key.IsRequired || NotSettings.Contains(key.Property.Name))),
    ];

    /// <summary>Every key below these, with its dotted path.</summary>
    public static IEnumerable<(string Path, SettingKey Key)> Below(IEnumerable<SettingKey> keys, string prefix = "") =>
        keys.SelectMany(key => Below(key.Children, $"{prefix}{key.Name}.").Prepend((prefix + key.Name, key)));

    public static string Spell(string name) => JsonNamingPolicy.CamelCase.ConvertName(name);

    public static Type Plain(Type type) => Nullable.GetUnderlyingType(type) ?? type;

    public static Type? ItemType(Type type) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>) ? type.GenericTypeArguments[0] : null;

    public static bool IsMap(Type type) => type == typeof(IReadOnlyDictionary<string, string>);

    public static bool IsSection(Type type) => type.IsClass && type != typeof(string);
}
