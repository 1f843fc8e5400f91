using System.Numerics;
using System.Runtime.CompilerServices;

namespace ModularBus.Twin.Planning;

/// <summary>The buses that call at each station, as bits.</summary>
internal sealed class BusSets(int stationCount, int busCount)
{
    private readonly int words = (busCount + 63) / 64;
    private readonly ulong[] bits = new ulong[stationCount * ((busCount + 63) / 64)];

    /// <summary>Adds a bus at the stations of its route, or removes it where it was there.</summary>
    public void Toggle(int bus, Route route)
    {
        foreach (var call in route.Calls)
        {
            bits[(call.Station * words) + (bus >> 6)] ^= 1UL << bus;
        }
    }

    /// <summary>The buses that call at both stations, in either order.</summary>
    public Enumerator At(int station, int other) => new(bits.AsSpan(station * words, words), bits.AsSpan(other * words, words));

    internal ref struct Enumerator(ReadOnlySpan<ulong> first, ReadOnlySpan<ulong> second)
    {
        private readonly ReadOnlySpan<ulong> first = first;
        private readonly ReadOnlySpan<ulong> second = second;
        private int word = -1;
        private ulong left;

        public int Current { get; private set; }

        public readonly Enumerator GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            while (left == 0)
            {
                if (++word == first.Length)
                {
                    return false;
                }

                left = first[word] & second[word];
            }

            Current = (word << 6) + BitOperations.TrailingZeroCount(left);
            left &= left - 1;
            return true;
        }
    }
}
