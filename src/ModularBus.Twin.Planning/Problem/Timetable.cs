namespace ModularBus.Twin.Planning;

/// <summary>Times buses so that their connections hold.</summary>
internal static class Timetable
{
    /// <summary>
    /// The seconds that each bus is behind its undelayed times on each link, or null where the connections cannot all hold.
    /// All rules bound a difference of two times, so one timetable is earliest everywhere, and no rider waits less in another.
    /// </summary>
    public static int[][]? Earliest(TimingRules rules, Route?[] routes, IEnumerable<Connection> connections)
    {
        int[][] delays = [.. routes.Select(route => new int[route?.LinkCount ?? 0])];
        if (!rules.Synchronize)
        {
            return delays;
        }

        var changes = connections.Select(change => (change, change.UndelayedGap(routes))).ToList();
        var changed = true;
        void AtLeast(ref int delay, int least) => (changed, delay) = (changed || delay < least, Math.Max(delay, least));

        for (var passesLeft = delays.Sum(bus => bus.Length) + 1; changed && passesLeft > 0; passesLeft--)
        {
            changed = false;
            foreach (var ((feeder, alight, onward, board), gap) in changes)
            {
                AtLeast(ref delays[onward][board], delays[feeder][alight - 1] + rules.MinGap - gap);
                AtLeast(ref delays[feeder][alight - 1], delays[onward][board] + gap - rules.MaxGap);
            }

            foreach (var (bus, delay) in delays.Index().Where(bus => bus.Item.Length > 0))
            {
                AtLeast(ref delay[0], delay[^1] - routes[bus]!.SpareSeconds);
                for (var link = 1; link < delay.Length; link++)
                {
                    AtLeast(ref delay[link], delay[link - 1]);
                    AtLeast(ref delay[link - 1], delay[link] - rules.MaxHold);
                }

                if (delay[0] > rules.MaxStartDelay)
                {
                    return null;
                }
            }
        }

        return changed ? null : delays;
    }
}
