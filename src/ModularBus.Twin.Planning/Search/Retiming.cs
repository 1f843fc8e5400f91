namespace ModularBus.Twin.Planning;

/// <summary>Proposes start delays and holds that keep to the limits of a timetable.</summary>
internal sealed class Retiming(TimingRules rules, ModuleSupply supply, Dice dice)
{
    /// <summary>
    /// A working on a new route that keeps the bus's times, as far as it can, at the stations that it still calls at.
    /// </summary>
    public Working Onto(Route route, int modules, BusState bus)
    {
        if (!rules.Synchronize)
        {
            return new Working(route, modules, null);
        }

        var delays = new int[route.LinkCount];
        var wanted = dice.Below(rules.MaxStartDelay + 1);
        for (var link = delays.Length - 1; link >= 0; link--)
        {
            var call = route.Calls[link];
            delays[link] = wanted = bus.StopAt[call.Station] is >= 0 and var stop
                ? bus.Working!.Depart(stop) - call.DepartSeconds
                : wanted;
        }

        return new Working(route, modules, WithinLimits(route, modules, delays));
    }

    /// <summary>A working that runs one link, and all after it, later or earlier by up to this many seconds.</summary>
    public Working Shifted(Working working, int link, int seconds)
    {
        var delays = (int[])working.Delays!.Clone();
        var first = dice.OneIn(2) ? 0 : link;
        var target = delays[link] + seconds;
        for (var other = 0; other < delays.Length; other++)
        {
            // A hold before the link shrinks to let it run earlier; one after it may take up the change.
            delays[other] = other < first ? Math.Min(delays[other], target)
                : other > link && first > 0 ? Math.Max(delays[other], target)
                : delays[other] + seconds;
        }

        return working with { Delays = WithinLimits(working.Route, working.Modules, delays) };
    }

    private int[] WithinLimits(Route route, int modules, int[] delays)
    {
        delays[0] = Math.Min(Math.Max(delays[0], supply.LeastWait(route.Start, modules)), rules.MaxStartDelay);
        for (var link = 1; link < delays.Length; link++)
        {
            delays[link] = Math.Clamp(
                delays[link], delays[link - 1], Math.Min(delays[link - 1] + rules.MaxHold, delays[0] + route.SpareSeconds));
        }

        return delays;
    }
}
