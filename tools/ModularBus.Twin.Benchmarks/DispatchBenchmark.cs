using System.Diagnostics;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Planning;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Benchmarks;

/// <summary>The dispatcher on the reference days: bookings that come during the day, and planning again after trouble.</summary>
internal sealed class DispatchBenchmark : IBenchmark
{
    private static readonly (string Name, int Modules)[] Days = [("jersey", 5), ("oslo", 6), ("town", 18)];

    private static readonly (string Name, string[] Settings)[] Troubles =
    [
        ("Random traffic", ["operations.traffic.linkSd=0.2", "operations.traffic.sharedSd=0.1"]),
        ("Traffic 25% slower", ["operations.traffic.factor=1.25"]),
        ("Two breakdowns", ["operations.breakdowns.perDay=2"]),
        ("10% no-shows, half told", ["operations.noShowShare=0.1", "operations.cancelShare=0.5"]),
    ];

    public string Name => "dispatch";

    public string Summary => "The dispatcher. SHARED_FOLDER live|trouble|offers";

    public Task RunAsync(IReadOnlyList<string> arguments)
    {
        Action<DayCases>? part = arguments switch
        {
            [_, "live"] => Live,
            [_, "trouble"] => Trouble,
            [_, "offers"] => Offers,
            _ => null,
        };
        if (part is null)
        {
            Console.Error.WriteLine(Summary);
            return Task.CompletedTask;
        }

        using var cases = new DayCases(arguments[0]);
        part(cases);
        return Task.CompletedTask;
    }

    private static Scenario Load(DayCases cases, string name, params string[] settings) =>
        ScenarioFile.Load(cases.In("cases", "day", name), settings, 1).Scenario;

    private static void Live(DayCases cases)
    {
        Console.WriteLine("\n| Day | Modules | Seed | Refused | Km | Promises broken | s on one core |\n| --- | --: | --: | --: | --: | --: | --: |");
        foreach (var (name, modules) in Days)
        {
            string[] settings = [$"fleet.modules={modules}", "demand.bookedMinutesAhead=30"];
            var scenario = Load(cases, name, settings);
            foreach (var seed in Enumerable.Range(1, 3))
            {
                var plan = Planners.Plan(scenario, new() { Seed = seed });
                PlanTables.Write(cases.Scratch("plan"), scenario, plan);
                cases.Check(cases.In("cases", "day", name), cases.Scratch("plan"), settings);
                var clock = Stopwatch.StartNew();
                var day = DayTwin.Simulate(scenario, plan, new() { Seed = seed, Replications = 1, Threads = 1 }).Day;
                Console.WriteLine(
                    $"| {name} | {modules} | {seed} | {day[Measure.Refused].Mean} | {day[Measure.Km].Mean + day[Measure.EmptyKm].Mean:N1} "
                    + $"| {Promised(day) - day[Measure.PromiseKept].Mean} | {clock.Elapsed.TotalSeconds:F2} |");
            }
        }
    }

    private static void Trouble(DayCases cases)
    {
        Console.WriteLine(
            "\n| Day | Trouble | Kept: fixed rules | Re-planned | Cost: fixed rules | Re-planned | ms a day |\n"
            + "| --- | --- | --: | --: | --: | --: | --: |");
        foreach (var (name, _) in Days[1..])
        {
            var plan = Planners.Plan(Load(cases, name), new() { Effort = 0.2 });
            foreach (var (trouble, settings) in Troubles)
            {
                var (scenario, options) = (Load(cases, name, settings), new SimulationOptions { Replications = 12, Threads = 1 });
                var (rules, clock) = (Simulator.Run(scenario, plan, options).Day, Stopwatch.StartNew());
                var day = DayTwin.Simulate(scenario, plan, options).Day;
                Console.WriteLine(
                    $"| {name} | {trouble} | {Kept(rules):P1} | {Kept(day):P1} | {rules[Measure.Cost].Mean:N0} "
                    + $"| {day[Measure.Cost].Mean:N0} | {clock.ElapsedMilliseconds / options.Replications} |");
            }
        }
    }

    private static void Offers(DayCases cases)
    {
        Console.WriteLine("\n| Day | Incentives | Cost | Riders offered | Transfers | Refused |\n| --- | --- | --: | --: | --: | --: |");
        foreach (var (name, modules) in Days[1..])
        {
            foreach (var levels in (string?[])[null, "[0,1,2,3]", "[0,0.1,0.2,0.5]"])
            {
                string[] offers = levels is null ? [] : ["transfers.offers=advance", "transfers.onDecline=direct", $"transfers.incentives={levels}"];
                var scenario = Load(cases, name, [$"fleet.modules={modules + 1}", "demand.bookedMinutesAhead=30", .. offers]);
                var plan = Planners.Plan(scenario, new());
                var days = Enumerable.Range(1, 8).AsParallel()
                    .Select(seed => DayTwin.Simulate(scenario, plan, new() { Seed = seed, Replications = 1, Threads = 1 }).Day).ToList();
                Estimate Mean(Measure measure) => Estimate.Of(days.Select(day => day[measure].Mean));
                var cost = Mean(Measure.Cost);
                Console.WriteLine(
                    $"| {name} | {levels ?? "no offers"} | {cost.Mean:N0} ± {cost.High - cost.Mean:N0} | {Mean(Measure.Offers).Mean:N1} "
                    + $"| {Mean(Measure.Transfers).Mean:N1} | {Mean(Measure.Refused).Mean:N1} |");
            }
        }
    }

    private static double Promised(Figures<Estimate> day) => Studies.Limits.Promised(measure => day[measure].Mean);

    private static double Kept(Figures<Estimate> day) => day[Measure.PromiseKept].Mean / Promised(day);
}
