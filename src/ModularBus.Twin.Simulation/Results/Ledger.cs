using System.Runtime.CompilerServices;

namespace ModularBus.Twin.Simulation;

internal enum TransferCount
{
    Offered,
    Accepted,
    Completed,
    Missed,
    Lost,
    FellShort,
}

internal enum BusCount
{
    StartDelayMinutes,
    EndDelayMinutes,
    Unfinished,
    Denied,
    Failed,
    Lost,
}

/// <summary>Every count of one simulated day in one array, so that a day is cleared and averaged in one pass.</summary>
internal sealed class Ledger(int slots, int buses, int transfers)
{
    private int used;

    public double[] Values { get; } = new double[
        ((slots + 1) * Size<Measure>()) + (buses * Size<BusCount>()) + (transfers * Size<TransferCount>())];

    public Tally<T> Open<T>()
        where T : struct, Enum
    {
        used += Size<T>();
        return new Tally<T>(Values, used - Size<T>(), Size<T>());
    }

    private static int Size<T>()
        where T : struct, Enum => Enum.GetValues<T>().Length;
}

/// <summary>The part of a ledger that belongs to the day, a slot, a bus or a transfer.</summary>
internal readonly struct Tally<T>(double[] values, int start, int length)
    where T : struct, Enum
{
    public Span<double> All => values.AsSpan(start, length);

    public ref double this[T count] => ref values[PlaceOf(count)];

    public int PlaceOf(T count) => start + Unsafe.BitCast<T, int>(count);
}
