using System.CommandLine;
using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary>The options that lay out a sweep's grid.</summary>
internal static class GridOptions
{
    private static readonly Option<string[]> Vary = new("--vary")
    {
        Description = "A scenario key and its values, as a list (A,B,C) or a range (FROM..TO:STEP). Repeat it for a grid.",
        HelpName = "KEY=A,B",
    };

    private static readonly Option<string?> Against = new("--against")
    {
        Description = "The value that the key's others are compared with, all else equal. Default: the first of the last key varied.",
        HelpName = "KEY=VALUE",
    };

    public static IReadOnlyList<Option> All { get; } = [Vary, Against];

    public static SweepGrid Read(Invocation call)
    {
        var axes = (call.Get(Vary) ?? []).Select(ReadAxis).ToList();
        if (axes.Count == 0)
        {
            throw new InputException(
                "There is nothing to vary.", "Add a key and its values, as in --vary transfers.offers=none,advance.");
        }

        if (axes.CountBy(axis => axis.Key, StringComparer.OrdinalIgnoreCase).FirstOrDefault(key => key.Value > 1).Key is { } twice)
        {
            throw new InputException($"{twice} is varied twice.", "List all its values in one --vary.", Vary.Name);
        }

        var fixedKeys = (call.Get(SharedOptions.Set) ?? []).Select(assignment => assignment.Split('=')[0].Trim());
        if (fixedKeys.Intersect(axes.Select(axis => axis.Key), StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } both)
        {
            throw new InputException($"{both} is both set and varied.", $"Leave out its {SharedOptions.Set.Name}.", Vary.Name);
        }

        return call.Get(Against) is { } baseline
            ? WithBaseline(axes, baseline)
            : new SweepGrid(axes, Math.Max(0, axes.FindLastIndex(axis => axis.Values.Count > 1)));
    }

    private static SweepAxis ReadAxis(string text)
    {
        var source = $"{Vary.Name} {text}";
        return text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } key, var list]
            ? new SweepAxis(key, ValueList.Read(list, source))
            : throw new InputException("This is not KEY=A,B.", "Write it as --vary transfers.offers=none,advance.", source);
    }

    private static SweepGrid WithBaseline(List<SweepAxis> axes, string text)
    {
        var source = $"{Against.Name} {text}";
        var parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
        var axis = axes.FindIndex(each => each.Key.Equals(parts[0], StringComparison.OrdinalIgnoreCase));
        if (axis < 0)
        {
            throw new InputException(
                "This names no key that is varied.",
                $"Write it as KEY=VALUE, with one of {string.Join(", ", axes.Select(each => each.Key))}.", source);
        }

        var values = axes[axis].Values;
        var place = parts is [_, var wanted] ? values.ToList().FindIndex(value => ValueList.AreSame(value, wanted)) : 0;
        return place >= 0
            ? new SweepGrid(axes, axis, place)
            : throw new InputException(
                $"{axes[axis].Key} does not take that value.", $"Choose one of {string.Join(", ", values)}.", source);
    }
}
