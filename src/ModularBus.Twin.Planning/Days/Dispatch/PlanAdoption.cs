using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Turns a whole-day plan into the state in which a dispatcher starts the day.</summary>
internal static class PlanAdoption
{
    /// <summary>Bookings that are made during the day are left out, whether or not the plan serves them.</summary>
    public static DayState Of(Scenario scenario, DayPlan dayPlan, long seed)
    {
        var (plan, state) = (new GeneralPlan(scenario, dayPlan), new DayState(seed));
        var parties = plan.Journeys.Where(journey => plan.Bookings[journey.Booking].BookedSeconds is null)
            .ToLookup(journey => journey.Booking);
        var reasons = RefusedBooking.In(plan).ToDictionary(refused => refused.Booking, refused => refused.Reason);
        foreach (var (number, booking) in plan.Bookings.Index())
        {
            var change = parties[number].FirstOrDefault() is { Rides: [var feeder, var onward] } journey
                ? new Change(
                    plan[feeder.Alight].Station, feeder.Incentive, false, feeder.BoardSeconds, feeder.AlightSeconds, onward.BoardSeconds)
                {
                    ExtraMinutes = ExtraMinutes.Of(plan, journey),
                }
                : null;
            var standing = reasons.ContainsKey(number) ? Standing.Refused : change is null ? Standing.Promised : Standing.Offered;
            state.Reservations.Add(booking.BookedSeconds is not null ? null : new(booking, plan.Promises[number], standing)
            {
                Change = change,
                Reason = standing == Standing.Refused ? reasons[number] : null,
            });
        }

        // Couplings that were planned around later bookings would give sight of them.
        var isWhole = parties.Sum(party => party.Count()) == plan.Journeys.Count;
        var doors = parties.SelectMany(party => Doors(plan, [.. party])).ToList();
        var doorsOf = doors.ToLookup(door => door.Module, door => door.Order);
        var orders = doors.Concat(isWhole ? Couplings(plan, parties, doorsOf) : [])
            .ToLookup(each => each.Module, each => (each.Rank, each.Order));
        state.Modules.AddRange(orders.OrderBy(module => module.Key).Select(module => new ModuleLog(module.Key)
        {
            Ahead = [.. module.OrderBy(each => (each.Order.StartSeconds, each.Order.EndSeconds, each.Rank)).Select(each => each.Order)],
        }));
        return state;
    }

    private static Order At(OrderKind kind, int station, int seconds, int lasts) =>
        new(kind, station, station, seconds, seconds, seconds, seconds + lasts) { NotBeforeSeconds = seconds };

    /// <summary>The rank orders what takes no time at one stop: alighting, boarding, and then coupling.</summary>
    private static IEnumerable<(int Module, int Rank, Order Order)> Doors(GeneralPlan plan, Journey[] parts)
    {
        var (number, booking) = (parts[0].Booking, plan.Bookings[parts[0].Booking]);
        foreach (var (leg, ride) in parts.SelectMany(part => part.Rides).Index())
        {
            var board = At(OrderKind.Board, plan[ride.Board].Station, ride.BoardSeconds, booking.BoardingSeconds);
            var alight = At(OrderKind.Alight, plan[ride.Alight].Station, ride.AlightSeconds, booking.AlightingSeconds);
            yield return (ride.Module!.Value, 2, board with { Booking = number, Leg = leg });
            yield return (ride.Module.Value, 1, alight with { Booking = number, Leg = leg });
        }
    }

