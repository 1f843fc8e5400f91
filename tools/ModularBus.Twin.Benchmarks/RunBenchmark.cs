using System.Diagnostics;
using System.Text.Json.Nodes;

namespace ModularBus.Twin.Benchmarks;

/// <summary>The whole command, with start-up. The programs take turns, since the machine's speed drifts.</summary>
internal sealed class RunBenchmark : IBenchmark
{
    private const int Turns = 5;

    public string Name => "run";

    public string Summary => "bustwin run by several builds, side by side. SCENARIO BUSTWIN...";

    public async Task RunAsync(IReadOnlyList<string> arguments)
    {
        if (arguments.Count < 2)
        {
            Console.Error.WriteLine(Summary);
            return;
        }

        var runs = new List<(string Program, double Seconds, double Cost)>();
        foreach (var program in Enumerable.Repeat(arguments.Skip(1), Turns).SelectMany(programs => programs))
        {
            runs.Add(await TimeAsync(program, arguments[0]));
        }

        Console.WriteLine("| Program | Median s | Least | Most | Planned cost |\n| --- | --: | --: | --: | --: |");
        foreach (var own in runs.GroupBy(run => run.Program))
        {
            var seconds = own.Select(run => run.Seconds).Order().ToList();
            Console.WriteLine(
                $"| {own.Key} | {seconds[Turns / 2]:F1} | {seconds[0]:F1} | {seconds[^1]:F1} | {own.First().Cost:N2} |");
        }
    }

    private static async Task<(string, double, double)> TimeAsync(string program, string scenario)
    {
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            var clock = Stopwatch.StartNew();
            using var process = Process.Start(new ProcessStartInfo(program, ["run", scenario, "--json", "--out", folder.FullName])
            {
                RedirectStandardOutput = true,
            })!;
            var summary = await process.StandardOutput.ReadToEndAsync();
            await process.WaitForExitAsync();
            return (program, clock.Elapsed.TotalSeconds, (double)JsonNode.Parse(summary)!["day"]!["cost"]!["predicted"]!);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
