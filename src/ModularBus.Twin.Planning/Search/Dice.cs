using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>The random choices of one search, as a sequence fixed by its key.</summary>
internal sealed class Dice(RandomKey key)
{
    private long throws;

    /// <summary>From 0 up to, but not including, <paramref name="count"/>.</summary>
    public int Below(int count) => (int)(((key.With(throws++).Bits >> 32) * (ulong)count) >> 32);

    public double Uniform() => key.With(throws++).Uniform();

    public bool OneIn(int count) => Below(count) == 0;

    public T Pick<T>(T[] items) => items[Below(items.Length)];

    public T Pick<T>(List<T> items) => items[Below(items.Count)];
}
