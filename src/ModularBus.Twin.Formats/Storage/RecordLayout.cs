using System.Reflection;

namespace ModularBus.Twin.Formats;

/// <summary>
/// The integer keys of a stored record: its constructor's parameters, then its other settable properties, as declared.
/// So domain types need no attributes, and a field added at the end needs nothing else. Keys must never be reordered or removed.
/// </summary>
internal sealed class RecordLayout
{
    private readonly ConstructorInfo constructor;
    private readonly ParameterInfo[] parameters;

    public RecordLayout(Type type)
    {
        constructor = type.GetConstructors().MaxBy(each => each.GetParameters().Length)
            ?? throw new NotSupportedException($"{type.Name} has no public constructor, so it cannot be stored.");
        parameters = constructor.GetParameters();
        var properties = type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .OrderBy(property => property.MetadataToken).ToList();
        var positional = parameters.Select(parameter => properties.Single(
            property => property.Name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase)));

        // A count of threads belongs to the machine, and would make equal work look different.
        var settable = properties.Where(property => property.SetMethod is { IsPublic: true } && property.Name != "Threads");
        Fields = [.. positional.Union(settable)];
    }

    /// <summary>The property for each key.</summary>
    public IReadOnlyList<PropertyInfo> Fields { get; }

    /// <summary>
    /// Makes a record from the values of its first keys. The rest, which an older file lacks, get their defaults.
    /// </summary>
    public object Create(IReadOnlyList<object?> values)
    {
        var record = constructor.Invoke(
            [.. parameters.Select((parameter, key) => key < values.Count ? values[key] : Default(parameter))]);
        for (var key = parameters.Length; key < values.Count; key++)
        {
            Fields[key].SetValue(record, values[key]);
        }

        return record;
    }

    private static object? Default(ParameterInfo parameter) =>
        parameter.HasDefaultValue ? parameter.DefaultValue
        : parameter.ParameterType is { IsInterface: true, GenericTypeArguments: [var item] } ? Array.CreateInstance(item, 0)
        : null;
}
