using System.Diagnostics;
using System.Globalization;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Planning;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Benchmarks;

/// <summary>The whole-day planner on reference days and published instances. An independent script checks and prices every plan.</summary>
internal sealed class DayBenchmark : IBenchmark
{
    // More than any time limit lets the search finish, so that it uses all the time.
    private const double Unlimited = 10_000;

    private static readonly (string Name, int Seconds)[] Days = [("jersey", 10), ("oslo", 10), ("town", 30)];

    private static readonly Dictionary<string, Action<DayCases, string[]>> Parts = new()
    {
        ["days"] = (cases, names) => PlanDays(cases, names, seconds: null),
        ["long"] = (cases, names) => PlanDays(cases, names, seconds: 300),
        ["rival"] = Rival,
        ["coupled"] = Coupled,
        ["reliable"] = Reliable,
        ["cordeau"] = Cordeau,
        ["li-lim"] = LiLim,
        ["large"] = Large,
        ["steps"] = Steps,
    };

    public string Name => "day";

    public string Summary => $"The whole-day planner. SHARED_FOLDER {string.Join('|', Parts.Keys)} [INSTANCE ...]";

    public Task RunAsync(IReadOnlyList<string> arguments)
    {
        if (arguments.Count < 2 || !Parts.TryGetValue(arguments[1], out var part))
        {
            Console.Error.WriteLine(Summary);
            return Task.CompletedTask;
        }

        using var cases = new DayCases(arguments[0]);
        part(cases, [.. arguments.Skip(2)]);
        return Task.CompletedTask;
    }

    private static bool IsChosen(string name, string[] names) => names.Length == 0 || names.Contains(name);

    private static void PlanDays(DayCases cases, string[] names, int? seconds)
    {
        Console.WriteLine("\n| Day | Seed | Cost | Modules | Km | s |\n| --- | --: | --: | --: | --: | --: |");
        foreach (var (name, limit) in Days.Where(day => IsChosen(day.Name, names)))
        {
            foreach (var seed in Enumerable.Range(1, seconds is null ? 3 : 1))
            {
                var options = new PlanOptions { Seed = seed, Effort = seconds is null ? 1 : Unlimited };
                var run = Measure(cases, cases.In("cases", "day", name), options, seconds ?? limit);
                Console.WriteLine($"| {name} | {seed} | {run.Cost:N2} | {run.Modules} | {run.Km:N1} | {run.Time} |");
            }
        }
    }

    private static void Rival(DayCases cases, string[] names)
    {
        Console.WriteLine("\n| Day | s | OR-Tools: cost | Modules | Riders unserved |\n| --- | --: | --: | --: | --: |");
        foreach (var (name, limit) in Days.Where(day => IsChosen(day.Name, names)))
        {
            var found = RoutingRival.Solve(ScenarioFile.Load(cases.In("cases", "day", name), [], 1).Scenario, TimeSpan.FromSeconds(limit));
            Console.WriteLine($"| {name} | {limit} | {(found is var (cost, modules, left) ? $"{cost:N2} | {modules} | {left}" : "none | |")} |");
        }
    }

    private static void Coupled(DayCases cases, string[] names)
    {
        Console.WriteLine("\n| Day | Single | Coupled | Saving | Km coupled | s |\n| --- | --: | --: | --: | --: | --: |");
        foreach (var (name, limit) in Days.Where(day => IsChosen(day.Name, names)))
        {
            var single = Measure(cases, cases.In("cases", "day", name), new(), 2 * limit);
            var run = Measure(cases, cases.In("cases", "day", name), new(), 2 * limit, "fleet.costPerKm=[0.6,0.85,1.1]");
            Console.WriteLine(
                $"| {name} | {single.Cost:N2} | {run.Cost:N2} | {1 - (run.Cost / single.Cost):P1} | {run.CoupledKm / run.Km:P0} | {run.Time} |");
        }
    }

    /// <summary>Slack set by simulated days, beside each uniform padding up to the first that keeps as many promises.</summary>
    private static void Reliable(DayCases cases, string[] names)
    {
        const double Wanted = 0.95;
        string[] traffic = ["operations.traffic.linkSd=0.2", "operations.traffic.sharedSd=0.1"];
        Console.WriteLine("\n| Day | Slack | Cost | Kept on fresh days | s |\n| --- | --- | --: | --: | --: |");
        foreach (var (name, _) in Days.Where(day => IsChosen(day.Name, names)))
        {
            Kept(name, $"promise.reliability={Wanted}");
            for (var percent = 0; Kept(name, $"planning.paddingShare={percent / 100.0}") < Wanted;)
            {
                percent++;
            }
        }

        double Kept(string name, string setting)
        {
            var folder = cases.In("cases", "day", name);
            var clock = Stopwatch.StartNew();
            var scenario = ScenarioFile.Load(folder, [.. traffic, setting], 1).Scenario;
            var plan = DayTwin.Plan(scenario, new());
            var seconds = clock.Elapsed.TotalSeconds;
            PlanTables.Write(cases.Scratch("plan"), scenario, plan);
            var cost = cases.Check(folder, cases.Scratch("plan"), []);
            var day = Simulator.Run(scenario, plan, new() { Seed = 2, Replications = 2000 }).Day;
            var kept = day[Simulation.Measure.PromiseKept].Mean / (day[Simulation.Measure.Riders].Mean - day[Simulation.Measure.NotPlanned].Mean);
            Console.WriteLine($"| {name} | `{setting}` | {cost:N2} | {kept:P1} | {seconds:F0} |");
            return kept;
        }
    }

