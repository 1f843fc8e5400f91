using ModularBus.Twin.Core;

namespace ModularBus.Twin.Reporting;

/// <summary>A duty as its driver lives it: halt after halt, with who boards and alights at each.</summary>
internal sealed record ModuleDay(Duty Duty, IReadOnlyList<Halt> Halts)
{
    public int Module => Duty.Module;

    public int Boardings => Halts.Sum(halt => halt.Doors.Where(door => door.Boards).Sum(door => door.Journey.Riders));

    public double ServiceKm => Halts.Where(halt => halt.LeavesInService).Sum(halt => halt.Onward!.Value.Km);

    public double EmptyKm => Halts.Where(halt => halt.LeavesEmpty).Sum(halt => halt.Onward!.Value.Km);

    /// <summary>Each halt that the module drives away from, with the one that it drives to.</summary>
    public IEnumerable<(Halt From, Halt To)> Moves => Halts.Zip(Halts.Skip(1)).Where(move => move.First.After is not null);

    /// <summary>In order of module.</summary>
    public static IReadOnlyList<ModuleDay> In(GeneralPlan plan)
    {
        var doors = (
            from journey in plan.Journeys
            from leg in Enumerable.Range(0, journey.Rides.Count)
            from door in new DoorUse[] { new(journey, leg, Boards: true), new(journey, leg, Boards: false) }
            select door).ToLookup(door => (door.Ride.Module, door.Boards ? door.Ride.Board : door.Ride.Alight));
        return
        [
            .. plan.Duties.Select(duty => new ModuleDay(
                duty, HaltsOf(plan, duty, visit => doors[(plan.Horizon == Horizon.Day ? duty.Module : null, visit)]))),
        ];
    }

    private static List<Halt> HaltsOf(GeneralPlan plan, Duty duty, Func<Visit, IEnumerable<DoorUse>> doorsAt)
    {
        List<Halt> halts = [];
        var (riders, wheelchairs) = (0, 0);
        foreach (var index in duty.Runs)
        {
            var run = plan.Runs[index];
            foreach (var (place, (station, arrives, leaves)) in run.Stops.Index())
            {
                List<DoorUse> doors = [.. doorsAt(new Visit(index, place)).OrderBy(door => (door.Seconds, door.Boards))];
                riders += doors.Sum(door => door.Boards ? door.Journey.Riders : -door.Journey.Riders);
                wheelchairs += doors.Sum(door => door.Boards ? door.Journey.Wheelchairs : -door.Journey.Wheelchairs);
                var ends = place == run.Stops.Count - 1;
                var halt = new Halt(station, arrives, leaves, place == 0 ? null : run, ends ? null : run, doors)
                {
                    Riders = riders,
                    Wheelchairs = wheelchairs,
                    Onward = ends ? null : plan.WaysOf(index)[place],
                    Pause = ends ? duty.Pauses.Where(pause => pause.AfterRun == index).Cast<Pause?>().FirstOrDefault() : null,
                };

                // Where each slot has the whole fleet, one route need not start where and when the last one ended.
                if (place == 0 && halts is [.., var last] && last.Station == station && last.ArriveSeconds <= leaves)
                {
                    halts[^1] = halt with
                    {
                        ArriveSeconds = last.ArriveSeconds,
                        Before = last.Before,
                        Doors = [.. last.Doors.Concat(doors).OrderBy(door => door.Seconds)],
                        Pause = last.Pause,
                    };
                }
                else
                {
                    halts.Add(halt);
                }
            }
        }

        return halts;
    }
}
