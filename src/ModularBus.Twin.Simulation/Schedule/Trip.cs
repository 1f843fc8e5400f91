using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>
/// A bus run as planned, for modules that share their riders. A slot's bus is one trip. In a whole-day plan riders stay in their
/// module, so each module of a run makes a trip of its own, and <see cref="Couplings"/> keeps those together.
/// </summary>
internal sealed class Trip
{
    private TripState today = new() { Modules = [] };

    /// <param name="module">Null for all the modules of a slot's bus.</param>
    public Trip(GeneralPlan plan, int run, int? module, ScheduledSlot slot, Tally<BusCount> tally)
    {
        var (stops, fleet) = (plan.Runs[run].Stops.ToList(), plan.Scenario.Fleet);
        var modules = module is null ? plan.Runs[run].Modules.Count : 1;
        stops[^1] = module is null ? stops[^1] : stops[^1] with { DepartSeconds = plan.FreeSeconds(module.Value, run) };
        (Run, Bus, PlannedModules, Slot, Tally) = (run, plan.Runs[run].Bus!.Value, modules, slot, tally);
        var room = new Room(modules * fleet.SeatsPerModule, modules * fleet.WheelchairPlaces);
        Calls = [.. stops.Select((stop, index) => new Call(this, index, stop, index == stops.Count - 1) { Unheld = room })];
        DueSeconds = plan.Horizon == Horizon.Day ? First.ArriveSeconds : First.DepartSeconds;
    }

    /// <summary>Its place in <see cref="GeneralPlan.Runs"/>.</summary>
    public int Run { get; }

    /// <summary>The run's number in its slot.</summary>
    public int Bus { get; }

    public int PlannedModules { get; }

    /// <summary>Its place in <see cref="Schedule.Trips"/>.</summary>
    public int Index { get; set; }

    public ScheduledSlot Slot { get; }

    /// <summary>Shared by the trips of the run.</summary>
    public Tally<BusCount> Tally { get; }

    public Call[] Calls { get; }

    public Call First => Calls[0];

    /// <summary>When it opens for boarding.</summary>
    public int DueSeconds { get; }

    /// <summary>All the trips of the run, with this one.</summary>
    public Trip[] Partners { get; set; } = [];

    /// <summary>The partners from which it never parts, because parties are spread over them.</summary>
    public Trip[] Bound { get; set; } = [];

    /// <summary>In a whole-day plan, the day of its one module.</summary>
    public Shift? Shift { get; set; }

    /// <summary>How many of that shift's errands come before it.</summary>
    public int ErrandsBefore { get; set; }

    /// <summary>The module's next trip in a whole-day plan.</summary>
    public Trip? Next { get; set; }

    /// <summary>Whether riders are planned to be aboard already, from the module's trip before.</summary>
    public bool CarriesOn { get; set; }

    public ref TripState Today => ref today;

    /// <summary>The call at which it stands, or which it last left.</summary>
    public Call At => Calls[today.CallsReached - 1];

    public void Reset()
    {
        var modules = today.Modules;
        modules.Clear();
        today = default;
        (today.Modules, today.ModulesAwaited) = (modules, PlannedModules);
        foreach (var call in Calls)
        {
            call.Reset();
        }
    }
}