    private static void Cordeau(DayCases cases, string[] names)
    {
        var gaps = new List<double>();
        Console.WriteLine("\n| Instance | Optimum | Cost | Above | s |\n| --- | --: | --: | --: | --: |");
        foreach (var row in Rows(cases.In("data", "darp", "cordeau", "optima.csv"), names))
        {
            var (run, optimum) = (Measure(cases, cases.Cordeau(row[0]), new(), 5), double.Parse(row[1], CultureInfo.InvariantCulture));
            gaps.Add((run.Cost / optimum) - 1);
            Console.WriteLine($"| {row[0]} | {optimum:N2} | {run.Cost:N2} | {gaps[^1]:P2} | {run.Time} |");
        }

        Console.WriteLine($"\nMean {gaps.Average():P3} above the optima, and at worst {gaps.Max():P2}.");
    }

    private static void LiLim(DayCases cases, string[] names)
    {
        var (vehicles, km, bestVehicles, bestKm) = (0, 0.0, 0, 0.0);
        Console.WriteLine("\n| Instance | Best known | Vehicles | Distance | s |\n| --- | --- | --: | --: | --: |");
        foreach (var row in Rows(cases.In("data", "pdptw", "li-lim", "best-known.csv"), names))
        {
            var run = Measure(cases, cases.LiLim(row[0]), new(), 10);
            (vehicles, bestVehicles) = (vehicles + run.Modules, bestVehicles + int.Parse(row[1], CultureInfo.InvariantCulture));
            (km, bestKm) = (km + run.Km, bestKm + double.Parse(row[2], CultureInfo.InvariantCulture));
            Console.WriteLine($"| {row[0]} | {row[1]}, {row[2]} | {run.Modules} | {run.Km:N2} | {run.Time}{(run.Refused > 0 ? ", NOT ALL SERVED" : "")} |");
        }

        Console.WriteLine($"\n{vehicles} vehicles against {bestVehicles}, and {km:N2} against {bestKm:N2}: {(km / bestKm) - 1:P3} more.");
    }

    private static void Large(DayCases cases, string[] _)
    {
        var run = Measure(cases, cases.MadeUp(25_000, 25, 20, hours: 16, peaks: true), new(), 280);
        Console.WriteLine(
            $"25,000 bookings on 500 stations: cost {run.Cost:N0}, {run.Modules} modules, {run.Km:N0} km, {run.Refused} refused, "
            + $"{run.Time} s, peak {Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MB");
    }

    /// <summary>Steps a second on one thread, for days of equal density and growing length, and for the reference days.</summary>
    private static void Steps(DayCases cases, string[] names)
    {
        Console.WriteLine("\n| Day | Bookings | Steps a second on one thread |\n| --- | --: | --: |");
        var folders = ((int[])[4, 4, 16, 64]).Select(hours => ($"{hours} hours", cases.MadeUp(100 * hours, 12, 10, hours, peaks: false)))
            .Concat(Days.Select(day => (day.Name, cases.In("cases", "day", day.Name))));
        foreach (var (index, (name, folder)) in folders.Where(day => IsChosen(day.Item1, names)).Index())
        {
            var options = new PlanOptions { Threads = 1, Effort = Unlimited };
            var problem = new DayProblem(ScenarioFile.Load(folder, [], 1).Scenario, options, default);
            var search = new DaySearch(options, _ => { }, default);
            search.Route(problem, TimeSpan.FromSeconds(4), 1);

            // The first search pays for compiling the planner.
            if (index > 0 || names.Length > 0)
            {
                Console.WriteLine($"| {name} | {problem.Requests.Length:N0} | {search.Steps / 4:N0} |");
            }
        }
    }

    private static IEnumerable<string[]> Rows(string file, string[] names) =>
        File.ReadLines(file).Skip(1).Select(line => line.Split(',')).Where(row => IsChosen(row[0], names));

    private static Measured Measure(DayCases cases, string folder, PlanOptions options, int seconds, params string[] settings)
    {
        var scenario = ScenarioFile.Load(folder, settings, 1).Scenario;
        var clock = Stopwatch.StartNew();
        var plan = Planners.Plan(scenario, options with { TimeLimit = TimeSpan.FromSeconds(seconds) });
        var time = $"{clock.Elapsed.TotalSeconds:F1}{(plan.CutShort ? ", cut short" : "")}";
        var general = new GeneralPlan(scenario, plan);
        PlanTables.Write(cases.Scratch("plan"), scenario, plan);
        var (cost, own) = (cases.Check(folder, cases.Scratch("plan"), settings), Prediction.Of(general).Cost.Total);
        double Km(int fewest) => plan.Runs.Select((run, index) =>
            run.Modules.Count < fewest ? 0 : run.Modules.Count * general.WaysOf(index).Sum(way => way.Km)).Sum();
        return Math.Abs(cost - own) < 0.011
            ? new Measured(cost, general.Duties.Count, Km(1), Km(2), RefusedBooking.In(general).Count, time)
            : throw new InvalidOperationException($"The script prices the plan for {folder} at {cost}, and the planner at {own}.");
    }

    private sealed record Measured(double Cost, int Modules, double Km, double CoupledKm, int Refused, string Time);
}
