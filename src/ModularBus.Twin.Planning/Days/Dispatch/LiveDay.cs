using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>
/// A day's state on a workbench. Each module has a tour that starts where its last order leaves it, and holds the orders that it
/// has not yet been sent. It is built anew when the roads change, or the bookings outgrow it.
/// </summary>
internal sealed class LiveDay
{
    private readonly Dictionary<int, int> tourOf = [];
    private readonly Order[] couplings;
    private readonly TimedTours timed;

    public LiveDay(Dispatchers shared, DayState state, int capacity, bool limitsRides)
    {
        (Shared, State) = (shared, state);
        couplings = [.. state.Modules.SelectMany(module => module.Ahead).Where(IsCoupling)];
        var (roads, fleet) = (shared.Problem(state.ClosedLinks, state.Seed), shared.Scenario.Fleet);
        Parties = new LiveParties(state, roads, capacity, problem => problem with
        {
            Modules = fleet.Modules + shared.Scenario.Operations.StandbyModules,
            SparePairs = (couplings.Length / 2) + 1,
            SwapsTails = couplings.Length == 0,
            LimitsRides = limitsRides,
        });
        (Problem, Stepper) = (Parties.Problem, new Stepper(Parties.Problem));
        (Bench, timed) = (Stepper.Bench, new TimedTours(Problem, Stepper));
        Dice = new Dice(RandomKey.For(state.Seed, "dispatcher").With(state.NowSeconds).With(state.Reservations.Count));
        for (var id = 0; id < Bench.Nodes.Length; id++)
        {
            Bench.Nodes[id].Tour = Node.None;
        }

        Parties.Load();
        var nextCoupling = 0;
        foreach (var module in state.Modules)
        {
            Add(module, [.. module.Ahead.Where(order => order.IsDoor || IsCoupling(order)).Select(order =>
                order.IsDoor ? DoorOf(order) : CouplingOf(order, Problem.FirstSpareId + nextCoupling++))]);
        }

        KeepSpareModules();
    }

    public Dispatchers Shared { get; }

    public DayState State { get; }

    public DayProblem Problem { get; }

    public LiveParties Parties { get; }

    public Stepper Stepper { get; }

    public Workbench Bench { get; }

    public Dice Dice { get; }

    /// <summary>The bookings that have come since it was built.</summary>
    public List<Asked> Recent { get; } = [];

    public Node[] Nodes => Bench.Nodes;

    public int Now => State.NowSeconds;

    public int? TourOf(int module) => tourOf.TryGetValue(module, out var tour) ? tour : null;

    /// <summary>The tour of a module, which is given one if it has none.</summary>
    public int Enlist(int module)
    {
        if (!tourOf.ContainsKey(module))
        {
            State.Modules.Add(new ModuleLog(module));
            Add(State.Modules[^1], []);
        }

        return tourOf[module];
    }

    /// <summary>Keeps enough unused tours at hand for any one party, while the fleet lasts.</summary>
    public void KeepSpareModules()
    {
        var unused = Enumerable.Range(0, Bench.TourCount).Count(Bench.IsUnused);
        for (var module = 1; unused < Problem.MostLegs && module <= Problem.Scenario.Fleet.Modules; module++)
        {
            unused += tourOf.ContainsKey(module) ? 0 : 1;
            Enlist(module);
        }
    }

    public ref Node StartOf(int tour) => ref Nodes[Bench.Tours[tour].Start];

    /// <summary>The ids of a tour between its ends.</summary>
    public IEnumerable<int> IdsOf(int tour)
    {
        for (var id = Nodes[Bench.Tours[tour].Start].Next; id != Bench.Tours[tour].End; id = Nodes[id].Next)
        {
            yield return id;
        }
    }

    /// <summary>A tour with its pauses and times; null where it breaks a rule.</summary>
    public IReadOnlyList<Node>? Timed(int tour) => timed.Of(tour);

    /// <summary>When a node of a tour is expected to start.</summary>
    public int SecondsAt(int id) => timed.SecondsAt(id);

    public Order CouplingAt(int id) => couplings[id - Problem.FirstSpareId];

