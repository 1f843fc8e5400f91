using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Writes a dispatcher's orders, past and expected, as a plan.</summary>
internal static class DispatchedPlan
{
    /// <summary>
    /// The day that a dispatcher makes of the bookings if nothing goes wrong. A party that may decline its change and keep a
    /// direct ride is taken to do so, and any other to accept.
    /// </summary>
    /// <param name="opening">The plan of the bookings made before the day.</param>
    public static DayPlan Undisturbed(Scenario scenario, DayPlan opening, long seed, Action<double> advanced, CancellationToken cancellation)
    {
        var (dispatcher, live) = (new Dispatchers(scenario, takesBookings: true).Open(seed, opening), scenario.LiveBookings());
        foreach (var number in live)
        {
            cancellation.ThrowIfCancellationRequested();
            dispatcher.Follow(scenario.Bookings[number].BookedSeconds!.Value);
            if (dispatcher.Book(number, scenario.Bookings[number]).Change is { } change)
            {
                dispatcher.Reply(number, accepts: !change.HasFallback);
            }

            advanced(1.0 / live.Length);
        }

        dispatcher.Follow(DutyLimits.Never);
        return dispatcher.Plan() with { Opening = opening.Journeys.Count > 0 ? opening : null, CutShort = opening.CutShort };
    }

    public static DayPlan Of(LiveDay day)
    {
        var leaving = new List<(Halt Halt, int Convoy)>();
        Halt[] starts = [.. day.State.Modules.Select(module => Follow(day, module, leaving)).OfType<Halt>()];
        foreach (var bus in leaving.GroupBy(each => (each.Convoy, each.Halt.DepartSeconds, each.Halt.Next?.Station), each => each.Halt))
        {
            Halt[] halts = [.. bus];
            Array.ForEach(halts, halt => halt.LeavesWith = halts.Length > 1 ? halts : null);
        }

        Request[] served =
        [
            .. from number in Enumerable.Range(0, day.State.Reservations.Count)
               where Outlooks.Of(day, number) is not null
               let request = day.Problem.Requests[2 * number]
               select request with { Legs = LiveParties.HoldsChange(day.Parties[number]) ? 2 : request.Modules },
        ];
        return new DayPlanBuilder(day.Problem with { Requests = served }, number => day.Parties[number].Change!.Incentive).Build(starts);
    }

    private static Halt? Follow(LiveDay day, ModuleLog module, List<(Halt, int)> leaving)
    {
        var (orders, places, riders) = (module.Sent.Concat(module.Ahead).ToList(), day.Problem.Places, 0);
        if (orders.Count == 0)
        {
            return null;
        }

        var first = new Halt(orders[0].From) { Module = module.Number, ArriveSeconds = orders[0].LeaveSeconds };
        var halt = first;
        foreach (var order in orders.TakeWhile(order => order.StartSeconds < DutyLimits.Never))
        {
            if (order.Station != halt.Station)
            {
                (halt.DepartSeconds, halt.LeavesLoaded) = (order.LeaveSeconds, riders > 0);
                halt = halt.Next = new Halt(order.Station) { Module = module.Number, ArriveSeconds = order.ArriveSeconds };
            }

            halt.DepartSeconds = order.EndSeconds + places.DwellSeconds;
            halt.Pauses |= riders == 0 && order.Kind is OrderKind.Pause or OrderKind.Wait or OrderKind.ReturnToDepot;
            if (order.IsDoor)
            {
                var change = order.Kind == OrderKind.Board ? 1 : -1;
                halt.Doors.Add(new Node
                {
                    Id = day.Parties.IdOf(order),
                    Place = places.Of(order.Station),
                    Early = order.StartSeconds,
                    ServiceSeconds = order.EndSeconds - order.StartSeconds,
                    Change = change,
                    Load = riders += change,
                });
            }

            leaving.AddRange(order.Convoy > 0 ? [(halt, order.Convoy)] : []);
        }

        return first;
    }
}
