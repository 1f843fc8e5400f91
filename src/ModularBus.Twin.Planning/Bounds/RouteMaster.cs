namespace ModularBus.Twin.Planning;

/// <summary>
/// Finds prices for the route relaxation, on the columns found so far. Each bus, and each rider who may change, takes a mix of
/// its columns in which the more gainful weigh more. Prices rise where the mix asks for more than there is, and fall elsewhere.
/// </summary>
/// <remarks>
/// A linear program would give corner prices, which swing widely and leave unseen routes far ahead of the known ones.
/// </remarks>
internal sealed class RouteMaster
{
    private const int Steps = 20;
    private const double Momentum = 0.7;

    // In temperatures: columns this far behind the best weigh nothing, and are dropped.
    private const double Hopeless = 8;

    // A bus gains from many riders and seats at once, so a rider's choice is sharper, and a seat's price moves less.
    private const double RiderTemperature = 0.1;
    private const double SeatStride = 0.2;
    private const double ModuleStride = 3;

    private readonly SlotProblem problem;
    private readonly bool hasTransfers;
    private readonly List<Column> buses = [];
    private readonly List<Column>[] transfers;

    // By row: one for each group, then one for the spare seats on each road, and last the modules.
    private readonly double[] limits;
    private readonly double[] prices;
    private readonly double[] excess;
    private readonly double[] meanExcess;
    private readonly double[] meanSquare;
    private double[]? floors;
    private double idleGain;
    private long entriesSeen;

    /// <param name="riderPrices">To start from.</param>
    public RouteMaster(SlotProblem problem, bool hasTransfers, IEnumerable<double> riderPrices)
    {
        (this.problem, this.hasTransfers) = (problem, hasTransfers);
        transfers = Array.ConvertAll(problem.Groups, _ => new List<Column>());
        var roads = new double[problem.Roads.All.Length];
        limits = [.. problem.Groups.Select(group => (double)group.Riders), .. roads, problem.Supply.Count];
        prices = [.. riderPrices, .. roads, 0];
        (excess, meanExcess, meanSquare) = (new double[limits.Length], new double[limits.Length], new double[limits.Length]);
    }

    public Prices Prices => new(prices[..FirstSeatRow], prices[FirstSeatRow..^1], prices[^1]);

    /// <summary>The routes of the columns that are still in the running.</summary>
    public Route[] Routes => [.. buses.Select(bus => bus.Route!)];

    /// <summary>In the units of pricing, in which a few entries of a column are one.</summary>
    public long Work => entriesSeen / 4;

    private int FirstSeatRow => problem.Groups.Length;

    public void Add(LoadedBus bus)
    {
        var calls = bus.Route.Calls;
        int SeatRow(int link) => FirstSeatRow + problem.Roads.Between(calls[link].Station, calls[link + 1].Station);
        var seats = hasTransfers ? bus.SpareSeats.Select((spare, link) => (SeatRow(link), -spare)) : [];
        AddNew(buses, new Column(-bus.Cost, [.. bus.Riders, .. seats, (limits.Length - 1, bus.Modules)], bus.Route));
    }

    public void Add(TransferPath path) => AddNew(
        transfers[path.Group],
        new Column(path.Saving, [(path.Group, 1), .. path.Roads.Select(road => (FirstSeatRow + road, 1))]));

    /// <summary>From now on no price falls below these, and those of seats stay, so that no column's gain can rise.</summary>
    /// <param name="gainElsewhere">What a bus gains without any of the columns.</param>
    public void OnlyRaise(Prices from, double gainElsewhere)
    {
        (floors, idleGain) = ([.. from.Rider, .. from.Seat, from.Module], gainElsewhere);
        floors.CopyTo(prices, 0);
    }

    /// <summary>Moves the prices by the Adam rule, which suits any scale of excess, and drops hopeless columns.</summary>
    /// <param name="temperature">The lead in gain by which one bus column weighs e times as much as another.</param>
    /// <param name="stride">About the most that a rider's price moves in a step.</param>
    public void Improve(double temperature, double stride)
    {
        var seatStride = floors is null ? SeatStride : 0;
        for (var step = 0; step < Steps; step++)
        {
            for (var row = 0; row < limits.Length; row++)
            {
                excess[row] = -limits[row];
            }

            Mix(buses, problem.MostBuses, idleGain, temperature);
            for (var group = 0; hasTransfers && group < transfers.Length; group++)
            {
                Mix(transfers[group], limits[group], 0, RiderTemperature * temperature);
            }

            for (var row = 0; row < limits.Length; row++)
            {
                meanExcess[row] += (1 - Momentum) * (excess[row] - meanExcess[row]);
                var square = excess[row] * excess[row];
                meanSquare[row] = meanSquare[row] == 0 ? square : meanSquare[row] + (0.03 * (square - meanSquare[row]));
                var scale = row < FirstSeatRow ? 1 : row < limits.Length - 1 ? seatStride : ModuleStride;
                var move = scale * stride * meanExcess[row] / Math.Sqrt(meanSquare[row] + 1e-4);
                prices[row] = Math.Max(floors?[row] ?? 0, prices[row] + move);
            }
        }

        var least = buses.Select(bus => bus.Gain).DefaultIfEmpty().Max() - (Hopeless * temperature);
        buses.RemoveAll(bus => bus.Gain < least);
    }

    private static void AddNew(List<Column> columns, Column added)
    {
        if (!columns.Exists(column => column.Value == added.Value && column.Entries.AsSpan().SequenceEqual(added.Entries)))
        {
            columns.Add(added);
        }
    }

    /// <summary>Adds what some buses or riders ask for. Each may also take no column, and gain what is given.</summary>
    private void Mix(List<Column> columns, double takers, double gainOfNone, double temperature)
    {
        var most = gainOfNone;
        foreach (var column in columns)
        {
            var gain = column.Value;
            foreach (var (row, count) in column.Entries)
            {
                gain -= count * prices[row];
            }

            (column.Gain, most) = (gain, gain > most ? gain : most);
            entriesSeen += 8 + column.Entries.Length;
        }

        double WeightOf(double gain) => most - gain > Hopeless * temperature ? 0 : Math.Exp((gain - most) / temperature);
        var total = WeightOf(gainOfNone);
        foreach (var column in columns)
        {
            total += column.Weight = WeightOf(column.Gain);
        }

        foreach (var column in columns)
        {
            var taken = takers * column.Weight / total;
            foreach (var (row, count) in taken > 0 ? column.Entries : [])
            {
                excess[row] += taken * count;
            }
        }
    }

    /// <param name="Value">What it saves, before prices.</param>
    /// <param name="Route">Null for a rider.</param>
    private sealed record Column(double Value, (int Row, int Count)[] Entries, Route? Route = null)
    {
        public double Gain { get; set; }

        public double Weight { get; set; }
    }
}
