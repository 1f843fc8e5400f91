namespace ModularBus.Twin.Studies;

/// <summary>A scenario key, and the values that a sweep gives it, spelled as for <c>--set</c>.</summary>
public sealed record SweepAxis(string Key, IReadOnlyList<string> Values)
{
    /// <summary>The key without its section, for a heading.</summary>
    public string ShortKey => Key[(Key.IndexOf('.') + 1)..];
}

/// <summary>Every combination of some keys' values, and which of them the others are compared with.</summary>
/// <param name="Axes">The last varies fastest.</param>
/// <param name="ComparedAxis">The place of the key along which settings are compared, all other keys being equal.</param>
/// <param name="BaselineValue">The place of that key's value that the others are set against.</param>
public sealed record SweepGrid(IReadOnlyList<SweepAxis> Axes, int ComparedAxis, int BaselineValue = 0)
{
    public int Count => Stride(-1);

    public SweepAxis Compared => Axes[ComparedAxis];

    /// <summary>The baseline as <c>KEY=VALUE</c>.</summary>
    public string Baseline => $"{Compared.Key}={Compared.Values[BaselineValue]}";

    /// <summary>Which of a key's values a setting has. Settings are numbered from 0.</summary>
    public int PlaceOf(int setting, int axis) => setting / Stride(axis) % Axes[axis].Values.Count;

    /// <summary>A setting's value for each key.</summary>
    public IReadOnlyList<string> ValuesOf(int setting) => [.. Axes.Select((axis, index) => axis.Values[PlaceOf(setting, index)])];

    /// <summary>A setting as overrides, each <c>KEY=VALUE</c>.</summary>
    public IReadOnlyList<string> OverridesOf(int setting) =>
        [.. Axes.Zip(ValuesOf(setting), (axis, value) => $"{axis.Key}={value}")];

    /// <summary>The setting that this one is compared with; itself for a baseline.</summary>
    public int BaselineOf(int setting) => setting + ((BaselineValue - PlaceOf(setting, ComparedAxis)) * Stride(ComparedAxis));

    private int Stride(int axis) => Axes.Skip(axis + 1).Aggregate(1, (count, later) => checked(count * later.Values.Count));
}
