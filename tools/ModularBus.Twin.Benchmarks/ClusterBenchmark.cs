using System.Diagnostics;
using System.Globalization;
using ModularBus.Twin.Cluster;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Benchmarks;

/// <summary>How a sweep speeds up with real worker processes, and what it costs to send a job.</summary>
internal sealed class ClusterBenchmark : IBenchmark
{
    private const string Scenario = "scenarios/paper";
    private const int Cells = 6;
    private static readonly string[] Grid =
        ["--vary", "costs.unservedRider=6,12", "--vary", "transfers.offers=none,onboard,advance"];

    public string Name => "cluster";

    public string Summary =>
        "A sweep in one process, on one worker and on two, and the cost of sending a job. [SEEDS, 150]";

    public async Task RunAsync(IReadOnlyList<string> arguments)
    {
        using var cluster = await LoopbackCluster.StartAsync();

        var seeds = arguments is [var given] ? int.Parse(given, CultureInfo.InvariantCulture) : 150;
        var alone = await SweepAsync(cluster, seeds, "--threads", "2");
        Console.WriteLine($"\n`bustwin sweep {Scenario} {string.Join(' ', Grid)} --seeds {seeds}`: {Cells * seeds} jobs.\n");
        Console.WriteLine("| Run on | Seconds | Speed against one worker | sweep.json |\n| --- | ---: | ---: | --- |");
        var rows = new List<(string Name, (double Seconds, string Json) Sweep)> { ("Two threads, no cluster", alone) };
        foreach (var name in new[] { "One worker of one thread", "Two workers of one thread" })
        {
            // A worker is meant to stay up, so its first jobs, which also compile its code, are not timed.
            await cluster.AddWorkerAsync();
            await SweepAsync(cluster, 1 + (seeds / 4), "--cluster", "--redis", cluster.Redis);
            rows.Add((name, await SweepAsync(cluster, seeds, "--cluster", "--redis", cluster.Redis)));
        }

        foreach (var (name, sweep) in rows)
        {
            Console.WriteLine(
                $"| {name} | {sweep.Seconds:0.0} | {rows[1].Sweep.Seconds / sweep.Seconds:0.00} | "
                + $"{(sweep.Json == alone.Json ? "identical" : "DIFFERS")} |");
        }

        await MeasureSendingAsync(cluster);
    }

    private static async Task<(double Seconds, string Json)> SweepAsync(LoopbackCluster cluster, int seeds, params string[] where)
    {
        var clock = Stopwatch.StartNew();
        var json = await LoopbackCluster.RunAsync(
            ["sweep", Scenario, .. Grid, "--seeds", $"{seeds}", "--json", "--out", cluster.NewFolder(), .. where]);
        return (clock.Elapsed.TotalSeconds, json);
    }

    // The study's own process is the one part that does not spread, so its time for each job limits the cluster's size.
    private static async Task MeasureSendingAsync(LoopbackCluster cluster)
    {
        const int Sent = 200;
        using var runner = await ClusterJobRunner.ConnectAsync(new() { Redis = cluster.Redis }, _ => { });
        Console.WriteLine(
            "\n| Job: plan, then 1,000 days | Work, CPU s | Job, kB | Result, kB | Study's CPU, ms | Threads fed |");
        Console.WriteLine("| --- | ---: | ---: | ---: | ---: | ---: |");
        foreach (var path in new[] { Scenario, "scenarios/town-day" })
        {
            var job = new Job(ScenarioFile.Load(path, [], seed: 1).Scenario) { Simulation = new() { KeepReplications = true } };

            // A light run first, so that compiling the code does not count as work.
            var result = (job with { Planning = new() { Effort = 0.05 } }).Run(threads: 1);
            var work = CpuSeconds(() => result = job.Run(threads: 1));

            // A job that only hands a plan back costs its transport. Storing and unpacking the real result are added to that.
            var checkpoint = new Checkpoint(cluster.NewFolder());
            var packed = Packed.ToBytes(result);
            var echoes = Enumerable.Repeat(job with { Plan = result.Plan, Simulation = null }, Sent).ToList();
            runner.Finished = (_, _) => checkpoint.Keep(job, Packed.FromBytes<JobResult>(packed));
            var cpu = Enumerable.Range(0, 2).Min(_ => CpuSeconds(() => runner.Run(echoes).Count())) / Sent;
            Console.WriteLine(
                $"| `{path}` | {work:0.00} | {Packed.ToBytes(job).Length / 1e3:0.0} | {packed.Length / 1e3:0} | "
                + $"{cpu * 1e3:0.0} | {work / cpu:N0} |");
        }
    }

    private static double CpuSeconds(Func<object> work)
    {
        var before = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }
}