    /// <summary>Has a tour start when its module is next free, which is never in the past. It must be done under force.</summary>
    /// <param name="load">What the module then carries, where that has changed.</param>
    public void Anchor(int tour, int? load = null)
    {
        var (module, limits, places) = (State.Modules[tour], Problem.Limits, Problem.Places);
        ref var start = ref StartOf(tour);
        var (carries, place) = (load ?? start.Load, module.Station is { } station ? places.Of(station) : Places.AnyDepot);
        var ready = Math.Max(Math.Max(Now, limits.OpensSeconds), module.Last?.EndSeconds ?? 0);
        if (carries == 0)
        {
            ready = Rest(module, Math.Max(ready, module.OutUntilSeconds));
        }

        ref var own = ref Bench.Tours[tour];
        var shut = carries == 0 || module.OutUntilSeconds <= Now ? 0 : module.OutUntilSeconds;
        if ((place, ready, carries, module.SoFar, shut) != (start.Place, start.Early, start.Load, own.SoFar, own.ShutUntil))
        {
            (own.SoFar, own.ShutUntil) = (module.SoFar, shut);
            Bench.Restart(tour, place, ready, carries);
        }
    }

    private static bool IsCoupling(Order order) => order.Kind is OrderKind.Couple or OrderKind.StayCoupled or OrderKind.Uncouple;

    /// <summary>Counts the time for which an empty module has stood as a break or a recharge, once it is long enough.</summary>
    /// <returns>When it is ready: one that would have had to rest by now finishes its break first.</returns>
    private int Rest(ModuleLog module, int ready)
    {
        var (limits, soFar, since) = (Problem.Limits, module.SoFar, module.IdleSeconds + Problem.Places.DwellSeconds);
        if (soFar.StartSeconds is null)
        {
            return ready;
        }

        if (limits.BreakAfterSeconds is { } work)
        {
            // A break that has been counted before its end must still be stood out.
            ready = Math.Max(ready, Math.Min(soFar.RestedSeconds, since + limits.BreakSeconds));
            var isDue = ready + Problem.Places.DwellSeconds > soFar.RestedSeconds + work;
            ready = isDue ? Math.Max(ready, since + limits.BreakSeconds) : ready;
            soFar = ready >= since + limits.BreakSeconds ? soFar with { RestedSeconds = ready } : soFar;
        }

        var recharged = soFar.Km > 0 && ready >= since + limits.RechargeSeconds && limits.Depots.Contains(module.Station!.Value);
        module.SoFar = recharged ? soFar with { Km = 0 } : soFar;
        return ready;
    }

    private void Add(ModuleLog module, Node[] ahead)
    {
        var (ends, tour) = (Problem.UnusedTour(), tourOf[module.Number] = Bench.TourCount);

        // What is yet to be dropped off, and was not picked up ahead, is aboard.
        var load = -ahead.Sum(node => node.Change);
        using var force = Bench.Force();
        Bench.Add([ends[0] with { Load = load }, .. ahead, ends[1]]);
        Anchor(tour);
    }

    private Node DoorOf(Order order)
    {
        var id = Parties.IdOf(order);
        var request = Problem.RequestAt(id);
        var node = (order.Kind == OrderKind.Board ? request.Pickup : request.Dropoff) with
        {
            Id = id,
            Place = Problem.Places.Of(order.Station),
        };
        return request.Modules == 1 ? node : node with { Opens = order.NotBeforeSeconds, Closes = order.NotBeforeSeconds };
    }

    private Node CouplingOf(Order order, int id) => new()
    {
        Id = id,
        Place = Problem.Places.Of(order.Station),
        Opens = order.Kind == OrderKind.Uncouple ? 0 : order.NotBeforeSeconds,
        Closes = order.Kind == OrderKind.Uncouple ? DutyLimits.Never : order.NotBeforeSeconds,
        ServiceSeconds = order.EndSeconds - order.StartSeconds,
        Change = order.Kind switch { OrderKind.Couple => Node.Coupled, OrderKind.Uncouple => -Node.Coupled, _ => 0 },
    };
}
