using System.Diagnostics;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Benchmarks;

internal sealed class ValidateBenchmark : IBenchmark
{
    public string Name => "validate";

    public string Summary => "[SCENARIO...]: the time of a validation with its defaults, on all cores. Default: scenarios/paper.";

    public Task RunAsync(IReadOnlyList<string> arguments)
    {
        Console.WriteLine("| Scenario | Plans | Proven optimal | Seconds | CPU s |");
        Console.WriteLine("| --- | --: | --: | --: | --: |");
        foreach (var path in arguments.DefaultIfEmpty("scenarios/paper"))
        {
            var scenario = ScenarioFile.Load(path, [], seed: 1).Scenario;
            var (clock, before) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
            var study = Validation.Run(scenario, new(), new LocalJobRunner(Environment.ProcessorCount));
            var (elapsed, cpu) = (clock.Elapsed, Environment.CpuUsage.TotalTime - before);
            var plans = study.Findings.SelectMany(each => each.Trials).ToList();
            Console.WriteLine(
                $"| {scenario.Name} | {plans.Count} | {plans.Count(plan => plan.Proven)} | {elapsed.TotalSeconds:0} | {cpu.TotalSeconds:0} |");
        }

        return Task.CompletedTask;
    }
}
