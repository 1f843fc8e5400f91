namespace ModularBus.Twin.Simulation;

/// <summary>
/// The running mean and spread of many quantities, by Welford's method, which keeps a constant's spread at exactly 0.
/// </summary>
internal sealed class Moments(int quantities)
{
    private readonly double[] means = new double[quantities];
    private readonly double[] squares = new double[quantities];

    public int Count { get; private set; }

    public Estimate this[int quantity] => Estimate.From(Count, means[quantity], squares[quantity]);

    public void Clear()
    {
        Count = 0;
        Array.Clear(means);
        Array.Clear(squares);
    }

    public void Add(ReadOnlySpan<double> values)
    {
        var weight = 1.0 / ++Count;
        for (var i = 0; i < values.Length; i++)
        {
            var step = values[i] - means[i];
            means[i] += step * weight;
            squares[i] += step * step * (1 - weight);
        }
    }

    public void Merge(Moments other)
    {
        var weight = (double)other.Count / (Count + other.Count);
        for (var i = 0; i < means.Length; i++)
        {
            var step = other.means[i] - means[i];
            means[i] += step * weight;
            squares[i] += other.squares[i] + (step * step * Count * weight);
        }

        Count += other.Count;
    }
}
