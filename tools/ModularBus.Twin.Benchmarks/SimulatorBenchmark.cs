using System.Diagnostics;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Planning;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Benchmarks;

/// <summary>The simulator's speed and memory, as replications, threads and riders grow.</summary>
internal sealed class SimulatorBenchmark : IBenchmark
{
    public string Name => "simulator";

    public string Summary => "Journeys and events a second, and memory. Arguments: [SCENARIO [PLAN [MOST_REPLICATIONS]]].";

    public Task RunAsync(IReadOnlyList<string> arguments)
    {
        var scenario = ScenarioFile.Load(arguments.ElementAtOrDefault(0) ?? "scenarios/town-day", [], 1).Scenario;
        var plan = arguments.Count > 1
            ? PlanFile.Load(arguments[1], scenario, 1).Plan
            : new DayPlan([.. Planner.PlanDay(scenario, new PlanOptions())]);
        var most = arguments.Count > 2 ? int.Parse(arguments[2], null) : 100_000;
        var cores = Environment.ProcessorCount;

        // The runtime compiles hot code a second time, once it has watched it run.
        Simulator.Run(scenario, plan, new() { Replications = 2000 });
        Console.WriteLine($"{scenario.Name}. A journey is one rider with a seat on one simulated day.\n");
        Console.WriteLine("| Case | Riders | Replications | Threads | Seconds | CPU seconds "
            + "| Million journeys/s | Million events/s | Allocated, MB | Peak working set, MB |");
        Console.WriteLine("| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
        for (var replications = 1000; replications <= most; replications *= 10)
        {
            Time("The scenario's disruptions", scenario, plan, replications, cores);
        }

        var some = Math.Min(most, 10_000);
        Time("One thread", scenario, plan, some, 1);
        Time("All built-in stresses at once", Stresses.Of(scenario with { Stresses = null })
            .Aggregate(scenario, (stressed, stress) => Stresses.Apply(stress, stressed, plan)), plan, some, cores);
        Time("Ten times the riders", Crowded(scenario, 10), Crowded(plan, 10), some, cores);
        return Task.CompletedTask;
    }

    /// <summary>The same buses with larger modules and quicker boarding, so that the day runs as before.</summary>
    private static Scenario Crowded(Scenario scenario, int times) => scenario with
    {
        Slots =
        [
            .. scenario.Slots.Select(slot =>
                new Slot(slot.Seconds, [.. slot.Groups.Select(group => group with { Riders = group.Riders * times })]))
        ],
        Fleet = scenario.Fleet with { SeatsPerModule = scenario.Fleet.SeatsPerModule * times },
        Operations = scenario.Operations with { DwellSecondsPerRider = scenario.Operations.DwellSecondsPerRider / times },
    };

    private static DayPlan Crowded(DayPlan plan, int times) => new(
        [
            .. plan.Slots.Select(slot =>
                slot with { Itineraries = [.. slot.Itineraries.Select(each => each with { Riders = each.Riders * times })] })
        ]);

    private static void Time(string name, Scenario scenario, DayPlan plan, int replications, int threads)
    {
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        var peak = Environment.WorkingSet;
        using var sampler = new Timer(_ => peak = Math.Max(peak, Environment.WorkingSet), null, 0, 100);
        var (allocated, cpu, clock) =
            (GC.GetTotalAllocatedBytes(precise: true), Environment.CpuUsage.TotalTime, Stopwatch.StartNew());
        var day = Simulator.Run(scenario, plan, new() { Replications = replications, Threads = threads }).Day;
        var seconds = clock.Elapsed.TotalSeconds;
        var journeys = day[Measure.Riders].Mean - day[Measure.NotPlanned].Mean;
        Console.WriteLine(
            $"| {name} | {scenario.Slots.Sum(slot => slot.Riders):N0} | {replications:N0} | {threads} | {seconds:N2} "
            + $"| {(Environment.CpuUsage.TotalTime - cpu).TotalSeconds:N2} | {journeys * replications / seconds / 1e6:N1} "
            + $"| {day[Measure.Events].Mean * replications / seconds / 1e6:N1} "
            + $"| {(GC.GetTotalAllocatedBytes(precise: true) - allocated) / 1e6:N1} | {peak / 1e6:N0} |");
    }
}
