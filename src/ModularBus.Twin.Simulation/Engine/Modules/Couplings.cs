using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>
/// Decides which modules of a whole-day run leave as one bus. A module only ever waits for one that is on an earlier run or at
/// the same stop, so no two wait for each other for ever.
/// </summary>
internal sealed class Couplings(SimulatedDay day)
{
    private readonly int coupleSeconds = RunningTimes.WholeSeconds(day.Scenario.Fleet.CoupleMinutes);
    private readonly int uncoupleSeconds = RunningTimes.WholeSeconds(day.Scenario.Fleet.UncoupleMinutes);
    private readonly int maxWaitSeconds = RunningTimes.WholeSeconds(day.Scenario.Operations.MaxCouplingWaitMinutes);
    private readonly Trip[] gathered = new Trip[day.Scenario.Fleet.CostPerKm.Count];

    /// <summary>Makes one bus of these trips for the rest of their run.</summary>
    public static void Join(ReadOnlySpan<Trip> bus)
    {
        var modules = 0;
        foreach (var part in bus)
        {
            modules += part.Today.Modules.Count;
        }

        foreach (var part in bus)
        {
            (part.Today.Leader, part.Today.BusModules) = (bus[0], modules);
        }
    }

    /// <summary>
    /// The trips that would leave with this one. There are none while it must wait for a partner that will then try in its turn.
    /// </summary>
    /// <param name="untilSeconds">How long they stay for late partners, and to couple and uncouple.</param>
    public ReadOnlySpan<Trip> Gather(Trip trip, out int untilSeconds)
    {
        var (count, leader) = (0, trip.Today.Leader);
        untilSeconds = 0;
        foreach (var partner in trip.Partners)
        {
            if (partner.Today.Leader != leader || partner.Today.Phase == TripPhase.Ended)
            {
                continue;
            }

            if (leader is null && !HasCome(partner))
            {
                if (partner == trip)
                {
                    return [];
                }

                untilSeconds = Math.Max(untilSeconds, trip.First.DepartSeconds + maxWaitSeconds);
            }
            else if (partner.Today.Phase == TripPhase.Standing)
            {
                gathered[count++] = partner;
            }
            else
            {
                return [];
            }
        }

        var bus = gathered.AsSpan(0, count);
        foreach (var part in leader is null ? bus : [])
        {
            untilSeconds = Math.Max(untilSeconds, FormedSeconds(part, bus));
        }

        return bus;
    }

    /// <summary>Whether a trip's module is at the first stop, and so are all from which it cannot part.</summary>
    private bool HasCome(Trip trip)
    {
        foreach (var bound in trip.Bound)
        {
            if (bound.Today.Phase != TripPhase.Ended && !IsThere(bound))
            {
                return false;
            }
        }

        return IsThere(trip);
    }

    private bool IsThere(Trip trip) => trip.Today.CallsReached > 0 && trip.First.Today.ArrivedSeconds <= day.Now;

    /// <summary>When a module has uncoupled from those that it came with, and coupled to the rest of this bus.</summary>
    private int FormedSeconds(Trip part, ReadOnlySpan<Trip> bus)
    {
        ref var module = ref part.Shift!.Today;
        if (module.ArrivedSeconds is not { } arrived)
        {
            return 0;
        }

        var (cameWith, staying) = (module.ArrivedOn?.Today.Leader, 0);
        foreach (var other in bus)
        {
            staying += other == part || (cameWith is not null && other.Shift!.Today.ArrivedOn?.Today.Leader == cameWith) ? 1 : 0;
        }

        return arrived + (staying < cameWith?.Today.BusModules ? uncoupleSeconds : 0)
            + (staying < bus.Length ? coupleSeconds : 0);
    }
}
