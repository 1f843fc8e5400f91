namespace ModularBus.Twin.Studies;

/// <summary>A figure by which a sweep compares its settings: a day's total, or the ratio of two.</summary>
public sealed class Indicator
{
    private readonly Func<DayTotals, double> amount;
    private readonly Func<DayTotals, double> per;

    private Indicator(string name, string title, Func<DayTotals, double> amount, Func<DayTotals, double>? per = null) =>
        (Name, Title, this.amount, this.per) = (name, title, amount, per ?? (_ => 1));

    public static Indicator Cost { get; } = new("cost", "System cost", day => day.Cost);

    public static Indicator Served { get; } = new("served", "Riders served", day => day.Served);

    public static Indicator ServiceRate { get; } =
        new("serviceRate", "Service rate", day => day.Served, day => day.Riders) { IsShare = true };

    public static Indicator Transfers { get; } = new("transfers", "Transfers", day => day.Transfers);

    public static Indicator TransferRatio { get; } =
        new("transferRatio", "Transfer ratio", day => day.Transfers, day => day.Served) { IsShare = true };

    public static Indicator Km { get; } = new("km", "Distance, km", day => day.Km);

    public static Indicator InVehicleMinutes { get; } =
        new("inVehicleMinutes", "In-vehicle time, min", day => day.RidingMinutes, day => day.Served);

    public static Indicator WaitMinutes { get; } =
        new("waitMinutes", "Waiting time, min", day => day.WaitMinutes, day => day.Served);

    /// <summary>Not a number for a slot plan, which promises no times.</summary>
    public static Indicator PromisesKept { get; } =
        new("promisesKept", "Promises kept", day => day.PromisesKept, day => day.Promised) { IsShare = true };

    /// <summary>Those to which the plan gives work, without standbys.</summary>
    public static Indicator ModulesUsed { get; } = new("modulesUsed", "Modules used", day => day.Modules);

    public static Indicator TotalKm { get; } = new("totalKm", "Total distance, km", day => day.Km + day.EmptyKm);

    /// <summary>Those that every sweep has.</summary>
    public static IReadOnlyList<Indicator> All { get; } =
        [Cost, Served, ServiceRate, Transfers, TransferRatio, Km, InVehicleMinutes, WaitMinutes];

    /// <summary>Those of a sweep in which any setting plans a whole day.</summary>
    internal static IReadOnlyList<Indicator> OfWholeDays { get; } = [.. All, PromisesKept, ModulesUsed, TotalKm];

    /// <summary>Its name in JSON and CSV.</summary>
    public string Name { get; }

    /// <summary>With its unit, where it has one.</summary>
    public string Title { get; }

    /// <summary>Whether it is a share, which people read as a percentage.</summary>
    public bool IsShare { get; private init; }

    /// <summary>How many decimals people need of it, unless it is a share.</summary>
    public int Decimals => this == Km || this == TotalKm || this == ModulesUsed ? 1 : 2;

    /// <summary>
    /// One value for each unit, whose mean is the ratio of the means and whose spread is that ratio's, by the delta method.
    /// So ratios get intervals, and pair, as totals do. Where nothing is there to divide by, they are not numbers.
    /// </summary>
    internal double[] Over(IReadOnlyList<DayTotals> units)
    {
        var meanPer = units.Average(per);
        var ratio = units.Average(amount) / meanPer;
        return [.. units.Select(unit => ratio + ((amount(unit) - (ratio * per(unit))) / meanPer))];
    }
}
