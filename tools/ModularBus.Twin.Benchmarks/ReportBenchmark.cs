using System.Text;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Reporting;

namespace ModularBus.Twin.Benchmarks;

internal sealed class ReportBenchmark : IBenchmark
{
    public string Name => "report";

    public string Summary => "RUN...: the size of each stored run's report, and the CPU time to draw it first and again.";

    public Task RunAsync(IReadOnlyList<string> arguments)
    {
        Console.WriteLine("| Run | Slots | Page, kB | First, CPU s | Again, CPU s |");
        Console.WriteLine("| --- | --: | --: | --: | --: |");
        foreach (var run in arguments.Select(RunArchive.Load))
        {
            (int Bytes, double Seconds) Draw()
            {
                var before = Environment.CpuUsage.TotalTime;
                return (Encoding.UTF8.GetByteCount(RunReport.Render(run)), (Environment.CpuUsage.TotalTime - before).TotalSeconds);
            }

            var (first, again) = (Draw(), Draw());
            Console.WriteLine($"| {run.Scenario.Name} | {run.Plan.Slots.Count} | {first.Bytes / 1000:N0} | {first.Seconds:0.0} | {again.Seconds:0.0} |");
        }

        return Task.CompletedTask;
    }
}
