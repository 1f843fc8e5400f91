using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>The riders between two stations who are shared evenly by consecutive slots. They need not be whole.</summary>
internal readonly record struct Share(int FirstSlot, int Slots, int Origin, int Destination, double Riders);

/// <summary>Turns shares into whole riders for each slot, by rounding or by sampling.</summary>
internal static class WholeRiders
{
    /// <summary>The riders in each slot before rounding.</summary>
    public static double[] Expected(IEnumerable<Share> shares, int slotCount)
    {
        var riders = new double[slotCount];
        foreach (var ((first, slots), total) in shares.AggregateBy(share => (share.FirstSlot, share.Slots), 0.0, (sum, share) => sum + share.Riders))
        {
            for (var slot = first; slot < first + slots; slot++)
            {
                riders[slot] += total / slots;
            }
        }

        return riders;
    }

    /// <summary>
    /// Rounds the running total, so that each share moves by less than one rider, whole shares stay as they are, and the
    /// total is kept. Riders are dealt to a share's slots in turn, which keeps those slots level.
    /// </summary>
    public static IReadOnlyList<RiderGroup>[] Round(IReadOnlyList<Share> shares, int slotCount)
    {
        var slots = Enumerable.Range(0, slotCount).Select(_ => new List<RiderGroup>()).ToArray();
        var (carried, dealt) = (0.0, 0);
        foreach (var share in shares)
        {
            var riders = (int)Math.Floor(carried + share.Riders + 0.5 + 1e-7);
            carried += share.Riders - riders;
            for (var turn = 0; turn < Math.Min(riders, share.Slots); turn++)
            {
                var hand = (riders / share.Slots) + (turn < riders % share.Slots ? 1 : 0);
                slots[share.FirstSlot + ((dealt + turn) % share.Slots)].Add(
                    new RiderGroup(share.Origin, share.Destination, hand));
            }

            dealt += riders;
        }

        return [.. slots.Select(Merge)];
    }

    /// <summary>Draws each slot's riders independently, in proportion to its shares. A slot with no share stays empty.</summary>
    public static IReadOnlyList<RiderGroup>[] Sample(
        IReadOnlyList<Share> shares, IReadOnlyList<int> slotSeconds, int riders, long seed)
    {
        var ranges = shares.Where(share => share.Riders > 0).GroupBy(share => (share.FirstSlot, share.Slots)).ToList();
        var slots = new IReadOnlyList<RiderGroup>[slotSeconds.Count];
        for (var slot = 0; slot < slots.Length; slot++)
        {
            var own = ranges.Where(range => slot >= range.Key.FirstSlot && slot < range.Key.FirstSlot + range.Key.Slots)
                .SelectMany(range => range).ToList();
            var total = 0.0;
            var cumulative = own.ConvertAll(share => total += share.Riders / share.Slots);
            var key = RandomKey.For(seed, "demand sample").With(slotSeconds[slot]);
            slots[slot] = Merge(
                from rider in Enumerable.Range(0, own.Count == 0 ? 0 : riders)
                let found = cumulative.BinarySearch(key.With(rider).Uniform() * total)
                let share = own[found < 0 ? ~found : found]
                select new RiderGroup(share.Origin, share.Destination, 1));
        }

        return slots;
    }

    public static IReadOnlyList<RiderGroup> Merge(IEnumerable<RiderGroup> groups) =>
    [
        .. groups.AggregateBy(group => (group.Origin, group.Destination), 0, (riders, group) => riders + group.Riders)
            .OrderBy(pair => pair.Key)
            .Select(pair => new RiderGroup(pair.Key.Origin, pair.Key.Destination, pair.Value)),
    ];
}
