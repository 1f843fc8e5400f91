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

    public static IReadOnlyList<Indicator> All { get; } =
        [Cost, Served, ServiceRate, Transfers, TransferRatio, Km, InVehicleMinutes, WaitMinutes];

    /// <summary>Its name in JSON and CSV.</summary>
    public string Name { get; }

    /// <summary>With its unit, where it has one.</summary>
    public string Title { get; }

    /// <summary>Whether it is a share, which people read as a percentage.</summary>
    public bool IsShare { get; private init; }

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