    /// <summary>The stretches that modules run as one bus, but for those of a party that fills them, which keeps them together.</summary>
    private static IEnumerable<(int Module, int Rank, Order Order)> Couplings(
        GeneralPlan plan, ILookup<int, Journey> parties, ILookup<int, Order> doorsOf)
    {
        var (fleet, dwell) = (plan.Scenario.Fleet, plan.Scenario.Operations.DwellSecondsPerStop);
        var (couple, uncouple) = (RunningTimes.WholeSeconds(fleet.CoupleMinutes), RunningTimes.WholeSeconds(fleet.UncoupleMinutes));
        var filled = parties.Where(party => party.Count() > 1).SelectMany(party => party.First().Rides).SelectMany(plan.Along).ToHashSet();
        var convoys = new Dictionary<Visit, int>();
        int?[] pauses =
        [
            plan.Limits.BreakAfterSeconds is null ? null : plan.Limits.BreakSeconds,
            plan.Limits.RangeKm is null ? null : plan.Limits.RechargeSeconds,
        ];
        var waysOf = plan.Duties.ToDictionary(
            duty => duty.Module,
            duty => duty.Runs.SelectMany(run => plan.WaysOf(run).Select((_, stop) => new Visit(run, stop))).ToList());
        var steps = waysOf.SelectMany(own => own.Value.Zip(own.Value.Skip(1), (way, next) => (own.Key, way, next))).ToHashSet();
        foreach (var duty in plan.Duties)
        {
            var ways = waysOf[duty.Module];
            Stop End(int way) => plan.Runs[ways[way].Run].Stops[ways[way].Stop + 1];
            IReadOnlyList<int> Bus(int way) =>
                way < 0 || way == ways.Count || filled.Contains(ways[way]) ? [] : plan.Runs[ways[way].Run].Modules;
            bool IsSame(int way) => Bus(way).SequenceEqual(Bus(way - 1))
                && Bus(way).All(module => steps.Contains((module, ways[way - 1], ways[way])));

            // A stay that is long enough for a pause leaves the modules free.
            int Stay(int way) => plan[ways[way]].DepartSeconds - End(way - 1).ArriveSeconds;
            bool Stays(int way) => IsSame(way) && !(Stay(way) >= pauses.Min());

            // Where the stay has no room to part and join again, the modules pause as one bus.
            bool Rejoins(int way) => !IsSame(way) || Stay(way) >= pauses.Max() + couple + uncouple;
            foreach (var way in Enumerable.Range(0, ways.Count).Where(way => Bus(way).Count > 1))
            {
                var (start, lasts) = (plan[ways[way]], Rejoins(way) ? couple : 0);
                var kind = Stays(way) ? OrderKind.StayCoupled : OrderKind.Couple;
                convoys.TryAdd(ways[way], convoys.Count + 1);
                yield return (duty.Module, 3, At(kind, start.Station, start.DepartSeconds - dwell - lasts, lasts) with
                {
                    Convoy = convoys[ways[way]],
                    ConvoyModules = Bus(way).Count,
                });
                if (!Stays(way + 1))
                {
                    var (end, parts) = (End(way), Rejoins(way + 1) ? uncouple : 0);
                    var leaves = way + 1 < ways.Count ? plan[ways[way + 1]].DepartSeconds : DutyLimits.Never;
                    var doors = doorsOf[duty.Module].Where(door => door.Station == end.Station);
                    var free = FirstFree(doors, end.ArriveSeconds, leaves, parts);

                    // Its time only puts it in order. Where there is room, that is before all else at its stop.
                    var seconds = free > end.ArriveSeconds ? free : Math.Max(start.DepartSeconds, end.ArriveSeconds - 1);
                    yield return (duty.Module, 4, At(OrderKind.Uncouple, end.Station, seconds, parts));
                }
            }
        }
    }

    /// <summary>The first time in a stay from which no door is used for so many seconds; its start where there is none.</summary>
    private static int FirstFree(IEnumerable<Order> doors, int arrives, int leaves, int seconds)
    {
        var free = doors.Where(door => door.StartSeconds >= arrives && door.StartSeconds <= leaves)
            .OrderBy(door => door.StartSeconds)
            .Aggregate(arrives, (from, door) => door.StartSeconds < from + seconds ? Math.Max(from + 1, door.EndSeconds) : from);
        return free + seconds <= leaves + 1 ? free : arrives;
    }
}
