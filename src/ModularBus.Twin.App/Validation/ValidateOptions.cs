using System.CommandLine;
using System.Globalization;
using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary>The options that only <c>validate</c> has.</summary>
internal static class ValidateOptions
{
    private const int MostDrawCounts = 20;
    private const int MostSets = 10_000;

    private static readonly ValidationOptions Usual = new();

    private static readonly Option<string?> DrawCounts = new("--draws")
    {
        Description =
            $"The numbers of draws to try. Exact willingness is always the yardstick. Default: {string.Join(',', Usual.Draws)}.",
        HelpName = "D,D",
    };

    private static readonly Option<int?> Sets = OptionKinds.Number(
        "--sets", "N", "How many independent sets of draws for each D. Default: 100 divided by the slots, and at least 10.", 2,
        MostSets);

    private static readonly Option<string?> Tolerance = new("--tolerance")
    {
        Description = "The RMSE of the draw error that is good enough: transfers a day, as 0.5, or a share of them, as 5%. "
            + "Default: the larger of those two.",
        HelpName = "LIMIT",
    };

    private static readonly Option<string?> Slots = new("--slots")
    {
        Description = "Validates only these slots, as in 08:00,17:30. Default: all.",
        HelpName = "TIME,TIME",
    };

    private static readonly Option<int?> Replications =
        SharedOptions.ReplicationsWithDefault($"{Usual.Replications} for each plan");

    public static IReadOnlyList<Option> All { get; } = [DrawCounts, Sets, Tolerance, Slots, Replications];

    public static ValidationOptions Read(Invocation call) => new()
    {
        Draws = call.Get(DrawCounts) is { } counts ? ReadDraws(counts) : Usual.Draws,
        Sets = call.Get(Sets),
        Replications = call.Get(Replications) ?? Usual.Replications,
        Tolerance = call.Get(Tolerance) is { } limit ? ReadTolerance(limit) : Usual.Tolerance,
        Planning = PlanningOptions.Read(call),
    };

    /// <summary>The scenario with only the slots that <c>--slots</c> names, and their bookings.</summary>
    public static Scenario Narrow(Invocation call, Scenario scenario)
    {
        if (call.Get(Slots) is not { } list)
        {
            return scenario;
        }

        var labels = scenario.Slots.Select(slot => scenario.Day.Label(slot.Seconds)).ToList();
        var known = labels.Count > 6 ? $"{labels[0]}, {labels[1]} and so on to {labels[^1]}" : string.Join(", ", labels);
        var wanted = list.Split(',', StringSplitOptions.TrimEntries).Select(time => scenario.FindSlot(scenario.Day.Parse(time))
            ?? throw new InputException($"The scenario has no slot at {time}.", $"Choose among {known}.", Slots.Name));
        var slots = wanted.Distinct().OrderBy(slot => slot.Seconds).ToList();
        return scenario with
        {
            Slots = slots,
            Bookings = [.. scenario.Bookings.Where(booking => slots.Exists(slot => slot.Seconds == booking.SlotSeconds))],
        };
    }

    private static List<Draws> ReadDraws(string list)
    {
        var counts = list.Split(',', StringSplitOptions.TrimEntries)
            .Select(text => text.Equals(Draws.Exact.ToString(), StringComparison.OrdinalIgnoreCase) ? Draws.Exact
                : int.TryParse(text, NumberStyles.None, null, out var count) && count is > 0 and <= Draws.Most ? new Draws(count)
                : throw new InputException(
                    $"\"{text}\" is not a number of draws.",
                    $"List whole numbers from 1 to {Draws.Most} with no thousands separator, as in 10,30,1000.",
                    DrawCounts.Name))
            .Distinct()
            .ToList();
        return counts.Count <= MostDrawCounts
            ? counts
            : throw new InputException(
                $"There are {counts.Count} numbers of draws.", $"List at most {MostDrawCounts}.", DrawCounts.Name);
    }

    private static Tolerance ReadTolerance(string text)
    {
        var isShare = text.EndsWith('%');
        return double.TryParse(isShare ? text[..^1] : text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && value is >= 0 and <= 1e9
                ? isShare ? new(Share: value / 100) : new(Transfers: value)
                : throw new InputException(
                    $"\"{text}\" is not a tolerance.", "Give transfers a day, as 0.5, or a share, as 5%.", Tolerance.Name);
    }
}
